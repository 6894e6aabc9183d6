"""Whether each traced load folded, and if not, why. The VM calls these only while jitted.

An outcome rests on what the tracer holds to be constant. It goes to the journal, not into the
trace, where even a `jit_debug` would count towards the limits on inlining and unrolling.
"""
from typing import TYPE_CHECKING

from rpython.rlib import jit

from interpreter.bytecode import naming, opcodes as op
from interpreter.bytecode.prototype import Prototype
from interpreter.objects.numbers import W_Int
from interpreter.objects.strings.string import W_String, intern
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root
from interpreter.vm.speculation import frozen
from jit.reporting import locations, text
from jit.reporting.journal import journal, totals
from jit.reporting.sampler.activity import activity

if TYPE_CHECKING:
    from interpreter.vm.code import Code

# `tools/tracing/outcomes.py` explains each of these to the user.
FOLDED = "folded"
WATCHED = "watched"
FRESH = "fresh"
MUTABLE = "mutable"
WEAK = "weak"
MANY_TABLES = "many-tables"
TABLE_VARIES = "table-varies"
KEY_VARIES = "key-varies"
NOT_UNROLLED = "not-unrolled"
MUTABLE_METATABLE = "mutable-metatable"

VIA_INDEX = " via __index"

LOADS = [op.GETGLOBAL, op.GETFIELD, op.METHOD, op.GETINDEX, op.LENGTH, op.EACHPREP, op.EACHLOOP]
INDEX = intern("__index")
MAX_CHAIN = 100


def note_load(code, pc, w_table, w_key, is_known):
    # type: (Code, int, W_Table, W_Root, bool) -> None
    _record(code, pc, w_table, w_key, jit.isconstant(w_table), jit.isvirtual(w_table), is_known,
            jit.current_trace_length())


def note_item(code, pc, w_table, w_key, w_value):
    # type: (Code, int, W_Table, W_Root, W_Root) -> None
    note_load(code, pc, w_table, w_key, _is_known(w_key, w_value))


def note_inherited(code, pc, w_table, w_key, w_value):
    # type: (Code, int, W_Table, W_Root, W_Root) -> None
    _record_inherited(code, pc, w_table, w_key, jit.isconstant(w_key), jit.isconstant(w_value),
                      jit.current_trace_length())


def _is_known(w_key, w_value):
    # type: (W_Root, W_Root) -> bool
    """A search that fails also ends in a constant, nil, so then the key must be one."""
    if not jit.isconstant(w_value):
        return False
    if w_value is not None or jit.isconstant(w_key):
        return True
    return jit.isvirtual(w_key) and isinstance(w_key, W_Int) and jit.isconstant(w_key.value)


@jit.not_in_trace
def _record(code, pc, w_table, w_key, is_constant, is_virtual, is_known, trace_length):
    # type: (Code, int, W_Table, W_Root, bool, bool, bool, int) -> None
    if not totals.is_reporting or trace_length < 0:  # there is no length after a guard has failed
        return
    site = code.sites[pc]
    if w_table.is_weak():
        outcome = WEAK
    elif is_constant and is_known and frozen.can_fold(w_table):
        outcome = FOLDED
    elif is_known and w_table.shape.namespace is not None and isinstance(w_key, W_String):
        outcome = WATCHED
    elif is_virtual:
        outcome = FRESH
    elif not frozen.can_fold(w_table):
        outcome = MUTABLE
    elif not is_constant and site.profile().tables.many:
        outcome = MANY_TABLES
    elif is_step(code.instructions[pc]):
        outcome = NOT_UNROLLED
    else:
        outcome = KEY_VARIES if is_constant else TABLE_VARIES
    _add(code, pc, outcome, "")


def is_step(instruction):
    # type: (int) -> bool
    return op.opcode_of(instruction) in (op.EACHPREP, op.EACHLOOP, op.EACHSTEP)


@jit.not_in_trace
def _record_inherited(code, pc, w_table, w_key, key_is_constant, is_known, trace_length):
    # type: (Code, int, W_Table, W_Root, bool, bool, int) -> None
    if not totals.is_reporting or trace_length < 0 or w_table.w_metatable is None:
        return
    outcome = of_search(w_table, w_key, key_is_constant, is_known)
    if outcome == TABLE_VARIES and code.sites[pc].profile().metatables.many:
        outcome = MANY_TABLES
    _add(code, pc, outcome, VIA_INDEX)


def of_search(w_table, w_key, key_is_constant, is_known):
    # type: (W_Table, W_Root, bool, bool) -> str
    """Through the `__index` tables of one that lacks the key."""
    outcome = FOLDED
    for _ in range(MAX_CHAIN):
        w_metatable = w_table.w_metatable
        if w_metatable is None:
            break
        outcome = _after_passing(w_metatable, outcome)
        w_handler = w_metatable.get_string(INDEX)
        if not isinstance(w_handler, W_Table):
            # What a function returns says nothing about the search that led to it.
            is_known = is_known or w_handler is not None
            break
        w_table = w_handler
        outcome = _after_passing(w_table, outcome)
        is_found = w_table.get(w_key) is not None
        is_known = is_known and (is_found or key_is_constant)
        if is_found:
            break
    if (outcome == FOLDED or outcome == WATCHED) and not is_known:
        if not key_is_constant:
            return KEY_VARIES
        return MUTABLE_METATABLE if outcome == WATCHED else TABLE_VARIES
    return outcome


def _after_passing(w_table, outcome):
    # type: (W_Table, str) -> str
    """The best outcome that is left for a search that reads this table."""
    if w_table.is_weak():
        return WEAK
    if frozen.can_fold(w_table):
        return outcome
    if w_table.shape.namespace is None:
        return MUTABLE_METATABLE
    return WATCHED if outcome == FOLDED else outcome


def _add(code, pc, outcome, suffix):
    # type: (Code, int, str, str) -> None
    prototype, pc = locations.original_of(code, pc)
    if op.opcode_of(prototype.instructions[pc]) not in LOADS:
        return  # a residual may load on behalf of a built-in
    activity().is_excluded = 1
    try:
        journal.loads.append(describe(prototype, pc, outcome, suffix))
    finally:
        activity().is_excluded = 0


def describe(prototype, pc, outcome, suffix):
    # type: (Prototype, int, str, str) -> str
    return text.escaped("load %s (%s #%d) %s%s" % (
        outcome, locations.line_at(prototype, pc), pc, expression_at(prototype, pc), suffix))


def expression_at(prototype, pc):
    # type: (Prototype, int) -> str
    instruction = prototype.instructions[pc]
    opcode, c = op.opcode_of(instruction), op.c_of(instruction)
    if opcode == op.EACHPREP or opcode == op.EACHLOOP:
        return "next item"
    if opcode == op.GETGLOBAL:
        return _field_name(prototype, c)
    table = _register_name(prototype, pc, op.b_of(instruction))
    if opcode == op.LENGTH:
        return "#" + table
    if opcode != op.GETINDEX:
        return "%s%s%s" % (table, ":" if opcode == op.METHOD else ".", _field_name(prototype, c))
    if instruction & op.FLAG_C:
        return "%s[%s]" % (table, text.describe(prototype.constants[c]))
    return "%s[%s]" % (table, _register_name(prototype, pc, c))


def _field_name(prototype, index):
    # type: (Prototype, int) -> str
    w_name = prototype.constants[index]
    assert isinstance(w_name, W_String)
    return w_name.text()


def _register_name(prototype, pc, register):
    # type: (Prototype, int, int) -> str
    _, name = naming.describe_register(prototype, pc, register)
    return name if name else "?"
