"""The options of the command line. To add one, declare a function that records it."""
from typing import Callable, List

from interpreter.objects.coercion import to_number
from interpreter.objects.strings.string import wrap_string

PROGRAM = "frostlua"

# What an option of the command line makes the interpreter do, in the order given.
EXECUTE = 0
REQUIRE = 1


class UsageError(Exception):
    def __init__(self, message):
        # type: (str) -> None
        self.message = message


class Step(object):
    def __init__(self, action, text):
        # type: (int, str) -> None
        self.action = action
        self.text = text


class CommandLine(object):
    def __init__(self, words):
        # type: (List[str]) -> None
        self.words = words
        self.program = words[0] if words and words[0] else PROGRAM
        self.script_index = 0  # 0 without a script
        self.script_path = None  # type: str  # None for standard input
        self.steps = []  # type: List[Step]
        self.saving_words = None  # type: List[str]  # those of `-b`
        self.executes_text = False
        self.interactive = False
        self.shows_version = False
        self.shows_help = False
        self.jit_enabled = True
        self.jit_verbose = False
        self.jit_dump_path = None  # type: str  # empty for standard error
        self.jit_survey = False
        self.profile_path = None  # type: str  # empty for standard error
        self.folded_path = None  # type: str
        self.perf_map = False
        self.jit_settings = []  # type: List[str]
        self.snapshot_metatables = False
        self.follows_luajit = self.program.split("/")[-1].startswith("luajit")
        self.sandboxed = False
        self.max_seconds = 0.0  # 0 for no limit
        self.max_megabytes = 0.0


Recorder = Callable[[CommandLine, str], None]


class Option(object):
    """A value follows a short option directly, a long one after `=`, or either as the next word.

    A value that may be left out, as in `-jdump[=file]`, can only follow `=`.
    """

    def __init__(self, name, value_name, description, record):
        # type: (str, str, str, Recorder) -> None
        self.synopsis = "%s %s" % (name, value_name)
        self.name, _, optional_value = name.partition("[=")
        self.value_name = value_name
        self.takes_value = bool(value_name or optional_value)
        self.description = description
        self.record = record
        self.value_prefix = self.name + "=" if name.startswith("--") or optional_value else name

    def matches(self, word):
        # type: (str) -> bool
        return word == self.name or (self.takes_value and word.startswith(self.value_prefix))


OPTIONS = []  # type: List[Option]


def option(synopsis, description):
    # type: (str, str) -> Callable[[Recorder], Recorder]
    def declare(record):
        # type: (Recorder) -> Recorder
        name, _, value_name = synopsis.partition(" ")
        OPTIONS.append(Option(name, value_name, description, record))
        return record
    return declare


