"""Work that can be put down and taken up again: a generator that yields the steps it has taken.

RPython gives each generator a type of its own, and its `for` over one loses other exceptions than
StopIteration. So they are used only through this module.
"""
from typing import Any, Callable, Iterator, List

DONE = -1


class Task(object):
    _attrs_ = []  # type: List[str]

    def advance(self):
        # type: () -> int
        """Gives the steps that it has taken, or DONE."""
        raise NotImplementedError

    def complete(self):
        # type: () -> None
        while self.advance() != DONE:
            pass


def task(generator):
    # type: (Callable[[Any], Iterator[int]]) -> Callable[[Any], Task]
    class Generated(Task):
        def __init__(self, subject):
            # type: (Any) -> None
            self.batches = generator(subject)  # type: Any

        def advance(self):
            # type: () -> int
            try:
                return self.batches.next()  # type: ignore
            except StopIteration:
                return DONE

    def begin(subject):
        # type: (Any) -> Task
        return Generated(subject)

    return begin
