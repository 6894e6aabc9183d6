"""Hooks, and what programs can learn about their own stack."""
