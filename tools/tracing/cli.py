"""The command line."""

import argparse
import io
import re
import signal
import sys
import tempfile
from pathlib import Path
from typing import List, Optional, Tuple

from . import html_report, json_report, text_report
from .assertions import check_folded
from .diagnosis.causes import Diagnosis
from .errors import TraceError
from .model import Log, Place
from .reader import is_log, read_log
from .running import find_frostlua, run_script

ASSERTION_FAILED = 1
TOOL_FAILED = 2


def _file_and_line(text: str) -> Place:
    match = re.fullmatch(r"(.+):([1-9]\d*)", text, re.DOTALL)
    if not match:
        raise argparse.ArgumentTypeError(f"'{text}' is not FILE:LINE")
    return Place(match[1], int(match[2]))


def _parse(words: Optional[List[str]]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="frostlua-trace", allow_abbrev=False,
        usage="%(prog)s [options] script.lua [args]\n       %(prog)s [options] --log FILE",
        description="Runs a Lua script, or reads a saved log, and reports where the time went, "
                    "why table loads did not fold, and what would help.")
    add = parser.add_argument
    add("--all", action="store_true", help="also list every residual, trace and load")
    add("--json", action="store_true",
        help="report in JSON; the script's output goes to standard error")
    add("--html", metavar="FILE", type=Path, help="write the report as a page")
    add("--assert-folded", metavar="FILE:LINE", type=_file_and_line, action="append", default=[],
        help="fail unless the loads of this line folded; may be repeated")
    add("--log", metavar="FILE", type=Path,
        help="read a log of -jdump=FILE or PYPYLOG=jit-log-opt:FILE")
    add("--save", metavar="FILE", type=Path, help="keep the script's log")
    add("--frostlua", metavar="FILE", help="the interpreter to run")
    add("-O", dest="settings", metavar="NAME=VALUE", action="append", default=[],
        help="set a parameter of the JIT")
    add("command", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    options = parser.parse_args(words)
    if options.command[:1] == ["--"]:
        del options.command[0]
    if not options.log and len(options.command) == 1 and is_log(Path(options.command[0])):
        options.log = Path(options.command.pop())
    if bool(options.log) == bool(options.command):
        parser.error("give either a script or a log, after the options")
    if options.log and (options.save or options.settings):
        parser.error("--save and -O need a script")
    source = options.log or Path(options.command[0])
    for product in (options.html, options.save):
        if product and product.resolve() == source.resolve():
            parser.error(f"that would overwrite {source}")
    return options


def _obtain_log(options: argparse.Namespace) -> Tuple[Log, int]:
    """Also returns the script's exit status."""
    if options.log:
        return read_log(options.log), 0
    with tempfile.TemporaryDirectory(prefix="frostlua-trace-") as folder:
        path = options.save or Path(folder, "log")
        _write(path, "")
        status = run_script(find_frostlua(options.frostlua), options.settings, options.command,
                            path, keep_stdout_clear=options.json)
        return read_log(path), status


def _write(path: Path, text: str) -> None:
    try:
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise TraceError(f"cannot write {path}: {error.strerror}") from None


def _report(options: argparse.Namespace) -> int:
    log, status = _obtain_log(options)
    diagnosis = Diagnosis(log)
    verdicts = check_folded(log, diagnosis, options.assert_folded)
    if options.html:
        title = str(options.log or options.command[0])
        _write(options.html, html_report.render(log, diagnosis, title))
    if options.json:
        sys.stdout.write(json_report.render(log, diagnosis, verdicts))
    elif not (options.html or verdicts or (status and not log.has_code)):
        sys.stdout.write(text_report.render(log, diagnosis, options.all))
    failures = [f"{each.wanted}: {failure}" for each in verdicts for failure in each.failures]
    for message in failures + [f"the script ended with status {status}"] * bool(status):
        _complain(message)
    return status or (ASSERTION_FAILED if failures else 0)


def _complain(message: str) -> None:
    sys.stdout.flush()
    print(f"frostlua-trace: {message}", file=sys.stderr)


def main(words: Optional[List[str]] = None) -> int:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return _report(_parse(words))
    except TraceError as error:
        _complain(str(error))
        return TOOL_FAILED
