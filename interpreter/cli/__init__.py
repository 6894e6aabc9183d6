"""The `frostlua` command."""
