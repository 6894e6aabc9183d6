"""The one error that the tool reports without a traceback."""


class TraceError(Exception):
    pass
