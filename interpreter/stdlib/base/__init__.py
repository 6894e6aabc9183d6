"""The base functions."""
