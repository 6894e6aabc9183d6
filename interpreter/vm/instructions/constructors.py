"""The instructions that build tables."""
from typing import List

from rpython.rlib import jit
from rpython.rlib.objectmodel import try_inline

from interpreter.bytecode import opcodes as op
from interpreter.compiler import data
from interpreter.objects.functions import W_Function
from interpreter.objects.immutable import snapshots
from interpreter.objects.strings.string import W_String
from interpreter.objects.tables import rehashing, table_growth
from interpreter.objects.tables.shapes import Shape
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, known_length
from interpreter.vm.code import Code
from interpreter.vm.frame import Frame
from interpreter.vm.instructions.call_instructions import collect

MIN_FUNCTIONS = 3


@try_inline
def new_table(code, instruction):
    # type: (Code, int) -> W_Table
    if instruction & op.FLAG_B:
        return _build_data(code, op.b_of(instruction) * op.MAX_OPERAND + op.c_of(instruction))
    w_table = code.runtime.new_table()
    rehashing.reserve_nodes(w_table, op.c_of(instruction))
    return w_table


@jit.dont_look_inside
def _build_data(code, start):
    # type: (Code, int) -> W_Table
    return data.build(code.prototype.source, start, code.runtime.shapes.empty)


@jit.unroll_safe
def new_record(frame, code, pc, instruction):
    # type: (Frame, Code, int, int) -> W_Table
    a, count = op.a_of(instruction), op.b_of(instruction)
    is_first = not jit.we_are_jitted() and code.field_site(pc).shape is None
    shape = _record_shape(code, pc)
    w_table = W_Table(shape)
    if shape.is_dictionary():
        for i in range(count):
            w_table.set(code.constants[op.c_of(instruction) + i], frame.get(a + i))
    else:
        w_table.reserve_slots(shape)
        for i in range(count):
            w_table.store_slot(i, frame.get(a + i))
        if is_first and _is_module(w_table):
            table_growth.make_namespace(w_table)
    return w_table


def _is_module(w_table):
    # type: (W_Table) -> bool
    """Or a table of operators. Later tables with the same keys are rather objects of one kind."""
    shape = w_table.shape
    for slot in range(shape.size):
        if not isinstance(w_table.load_slot(slot), W_Function):
            return False
    return shape.size >= MIN_FUNCTIONS and shape.namespaces_made == 0


@jit.elidable
def _record_shape(code, pc):
    # type: (Code, int) -> Shape
    site = code.field_site(pc)
    if site.shape is None:
        instruction = code.instructions[pc]
        shape = code.runtime.shapes.empty
        for i in range(op.b_of(instruction)):
            w_key = code.constants[op.c_of(instruction) + i]
            assert isinstance(w_key, W_String)
            shape = shape.extended(w_key, False)
            if shape is None:
                shape = code.runtime.shapes.dictionary
                break
        site.shape = shape
    return site.shape


def _items(frame, start, instruction):
    # type: (Frame, int, int) -> List[W_Root]
    return collect(frame, start, op.b_of(instruction), bool(instruction & op.FLAG_B))


def new_list(frame, code, instruction):
    # type: (Frame, Code, int) -> W_Table
    items = _items(frame, op.a_of(instruction), instruction)
    w_table = code.runtime.new_table()
    w_table.set_list(items, known_length(items))
    return w_table


def set_list(frame, instruction):
    # type: (Frame, int) -> None
    w_table = frame.get(op.a_of(instruction))
    assert isinstance(w_table, W_Table)
    items = _items(frame, op.a_of(instruction) + 1, instruction)
    table_growth.store_items(w_table, op.c_of(instruction), items, bool(instruction & op.FLAG_C))


def snapshot(w_table):
    # type: (W_Root) -> W_Root
    assert isinstance(w_table, W_Table)
    return snapshots.snapshot(w_table)
