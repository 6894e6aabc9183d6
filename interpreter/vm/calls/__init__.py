"""Calls, errors and coroutines."""
