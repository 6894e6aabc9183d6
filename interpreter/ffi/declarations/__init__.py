"""The parser of C declarations."""
