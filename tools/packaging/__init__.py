"""Installation under a prefix, and as a wheel."""
