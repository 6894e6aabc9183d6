"""Runs under Python 2.7: holds the JIT's rules for numbers to what the operations mean."""
