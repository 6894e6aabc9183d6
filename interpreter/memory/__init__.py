"""Measures and limits the heap."""
