"""Tools for working on frostlua and with it. They run under Python 3."""
