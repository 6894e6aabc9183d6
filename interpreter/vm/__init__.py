"""Runs bytecode: the runtime, frames and dispatch.

May import: `memory`, `process`, `objects`, `bytecode`, `compiler`.
"""
