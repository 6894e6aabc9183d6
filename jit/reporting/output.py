"""Where reports go. They are flushed at once, so that a crash or `os.exit` loses none."""
from interpreter.stdlib.files import stdio
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.libc import Stream
from jit.reporting.journal import totals


class Output(object):
    def __init__(self):
        # type: () -> None
        self.shows_events = False
        self.dump = libc.NO_STREAM
        self.dumps_to_stderr = False
        self.dump_has_failed = False

    def show_events(self):
        # type: () -> None
        self.shows_events = True
        totals.is_reporting = True

    def dump_to(self, stream):
        # type: (Stream) -> None
        self.dump = stream
        totals.is_reporting = True

    def dump_to_stderr(self):
        # type: () -> None
        self.dump_to(libc.stderr())
        self.dumps_to_stderr = True

    def event(self, line, details=""):
        # type: (str, str) -> None
        """Only a dump has the details."""
        if self.shows_events and not self.dumps_to_stderr:
            stdio.write_stderr(line + "\n")
        self.write_to_dump("%s\n%s" % (line, details))

    def write_to_dump(self, text):
        # type: (str) -> None
        if not self.dump or self.dump_has_failed:
            return
        if stdio.write(self.dump, text) != 0 or libc.fflush(self.dump) != 0:
            self.dump_has_failed = True
            stdio.write_stderr(
                "frostlua: cannot write the JIT's dump: %s\n" % libc.strerror(libc.errno()))


output = Output()
