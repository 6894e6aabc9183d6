"""Forms for fields, methods and globals.

While an instruction meets one shape, c is that shape's number, and the form names the slot. A load
has its table's register in the low byte of b, and the slot above it. So has a store its value.
"""
from typing import Callable, List

from rpython.rlib.objectmodel import always_inline, dont_inline

from interpreter.bytecode import opcodes as op
from interpreter.objects.slots import UNKNOWN, read_slot, unbox
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.shapes import ABSENT
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_fields import INLINE_SLOTS
from interpreter.objects.values import W_Root
from interpreter.vm import type_numbers
from interpreter.vm.code import Code
from interpreter.vm.feedback.sites import FieldSite
from interpreter.vm.frame import Frame
from interpreter.vm.instructions import fields, searching
from interpreter.vm.quick.forms import Operand, after_other_code, encode, form, has_flag
from interpreter.vm.speculation import stores
from interpreter.vm.words import C_LIMIT, Words, a_of, b_of, c_of, store

Source = Callable[[Frame, List[W_Root], Words, int], W_Root]

# An instruction whose shape has changed this often searches each time.
MAX_CHANGES = 8
SLOT_LIMIT = 1 << 8
# A family has a form for each slot in the table itself, and then these.
OVERFLOW = INLINE_SLOTS
ANY_SHAPE = OVERFLOW + 1


@always_inline
def _slot_of(where, words, pc):
    # type: (int, Words, int) -> int
    if where < OVERFLOW:
        return where
    return INLINE_SLOTS + (b_of(words, pc) >> 8)


# Loads

@always_inline
def _object(frame, registers, words, pc):
    # type: (Frame, List[W_Root], Words, int) -> W_Root
    return registers[b_of(words, pc) & 0xff]


@always_inline
def _receiver(frame, registers, words, pc):
    # type: (Frame, List[W_Root], Words, int) -> W_Root
    w_object = registers[a_of(words, pc) + 1] = _object(frame, registers, words, pc)
    return w_object


@always_inline
def _environment(frame, registers, words, pc):
    # type: (Frame, List[W_Root], Words, int) -> W_Root
    return frame.w_function.w_environment


def _load_from_slot(source, where):
    # type: (Source, int) -> int
    def load(frame, code, registers, words, pc):
        # type: (Frame, Code, List[W_Root], Words, int) -> int
        w_object = source(frame, registers, words, pc)
        if isinstance(w_object, W_Table) and w_object.shape.number == c_of(words, pc):
            w_value = read_slot(w_object.load_slot(_slot_of(where, words, pc)))
            if w_value is not None or w_object.w_metatable is None:
                registers[a_of(words, pc)] = w_value
                return pc + 1
        registers[a_of(words, pc)] = _load_and_learn(code, pc, w_object)
        return after_other_code(code, pc + 1)
    return form(load)


def _load_by_search(source):
    # type: (Source) -> int
    def load(frame, code, registers, words, pc):
        # type: (Frame, Code, List[W_Root], Words, int) -> int
        w_object = source(frame, registers, words, pc)
        w_stored = _search(code, code.field_site(pc), w_object)
        if w_stored is not UNKNOWN:
            registers[a_of(words, pc)] = unbox(w_stored)
            return pc + 1
        registers[a_of(words, pc)] = _load(code, pc, w_object)
        return after_other_code(code, pc + 1)
    return form(load)


@always_inline
def _search(code, site, w_object):
    # type: (Code, FieldSite, W_Root) -> W_Root
    if isinstance(w_object, W_Table):
        if site.has_seen(w_object.shape):
            return searching.find(w_object, site.w_key)
    elif isinstance(w_object, W_String) and code.sandbox is None:
        w_metatable = code.runtime.type_metatables[type_numbers.STRING]
        if w_metatable is not None:
            return searching.find_in_index(w_metatable, site.w_key)
    return UNKNOWN


@dont_inline
def _load(code, pc, w_object):
    # type: (Code, int, W_Root) -> W_Root
    return fields.get_field(code, pc, w_object)


@dont_inline
def _load_and_learn(code, pc, w_object):
    # type: (Code, int, W_Root) -> W_Root
    w_value = _load(code, pc, w_object)
    _learn(code, pc, w_object)
    return w_value


