"""Makes `isinstance` compare an object's type number with constants.

RPython reads the number, finds the class in a table, and reads the class's rank from there. The
number is an offset in that table, so with the table in order of rank it can stand for the rank.
"""
from typing import Any, Iterator, List, Tuple

from rpython.flowspace.model import Constant
from rpython.rtyper.lltypesystem import lltype
from rpython.translator.c.funcgen import FunctionCodeGenerator
from rpython.translator.c.node import GroupNode
from rpython.translator.c.support import cdecl

from toolchain.changes import IS_RPYTHON_0_2_1, change_if, original, replace, replaces

NOT_A_CLASS = -1


@change_if(IS_RPYTHON_0_2_1)
def order_types_by_rank():
    # type: () -> None
    """Each member keeps its name, so nothing else needs to know."""
    declare = original(GroupNode, "forward_declaration")

    @replaces(GroupNode)
    def forward_declaration(node):
        # type: (Any) -> Iterator[str]
        def line(index):
            # type: (int) -> str
            return "\t%s;" % cdecl(node.db.gettype(lltype.typeOf(node.obj.members[index])),
                                   "member%d" % index)

        given = "\n".join(line(index) for index in range(len(node.obj.members)))
        wanted = "\n".join(line(index) for _, index in _ranked(node.obj))
        declarations = list(declare(node))
        assert sum(given in text for text in declarations) == 1
        return (text.replace(given, wanted) for text in declarations)

    @replaces(GroupNode)
    def initializationexpr(node):
        # type: (Any) -> List[str]
        lines = ["{"]
        for _, index in _ranked(node.obj):
            lines.extend(node.db.getcontainernode(node.obj.members[index]).initializationexpr())
            lines[-1] += ","
        return lines + ["}"]


def _ranked(group):
    # type: (Any) -> List[Tuple[int, int]]
    """The rank and the index of each member. A class follows its type, and shares the rank."""
    if len(getattr(group, "ranked", [])) != len(group.members):
        ranks = [_rank(member) for member in group.members] + [NOT_A_CLASS]
        group.ranked = sorted(
            (max(ranks[index], ranks[index + 1]), index) for index in range(len(group.members)))
    return group.ranked  # type: ignore


def _rank(member):
    # type: (Any) -> int
    while hasattr(member, "super"):
        member = member.super
    return _value(getattr(member, "subclassrange_min", NOT_A_CLASS))


def _value(number):
    # type: (Any) -> int
    return number if isinstance(number, int) else number.compute_fn()  # type: ignore


@change_if(IS_RPYTHON_0_2_1)
def compare_type_numbers():
    # type: () -> None
    """The C compiler drops the loads that this leaves unused."""

    def test_range(generator, operation):
        # type: (Any, Any) -> Any
        low, rank, high = operation.args
        load = _source(generator, operation, rank)
        if (load is None or load.opname not in ("getfield", "bare_getfield") or
                load.args[1].value != "subclassrange_min" or
                not isinstance(low, Constant) or not isinstance(high, Constant)):
            return None
        return _test(generator, operation, _source(generator, load, load.args[0]),
                     _value(low.value), _value(high.value))

    def test_class(generator, operation):
        # type: (Any, Any) -> Any
        found, wanted = operation.args
        if not isinstance(wanted, Constant) or not wanted.value:
            return None
        lookup = _source(generator, operation, found)
        if lookup is None or lookup.opname != "gc_gettypeptr_group":
            return None
        rank = _rank(wanted.value._obj)
        return _test(generator, operation, lookup, rank, rank + 1)

    def try_first(name, write):
        # type: (str, Any) -> None
        write_plainly = original(FunctionCodeGenerator, name)
        replace(FunctionCodeGenerator, name,
                lambda *arguments: write(*arguments) or write_plainly(*arguments))

    try_first("OP_INT_BETWEEN", test_range)
    try_first("OP_PTR_EQ", test_class)


def _source(generator, operation, variable):
    # type: (Any, Any, Any) -> Any
    """The operation just before, if it gives that variable."""
    operations = generator._current_block.operations
    for index in range(1, len(operations)):
        if operations[index] is operation and operations[index - 1].result is variable:
            return operations[index - 1]
    return None


def _test(generator, operation, lookup, low, high):
    # type: (Any, Any, Any, int, int) -> Any
    """C for whether the rank is from `low` and below `high`, or None."""
    if lookup is None or lookup.opname != "gc_gettypeptr_group":
        return None
    instance, group, _, layout = lookup.args
    members = [index for rank, index in _ranked(group.value._obj) if low <= rank < high]
    if not members:
        return None
    name = generator.db.getcontainernode(group.value._obj).name
    first, last = ["GROUP_MEMBER_OFFSET(struct group_%s_s, member%d)" % (name, index)
                   for index in (members[0], members[-2])]
    number = "%s->_gcheader.%s" % (
        generator.expr(instance), generator.gcpolicy.tid_fieldname(layout.value[2]))
    return "%s = (pypy_halfword_t)(%s - %s) <= (pypy_halfword_t)(%s - %s);" % (
        generator.expr(operation.result), number, first, last, first)
