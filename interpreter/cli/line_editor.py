"""Reads lines for the REPL: through readline or libedit on a terminal, where one is installed.

The library is opened at the first prompt, so it is no dependency and costs scripts nothing.
"""
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.process.linking import linker
from interpreter.stdlib.files import stdio
from interpreter.stdlib.support import libc

LIBRARIES = ["libreadline.so.8", "libreadline.so.7", "libreadline.so", "libedit.so.2",
             "libedit.so.0", "libedit.so"]

READLINE = lltype.Ptr(lltype.FuncType([libc.TEXT], libc.TEXT))
ADD_HISTORY = lltype.Ptr(lltype.FuncType([libc.TEXT], lltype.Void))


class LineReader(object):
    def read(self, prompt):
        # type: (str) -> str
        """None at the end of the input."""
        stdio.write_stdout(prompt)
        stdio.flush_stdout()
        try:
            return stdio.read_line(libc.stdin())
        except OSError:
            return None

    def remember(self, statement):
        # type: (str) -> None
        """Only an editor has a history."""


class LineEditor(LineReader):
    def __init__(self, readline, add_history):
        # type: (int, int) -> None
        self.readline = readline
        self.add_history = add_history

    def read(self, prompt):
        # type: (str) -> str
        stdio.flush_stdout()
        with rffi.scoped_str2charp(prompt) as c_prompt:
            c_line = rffi.cast(READLINE, self.readline)(c_prompt)
        line = libc.optional_text(c_line)
        libc.free(c_line)
        return line

    def remember(self, statement):
        # type: (str) -> None
        if statement:
            with rffi.scoped_str2charp(statement) as c_statement:
                rffi.cast(ADD_HISTORY, self.add_history)(c_statement)


def open_line_reader():
    # type: () -> LineReader
    if libc.isatty(0) != 0 and libc.isatty(1) != 0:
        for name in LIBRARIES:
            library = linker.open_library(name, linker.NOW)
            if library:
                readline = linker.find_symbol(library, "readline")
                add_history = linker.find_symbol(library, "add_history")
                if readline and add_history:
                    return LineEditor(readline, add_history)
    return LineReader()