def _learn(code, pc, w_object):
    # type: (Code, int, W_Root) -> None
    site = code.field_site(pc)
    if isinstance(w_object, W_Table) and (
            w_object.shape.number == c_of(code.words, pc) or site.is_sampling(w_object.shape)):
        return
    site.changes += 1
    if not code.has_anchor(pc):
        store(code.words, pc, choose(code, pc, code.instructions[pc]))


# Stores

@always_inline
def _value_in_register(code, registers, words, pc):
    # type: (Code, List[W_Root], Words, int) -> W_Root
    return registers[b_of(words, pc) & 0xff]


@always_inline
def _constant_value(code, registers, words, pc):
    # type: (Code, List[W_Root], Words, int) -> W_Root
    return code.constants[b_of(words, pc) & 0xff]


def _store_in_slot(value, where):
    # type: (Operand, int) -> int
    def store_field(frame, code, registers, words, pc):
        # type: (Frame, Code, List[W_Root], Words, int) -> int
        w_object, w_value = registers[a_of(words, pc)], value(code, registers, words, pc)
        if isinstance(w_object, W_Table) and w_object.shape.number == c_of(words, pc):
            slot = _slot_of(where, words, pc)
            w_old = w_object.load_slot(slot)
            if w_old is not None or w_object.w_metatable is None:
                w_object.overwrite_record_slot(slot, w_old, w_value)
                return pc + 1
        _store_and_learn(code, pc, w_object, w_value)
        return after_other_code(code, pc + 1)
    return form(store_field)


@form
def store_in_any(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    instruction = code.instructions[pc]
    b = op.b_of(instruction)
    w_value = code.constants[b] if instruction & op.FLAG_B else registers[b]
    if op.opcode_of(instruction) == op.SETGLOBAL:
        w_object = _environment(frame, registers, words, pc)
    else:
        w_object = registers[a_of(words, pc)]
    _store(code, pc, w_object, w_value)
    return after_other_code(code, pc + 1)


@dont_inline
def _store_and_learn(code, pc, w_object, w_value):
    # type: (Code, int, W_Root, W_Root) -> None
    _store(code, pc, w_object, w_value)
    _learn(code, pc, w_object)


@always_inline
def _store(code, pc, w_object, w_value):
    # type: (Code, int, W_Root, W_Root) -> None
    if not isinstance(w_object, W_Table) or not _stored_by_site(
            code.field_site(pc), w_object, w_value):
        fields.set_field(code, pc, w_object, w_value)


def _stored_by_site(site, w_table, w_value):
    # type: (FieldSite, W_Table, W_Root) -> bool
    """The site remembers one shape, and the one that adding the key leads to."""
    shape = w_table.shape
    if shape is not site.shape:
        if shape.read_only:
            return False
        if site.locate(w_table) == ABSENT:
            if shape.namespace is not None:
                return False
            site.extended = shape.extended(site.w_key, False)
    return stores.located_field(w_table, shape, site.slot, site.extended, w_value)


_LOADS = {
    opcode: [_load_from_slot(source, where) for where in range(ANY_SHAPE)] + [
        _load_by_search(source)]
    for opcode, source in [
        (op.GETFIELD, _object), (op.METHOD, _receiver), (op.GETGLOBAL, _environment)]}
_STORES = [[_store_in_slot(value, where) for where in range(ANY_SHAPE)] + [store_in_any]
           for value in (_value_in_register, _constant_value)]
OPCODES = _LOADS.keys() + [op.SETFIELD, op.SETGLOBAL]


def choose(code, pc, instruction):
    # type: (Code, int, int) -> int
    opcode, a, b = op.opcode_of(instruction), op.a_of(instruction), op.b_of(instruction)
    if opcode == op.SETGLOBAL:
        return store_in_any
    site = code.field_site(pc)
    shape, slot = site.shape, site.slot
    if opcode != op.SETFIELD:
        family, fits = _LOADS[opcode], True
    else:
        family = _STORES[has_flag(instruction, op.FLAG_B)]
        fits = b <= 0xff and (shape is None or (shape.is_record() and not shape.is_sparse))
    if fits and site.changes < MAX_CHANGES:
        if shape is None:
            return encode(family[0], a, b)
        if 0 <= slot < INLINE_SLOTS + SLOT_LIMIT and shape.number < C_LIMIT:
            beyond = max(slot - INLINE_SLOTS, 0)
            return encode(family[min(slot, OVERFLOW)], a, b | beyond << 8, shape.number)
    return encode(family[ANY_SHAPE], a, b & 0xff)
