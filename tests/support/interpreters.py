"""Runs Lua interpreters as subprocesses."""

import os
import signal
import subprocess
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Dict, Mapping, Optional, Tuple, Union

CHECKOUT = Path(__file__).resolve().parents[2]
LUA_TESTS = CHECKOUT / "tests" / "lua"
NATIVE_BINARY = Path(os.environ.get("FROSTLUA") or CHECKOUT / "build" / "frostlua").resolve()
DROP_IN = NATIVE_BINARY.with_name("drop-in")

Text = Union[str, bytes]


def _encoded(text: Text) -> bytes:
    return text if isinstance(text, bytes) else text.encode("utf-8", "surrogateescape")


def decoded(data: bytes) -> str:
    """Loses nothing: line ends stay as they are, and bytes that are not UTF-8 are escaped."""
    return data.decode("utf-8", "surrogateescape")


@dataclass(frozen=True)
class Result:
    stdout: str
    stderr: str
    status: int  # Negative for death by a signal.

    def check(self) -> "Result":
        __tracebackhide__ = True
        assert self.status == 0, (
            f"exit status {self.status}\n--- stderr\n{self.stderr[-4000:]}"
            f"--- stdout\n{self.stdout[-2000:]}")
        return self


@dataclass(frozen=True)
class Interpreter:
    name: str
    command: Tuple[str, ...]
    timeout: float = 300

    def with_options(self, *options: str) -> "Interpreter":
        return replace(self, command=self.command + options)

    def run(self, *arguments: Union[str, Path], stdin: Text = "",
            env: Optional[Mapping[str, str]] = None, cwd: Optional[Path] = None,
            timeout: Optional[float] = None) -> Result:
        """Runs a command line, such as a file and its arguments. `env` adds variables."""
        with subprocess.Popen([*self.command, *arguments], cwd=cwd, env=environment(env),
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, start_new_session=True) as process:
            try:
                stdout, stderr = process.communicate(_encoded(stdin), timeout or self.timeout)
            except BaseException:
                # The whole group, since a child of io.popen would outlive its parent.
                os.killpg(process.pid, signal.SIGKILL)
                raise
        return Result(decoded(stdout), decoded(stderr), process.returncode)

    def run_source(self, source: Text, *arguments: str, **options) -> Result:
        """Runs source text as `test.lua` in an empty folder, so messages start `test.lua:N:`."""
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "test.lua").write_bytes(_encoded(source))
            return self.run("test.lua", *arguments, cwd=Path(folder), **options)

    def output(self, source: Text, *arguments: str, **options) -> str:
        """Standard output of source text that must succeed."""
        return self.run_source(source, *arguments, **options).check().stdout


def environment(additions: Optional[Mapping[str, str]] = None) -> Dict[str, str]:
    """The caller's variables, less those that would change what a Lua program does."""
    inherited = {name: value for name, value in os.environ.items()
                 if not name.startswith(("LUA_", "PYPYLOG", "PYPY_GC_", "FROSTLUA_LUAJIT"))}
    return {**inherited, "LUA_PATH": f"{LUA_TESTS}/support/?.lua;;", **(additions or {})}


UNTRANSLATED = Interpreter("untranslated", (str(CHECKOUT / "tools/frostlua-untranslated"),), 300)
JIT = Interpreter("jit", (str(NATIVE_BINARY),))
JIT_OFF = Interpreter("joff", (str(NATIVE_BINARY), "-joff"))
# At the default thresholds a large program compiles little, which hides faults of the JIT.
EAGER_JIT = Interpreter("eager", (str(NATIVE_BINARY), "-Ohotloop=1,hotexit=1,compile_share=100"))
# Counts alone decide what it compiles, and no clock, so two of its runs can be compared.
REPEATABLE_JIT = JIT.with_options("-Ocompile_share=100")
REFERENCE = Interpreter("lua5.1", ("lua5.1",))

MODES = (UNTRANSLATED, JIT, JIT_OFF)
