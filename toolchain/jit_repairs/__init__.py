"""Repairs to RPython's JIT, for faults that crash or give wrong results."""