@option("-e stat", "execute string 'stat'")
def _execute(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.steps.append(Step(EXECUTE, value))
    command_line.executes_text = True


@option("-l name", "require library 'name'")
def _require(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.steps.append(Step(REQUIRE, value))


@option("-i", "enter interactive mode after executing 'script'")
def _interactive(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.interactive = True
    command_line.shows_version = True


@option("-v", "show version information")
def _version(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.shows_version = True


@option("-joff", "turn the JIT compiler off")
def _jit_off(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.jit_enabled = False


@option("-jon", "turn the JIT compiler on (the default)")
def _jit_on(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.jit_enabled = True


@option("-jv", "report each loop, bridge, abort and invalidation of the JIT")
def _jit_verbose(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.jit_verbose = True


@option("-jdump[=file]", "like -jv, with the compiled operations and the outcome of each load")
def _jit_dump(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.jit_dump_path = value


@option("-jsurvey", "end the dump with times, and with the tables that each load has met")
def _jit_survey(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.jit_survey = True


@option("-jp[=file]", "profile the run, and report the share of each function and line")
def _profile(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.profile_path = value


@option("-jfolded[=file]", "profile the run, and write its stacks for a flame graph")
def _folded(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.folded_path = value


@option("-jperf", "name compiled code for perf, in /tmp/perf-PID.map")
def _perf_map(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.perf_map = True


@option("-O name=value", "set a parameter of the JIT; '-O help' lists them")
def _jit_setting(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.jit_settings.append(value)


@option("--snapshot-metatables", "make setmetatable store a snapshot of the metatable")
def _snapshot_metatables(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.snapshot_metatables = True


@option("--luajit", "run a program that was written for LuaJIT")
def _luajit(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.follows_luajit = True


@option("--sandbox", "run code that is not trusted, with a restricted library")
def _sandbox(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.sandboxed = True


def _positive_number(name, value):
    # type: (str, str) -> float
    w_number = to_number(wrap_string(value))
    if w_number is None or not w_number.as_float() > 0.0:
        raise UsageError("'%s' needs a positive number" % name)
    return w_number.as_float()


@option("--max-time seconds", "stop the sandbox after this time")
def _max_time(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.max_seconds = _positive_number("--max-time", value)


@option("--max-memory megabytes", "limit the memory of the sandbox")
def _max_memory(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.max_megabytes = _positive_number("--max-memory", value)


@option("--help", "show this help")
def _help(command_line, value):
    # type: (CommandLine, str) -> None
    command_line.shows_help = True


def _describe_options():
    # type: () -> str
    rows = [(each.synopsis, each.description) for each in OPTIONS]
    rows += [("-b ...", "save a dump of a script; '-b' alone lists its options"),
             ("--", "stop handling options"), ("-", "execute stdin and stop handling options")]
    width = max(len(synopsis) for synopsis, _ in rows)
    return "".join("  %s %s\n" % (synopsis.ljust(width), text) for synopsis, text in rows)


OPTION_DESCRIPTIONS = _describe_options()


def usage(program):
    # type: (str) -> str
    return "usage: %s [options] [script [args]].\nAvailable options are:\n%s" % (
        program, OPTION_DESCRIPTIONS)


def parse(command_line):
    # type: (CommandLine) -> None
    """Fills in `command_line` from its words, or raises UsageError."""
    words = command_line.words
    index = 1
    while index < len(words):
        word = words[index]
        if word == "--":
            index += 1
            break
        if word == "-":
            command_line.script_index = index
            return
        if word.startswith("-b"):
            command_line.saving_words = [] if word == "-b" else ["-" + word[2:]]
            for later in range(index + 1, len(words)):
                command_line.saving_words.append(words[later])
            return
        if not word.startswith("-"):
            break
        index = _parse_option(command_line, index)
    if index < len(words):
        command_line.script_index = index
        command_line.script_path = words[index]


def check_sandbox(command_line):
    # type: (CommandLine) -> None
    """Raises UsageError for options that do not go together."""
    if not command_line.sandboxed:
        if command_line.max_seconds > 0.0 or command_line.max_megabytes > 0.0:
            raise UsageError("'--max-time' and '--max-memory' need '--sandbox'")
        return
    requires = [step for step in command_line.steps if step.action == REQUIRE]
    if command_line.saving_words is not None:
        raise UsageError("'-b' cannot be used with '--sandbox'")
    if command_line.interactive or requires:
        raise UsageError("'-i' and '-l' cannot be used with '--sandbox'")


def _parse_option(command_line, index):
    # type: (CommandLine, int) -> int
    """Returns the index of the next word."""
    word = command_line.words[index]
    found = _find_option(word)
    value = ""
    if word != found.name:
        value = word[len(found.value_prefix):]
    elif found.value_name:
        index += 1
        if index == len(command_line.words):
            raise UsageError("'%s' needs an argument" % word)
        value = command_line.words[index]
    found.record(command_line, value)
    return index + 1


def _find_option(word):
    # type: (str) -> Option
    for each in OPTIONS:
        if each.matches(word):
            return each
    raise UsageError("unrecognized option '%s'" % word)
