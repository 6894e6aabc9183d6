"""Which paths through a program are compiled, and when."""
