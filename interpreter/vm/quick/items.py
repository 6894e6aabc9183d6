"""Forms for `t[k]` and `#t`. A frozen table takes the long way, on which the JIT hears of it."""
from typing import List

from rpython.rlib.objectmodel import always_inline, dont_inline

from interpreter.bytecode import opcodes as op
from interpreter.objects.numbers import W_Int
from interpreter.objects.slots import UNKNOWN, unbox
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables.table import W_Table
from interpreter.objects.tables.table_array import kind_to_hold
from interpreter.objects.tables.table_flags import (
    GAPPED, HOLES, KIND_MASK, READ_ONLY, SHARED, STORAGE_MASK)
from interpreter.objects.values import W_Root
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
from interpreter.vm.instructions import indexing, searching
from interpreter.vm.quick.forms import (
    OPERANDS_B, OPERANDS_C, Operand, after_other_code, form, has_flag, in_general, like)
from interpreter.vm.words import Words, a_of, b_of


def _load(key):
    # type: (Operand) -> int
    def load(frame, code, registers, words, pc):
        # type: (Frame, Code, List[W_Root], Words, int) -> int
        w_object, w_key = registers[b_of(words, pc)], key(code, registers, words, pc)
        if isinstance(w_object, W_Table) and not w_object.is_frozen():
            if isinstance(w_key, W_Int):
                if w_object.has_item(w_key.value):
                    w_value = w_object.item(w_object.flags & KIND_MASK, w_key.value - 1)
                    if w_value is not None:
                        registers[a_of(words, pc)] = w_value
                        return pc + 1
                elif w_object.hash_part is None and w_object.w_metatable is None:
                    registers[a_of(words, pc)] = None
                    return pc + 1
            elif isinstance(w_key, W_String):
                w_stored = searching.find(w_object, w_key)
                if w_stored is not UNKNOWN:
                    registers[a_of(words, pc)] = unbox(w_stored)
                    return pc + 1
        registers[a_of(words, pc)] = _load_any(code, pc, w_object, w_key)
        return after_other_code(code, pc + 1)
    return form(load)


@dont_inline
def _load_any(code, pc, w_object, w_key):
    # type: (Code, int, W_Root, W_Root) -> W_Root
    return indexing.index_at_site(code, pc, w_object, w_key)


def _store(value, key):
    # type: (Operand, Operand) -> int
    def store(frame, code, registers, words, pc):
        # type: (Frame, Code, List[W_Root], Words, int) -> int
        w_object, w_key = registers[a_of(words, pc)], key(code, registers, words, pc)
        w_value = value(code, registers, words, pc)
        if (isinstance(w_object, W_Table) and isinstance(w_key, W_Int) and
                _stored_in_list(w_object, w_key.value, w_value)):
            return pc + 1
        indexing.set_index_inline(code, w_object, w_key, w_value)
        return after_other_code(code, pc + 1)
    return form(store)


@always_inline
def _stored_in_list(w_table, key, w_value):
    # type: (W_Table, int, W_Root) -> bool
    """Overwrites or appends, if the list has no holes and its storage can stay."""
    if w_table.flags & (READ_ONLY | SHARED | HOLES | GAPPED) or w_value is None:
        return False
    kind = w_table.flags & STORAGE_MASK
    if kind_to_hold(kind, w_value) != kind:
        return False
    if not w_table.has_item(key):
        if (key != w_table.size + 1 or key > w_table.capacity(kind) or
                w_table.w_metatable is not None):
            return False
        w_table.size = key
    w_table.put_item(kind, key - 1, w_value)
    return True


@form
def length(frame, code, registers, words, pc):
    # type: (Frame, Code, List[W_Root], Words, int) -> int
    w_object = registers[b_of(words, pc)]
    if isinstance(w_object, W_Table) and not w_object.is_frozen():
        registers[a_of(words, pc)] = W_Int(w_object.length())
    elif isinstance(w_object, W_String):
        registers[a_of(words, pc)] = W_Int(w_object.length())
    else:
        return in_general(pc)
    return pc + 1


OPCODES = [op.GETINDEX, op.SETINDEX, op.LENGTH]
_LOADS = [_load(key) for key in OPERANDS_C]
_STORES = [[_store(value, key) for key in OPERANDS_C] for value in OPERANDS_B]


def choose(code, pc, instruction):
    # type: (Code, int, int) -> int
    if op.opcode_of(instruction) == op.LENGTH:
        return like(length, instruction)
    is_load = op.opcode_of(instruction) == op.GETINDEX
    family = _LOADS if is_load else _STORES[has_flag(instruction, op.FLAG_B)]
    return like(family[has_flag(instruction, op.FLAG_C)], instruction)
