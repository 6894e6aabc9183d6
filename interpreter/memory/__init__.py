"""Measures and limits the heap.

May import: no other package.
"""
