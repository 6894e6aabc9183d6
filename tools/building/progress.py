"""Shows a build's phase and elapsed time."""

import sys
import time


class Progress:
    """On a terminal the current line keeps counting; elsewhere each phase is one line."""

    def __init__(self, title: str) -> None:
        self._title = title
        self._start = time.monotonic()
        self._phase = ""
        self._live = sys.stderr.isatty()

    def enter(self, phase: str) -> None:
        self.end_line()
        self._phase = phase
        print(self._line(), end="" if self._live else "\n", file=sys.stderr, flush=True)

    def tick(self) -> None:
        if self._live:
            print("\r" + self._line(), end="", file=sys.stderr, flush=True)

    def end_line(self) -> None:
        if self._live and self._phase:
            print(file=sys.stderr)
        self._phase = ""

    def _line(self) -> str:
        minutes, seconds = divmod(int(time.monotonic() - self._start), 60)
        return f"[{minutes:2}:{seconds:02}] {self._title}: {self._phase}"
