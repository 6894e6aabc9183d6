"""Lua patterns: compiled once, then matched."""
