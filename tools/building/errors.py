"""The failure that is reported as a message, with no traceback."""


class BuildError(Exception):
    pass
