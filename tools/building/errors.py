"""The failure that is reported as a message, with no traceback."""

from contextlib import contextmanager
from typing import Iterator


class BuildError(Exception):
    pass


@contextmanager
def advising(advice: str) -> Iterator[None]:
    """Ends the message of a failure with what is missing and how to mend it."""
    try:
        yield
    except BuildError as error:
        raise BuildError(f"{error}\n\n{advice}") from None
