"""Where reports go. They are flushed at once, so that a crash or `os.exit` loses none."""
from interpreter.stdlib.files import stdio
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.libc import Stream
from jit.reporting.journal import totals


class Output(object):
    def __init__(self):
        # type: () -> None
        self.events = self.dump = libc.NO_STREAM
        self.dump_has_failed = False

    def send_events_to(self, stream):
        # type: (Stream) -> None
        _close(self.events)
        self.events = stream
        totals.is_reporting = bool(self.events) or bool(self.dump)

    def dump_to(self, stream):
        # type: (Stream) -> None
        _close(self.dump)
        self.dump, self.dump_has_failed = stream, False
        totals.is_reporting = bool(self.events) or bool(self.dump)

    def event(self, line, details=""):
        # type: (str, str) -> None
        """Only a dump has the details."""
        if self.events and self.events != self.dump:
            stdio.write(self.events, line + "\n")
            libc.fflush(self.events)
        self.write_to_dump("%s\n%s" % (line, details))

    def write_to_dump(self, text):
        # type: (str) -> None
        if not self.dump or self.dump_has_failed:
            return
        if stdio.write(self.dump, text) != 0 or libc.fflush(self.dump) != 0:
            self.dump_has_failed = True
            stdio.write_stderr(
                "frostlua: cannot write the JIT's dump: %s\n" % libc.strerror(libc.errno()))


def _close(stream):
    # type: (Stream) -> None
    if stream and stream != libc.stdout() and stream != libc.stderr():
        libc.fclose(stream)


output = Output()
