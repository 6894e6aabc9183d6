"""The REPL on a terminal."""

import os
import pty
import select
import signal
import time

import pytest

from tests.support.interpreters import environment

UP, LEFT, CTRL_C, CTRL_D = "\x1b[A", "\x1b[D", "\x03", "\x04"


class Terminal:
    def __init__(self, interpreter):
        self.timeout = interpreter.timeout
        self.unread = b""
        self.status = None
        self.pid, self.descriptor = pty.fork()
        if self.pid == 0:
            try:
                os.execvpe(interpreter.command[0], interpreter.command,
                           environment({"TERM": "xterm", "INPUTRC": os.devnull}))
            finally:
                os._exit(127)

    def type(self, keys):
        os.write(self.descriptor, keys.encode())

    def expect(self, *texts):
        deadline = time.monotonic() + self.timeout
        for text in map(str.encode, texts):
            while text not in self.unread:
                patience = max(0, deadline - time.monotonic())
                assert select.select([self.descriptor], [], [], patience)[0], (text, self.unread)
                self.unread += os.read(self.descriptor, 4096)
            self.unread = self.unread.partition(text)[2]

    def wait(self):
        self.status = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        return self.status

    def close(self):
        if self.status is None:
            os.kill(self.pid, signal.SIGKILL)
            self.wait()
        os.close(self.descriptor)


@pytest.fixture
def terminal(lua):
    terminal = Terminal(lua)
    try:
        terminal.expect("Lua 5.1 (frostlua ", "> ")
        yield terminal
    finally:
        terminal.close()


def test_continuation_lines_and_end_of_input(terminal):
    terminal.type("function double(x)\r")
    terminal.expect(">> ")
    terminal.type("return 2 * x end\r")
    terminal.expect("\n", "> ")
    terminal.type("=double(21)\r")
    terminal.expect("42\r\n", "> ")
    terminal.type(CTRL_D)
    terminal.expect("\r\n")
    assert terminal.wait() == 0


def test_history_and_editing(terminal):
    terminal.type("=1 + 13\r")
    terminal.expect("14\r\n", "> ")
    terminal.type(f"{UP}{LEFT}2\r")
    terminal.expect("124\r\n")


def test_ctrl_c_returns_to_the_prompt(terminal):
    for _ in range(2):
        terminal.type("x = 6 print(x * 7) while true do end\r")
        terminal.expect("42\r\n")
        terminal.type(CTRL_C)
        terminal.expect("interrupted!", "stack traceback:", "[C]: ?", "> ")
    terminal.type("=x * 9\r")
    terminal.expect("54\r\n")
