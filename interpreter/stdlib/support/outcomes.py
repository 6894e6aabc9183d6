"""What `io` and `os` share: how they report a failed system call, and their named options."""
from typing import Dict, List

from rpython.rlib import jit

from interpreter.objects.errors import BadArgument
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import wrap_string
from interpreter.objects.strings.text_search import before_zero_byte
from interpreter.objects.values import W_Root, W_Values, w_true
from interpreter.stdlib.support import libc
from interpreter.stdlib.support.arguments import argument, check_name


def describe_failure(code, path=None):
    # type: (int, str) -> str
    reason = libc.strerror(code)
    return reason if path is None else "%s: %s" % (before_zero_byte(path), reason)


@jit.dont_look_inside
def failure(code, path=None):
    # type: (int, str) -> W_Root
    """nil, a message and the error number."""
    return W_Values([None, wrap_string(describe_failure(code, path)), W_Int(code)])


def outcome(succeeded, path=None):
    # type: (bool, str) -> W_Root
    """For the C call that has just returned."""
    return w_true if succeeded else failure(libc.errno(), path)


@jit.dont_look_inside
def check_option(arguments, position, options, default=None):
    # type: (List[W_Root], int, Dict[str, int], str) -> int
    if default is not None and argument(arguments, position) is None:
        return options[default]
    name = check_name(arguments, position)
    if name not in options:
        raise BadArgument(position, "invalid option '%s'" % name)
    return options[name]
