"""`-O` and `jit.opt.start`: the parameters by name, with the values that are safe for each."""
from typing import Callable, Dict, List

from rpython.rlib import jit

from jit.parameters import POLICY_DEFAULTS, TRACER_DEFAULTS, policy
from jit.profile import warmup

MAX_COUNT = 1000000000

# RPython's numeric parameters, each with its lowest and highest value.
TRACER_PARAMETERS = [
    ("threshold", 0, MAX_COUNT, "iterations before a loop is compiled; 0 for never"),
    ("function_threshold", 0, MAX_COUNT, "calls before a function is compiled; 0 for never"),
    ("trace_eagerness", 0, MAX_COUNT, "failures before a guard gets a bridge; 0 for never"),
    ("trace_limit", 0, 1000000, "the length at which a trace is aborted"),
]

# LuaJIT's names that mean nothing here. Programs may set them, to no effect.
LUAJIT_PARAMETERS = ("maxtrace maxrecord maxirconst maxside maxsnap minstitch tryside instunroll "
                     "loopunroll callunroll recunroll sizemcode maxmcode").split()
LUAJIT_SWITCHES = dict.fromkeys(["0", "1", "2", "3"] + [
    sign + flag for sign in ("", "+", "-", "no", "no-")
    for flag in "fold cse dce fwd dse narrow loop abc sink fuse fma".split()])


class BadSetting(Exception):
    def __init__(self, message):
        # type: (str) -> None
        self.message = message


class Parameter(object):
    def __init__(self, lowest, highest, assign):
        # type: (int, int, Callable[[int], None]) -> None
        self.lowest = lowest
        self.highest = highest
        self.assign = assign


_parameters = {}  # type: Dict[str, Parameter]


def _tracer_setter(name):
    # type: (str) -> Callable[[int], None]
    is_threshold = name.endswith("threshold")

    def assign(value):
        # type: (int) -> None
        if is_threshold:
            warmup.keep_thresholds()
        jit.set_param(None, name, value)
    return assign


def _policy_setter(name):
    # type: (str) -> Callable[[int], None]
    def assign(value):
        # type: (int) -> None
        setattr(policy, name, value)
    return assign


def _set_hotloop(value):
    # type: (int) -> None
    """As in LuaJIT, a call counts for half an iteration, and 0 means at once."""
    warmup.keep_thresholds()
    jit.set_param(None, "threshold", max(value, 1))
    jit.set_param(None, "function_threshold", 2 * max(value, 1))


def _set_hotexit(value):
    # type: (int) -> None
    jit.set_param(None, "trace_eagerness", max(value, 1))


def _ignore(value):
    # type: (int) -> None
    pass


def _declare_parameters():
    # type: () -> str
    """Runs at import time, and returns the help."""
    lines = []  # type: List[str]

    def declare(name, default, lowest, highest, assign, description):
        # type: (str, object, int, int, Callable[[int], None], str) -> None
        _parameters[name] = Parameter(lowest, highest, assign)
        lines.append("  %-28s %s" % ("%s=%s" % (name, default), description))

    defaults = dict(jit.PARAMETERS, **dict(TRACER_DEFAULTS))
    lines.append("-O name=value[,name=value...] sets these, which are shown with their defaults.")
    lines.append("\nLuaJIT's names:")
    declare("hotloop", "N", 0, MAX_COUNT, _set_hotloop, "threshold=N and function_threshold=2N")
    declare("hotexit", "N", 0, MAX_COUNT, _set_hotexit, "trace_eagerness=N")
    for name in LUAJIT_PARAMETERS:
        _parameters[name] = Parameter(0, 2 ** 31 - 1, _ignore)
    lines.append("  Its other parameters, flags and levels are accepted, and do nothing.")
    lines.append("\nfrostlua's policy:")
    for name, default, description in POLICY_DEFAULTS:
        declare(name, default, 0, MAX_COUNT, _policy_setter(name), description)
    lines.append("\nThe tracer:")
    for name, lowest, highest, description in TRACER_PARAMETERS:
        declare(name, defaults[name], lowest, highest, _tracer_setter(name), description)
    return "\n".join(lines) + "\n"


HELP = _declare_parameters()


@jit.dont_look_inside
def apply(settings):
    # type: (str) -> None
    """For settings separated by commas. Raises BadSetting."""
    for setting in settings.split(","):
        equals = setting.find("=")
        if equals >= 0:
            _assign(setting[:equals], setting[equals + 1:])
        elif setting in _parameters:
            raise BadSetting("'%s' needs a value" % setting)
        elif setting not in LUAJIT_SWITCHES:
            raise BadSetting("unknown JIT parameter '%s'" % setting)


def _assign(name, text):
    # type: (str, str) -> None
    parameter = _parameters.get(name, None)
    if parameter is None:
        raise BadSetting("unknown JIT parameter '%s'" % name)
    value = _parse_count(text)
    if not parameter.lowest <= value <= parameter.highest:
        raise BadSetting("'%s' must be a whole number from %d to %d, not '%s'" % (
            name, parameter.lowest, parameter.highest, text))
    parameter.assign(value)


def _parse_count(text):
    # type: (str) -> int
    """-1 unless the text is a few digits."""
    if not 0 < len(text) <= 18:
        return -1
    count = 0
    for digit in text:
        if not "0" <= digit <= "9":
            return -1
        count = 10 * count + ord(digit) - ord("0")
    return count
