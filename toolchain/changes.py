"""How a change to RPython is declared.

A class that is changed in many places has a subclass here, which is made of mixins: see
`collector/subclass.py` and `jit_features/subclasses.py`. Any other change is a function:

    @change
    def count_invalidations():
        '''What it changes, and why.'''
        discard = original(QuasiImmut, "invalidate")

        @replaces(QuasiImmut)
        def invalidate(dependents):
            totals.invalidations += 1
            discard(dependents)

The build fails if a target is gone, or if two changes have the same target: their order would
matter, so they must be written as one.
"""
import inspect
from typing import Any, Callable, Dict, List, Tuple

from rpython.rlib import rgc

Change = Callable[[], None]

# The other toolchain that is supported is a current checkout of PyPy.
IS_RPYTHON_0_2_1 = not hasattr(rgc, "ll_arraymove")

_declared = []  # type: List[Change]
_originals = {}  # type: Dict[Tuple[Any, str], Any]


class ToolchainMismatch(Exception):
    pass


def change(function):
    # type: (Change) -> Change
    if not function.__doc__:
        raise ToolchainMismatch("%s does not say what it changes and why" % function.__name__)
    _declared.append(function)
    return function


def change_if(is_needed):
    # type: (bool) -> Callable[[Change], Change]
    return change if is_needed else lambda function: function


def backport(*upstream_commits):
    # type: (*str) -> Callable[[Change], Change]
    """A change that a checkout does not need, since PyPy has mended the same in those commits."""
    return change_if(IS_RPYTHON_0_2_1)


def make_all():
    # type: () -> None
    while _declared:
        _declared.pop(0)()


def original(owner, name):
    # type: (Any, str) -> Any
    """What a class or module has under that name before any change. A method is a function."""
    if (owner, name) in _originals:
        return _originals[owner, name]
    for holder in inspect.getmro(owner) if inspect.isclass(owner) else [owner]:
        if name in vars(holder):
            return vars(holder)[name]
    raise ToolchainMismatch("%s.%s is gone" % (owner.__name__, name))


def replace(owner, name, value):
    # type: (Any, str, Any) -> None
    if (owner, name) in _originals:
        raise ToolchainMismatch("%s.%s is changed twice" % (owner.__name__, name))
    _originals[owner, name] = original(owner, name)
    setattr(owner, name, value)


def replaces(owner):
    # type: (Any) -> Callable[[Any], Any]
    """Puts the decorated function in the place of the one with its name."""
    def decorate(function):
        # type: (Any) -> Any
        replace(owner, function.__name__, function)
        return function
    return decorate


def replace_item(table, key, value):
    # type: (Any, Any, Any) -> None
    try:
        table[key]
    except LookupError:
        raise ToolchainMismatch("the item %r is gone" % (key,))
    table[key] = value


def add(owner, name, value):
    # type: (Any, str, Any) -> None
    """Gives a class a new method, or a new field with its default."""
    if hasattr(owner, name):
        raise ToolchainMismatch("%s.%s exists already" % (owner.__name__, name))
    setattr(owner, name, value)


def new(method):
    # type: (Any) -> Any
    """Marks a method of a mixin that overrides nothing."""
    method.is_new = True
    return method


def replace_by_subclass(module, subclass):
    # type: (Any, Any) -> None
    """An override of a method that RPython has since renamed would silently never run."""
    base = subclass.__base__
    for name, value in vars(subclass).items():
        if name in ("__module__", "__doc__"):
            continue
        if inspect.isfunction(value) and not getattr(value, "is_new", False):
            original(base, name)
        elif hasattr(base, name):
            raise ToolchainMismatch("%s.%s exists already" % (base.__name__, name))
    replace(module, base.__name__, subclass)
