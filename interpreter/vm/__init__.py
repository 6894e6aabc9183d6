"""Runs bytecode: the runtime, frames and dispatch."""
