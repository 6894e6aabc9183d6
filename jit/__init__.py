"""The JIT's drivers, parameters and policies."""
