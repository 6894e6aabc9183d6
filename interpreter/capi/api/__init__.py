"""The functions of the public headers."""
