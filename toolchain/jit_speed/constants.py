"""Short ways through the tracer for operations on constants, which are most of what it runs."""
import operator
from typing import Any, Callable, List

from rpython.jit.metainterp import executor
from rpython.jit.metainterp.history import CONST_FALSE, CONST_TRUE, ConstInt
from rpython.jit.metainterp.pyjitpl import MIFrame, arguments
from rpython.jit.metainterp.resoperation import rop
from rpython.rlib.objectmodel import specialize
from rpython.rlib.rarithmetic import intmask

from toolchain.changes import IS_RPYTHON_0_2_1, change_if, original, replace, replaces

ARITHMETIC = {"add": operator.add, "sub": operator.sub, "and": operator.and_, "or": operator.or_,
              "rshift": operator.rshift}
COMPARISONS = ["eq", "ne", "lt", "le", "gt", "ge"]


def _shorten_arithmetic(name, compute):
    # type: (str, Callable[[int, int], int]) -> None
    record = original(MIFrame, name)

    @arguments("box", "box")
    def fold(frame, left, right):
        # type: (Any, Any, Any) -> Any
        if isinstance(left, ConstInt) and isinstance(right, ConstInt):
            return ConstInt(intmask(compute(left.value, right.value)))
        return record(frame, left, right)

    replace(MIFrame, name, fold)


def _shorten_comparison(name, holds):
    # type: (str, Callable[[int, int], bool]) -> None
    record = original(MIFrame, name)

    @arguments("box", "box", "label", "orgpc")
    def fold(frame, left, right, target, own_position):
        # type: (Any, Any, Any, int, int) -> None
        if not isinstance(left, ConstInt) or not isinstance(right, ConstInt):
            record(frame, left, right, target, own_position)
        elif not holds(left.value, right.value):
            frame.pc = target

    replace(MIFrame, name, fold)


def _shorten_test(name, jumps_on_zero):
    # type: (str, bool) -> None
    record = original(MIFrame, name)

    @arguments("box", "label", "orgpc")
    def fold(frame, value, target, own_position):
        # type: (Any, Any, int, int) -> None
        if not isinstance(value, ConstInt):
            record(frame, value, target, own_position)
        elif (value.value == 0) == jumps_on_zero:
            frame.pc = target

    replace(MIFrame, name, fold)


@change_if(IS_RPYTHON_0_2_1)
def fold_integers_at_once():
    # type: () -> None
    """RPython runs each as it would any operation, and then finds that it need not record it."""
    for name, compute in ARITHMETIC.items():
        _shorten_arithmetic("opimpl_int_" + name, compute)
    for name in COMPARISONS:
        _shorten_comparison("opimpl_goto_if_not_int_" + name, getattr(operator, name))
    _shorten_test("opimpl_goto_if_not", True)
    _shorten_test("opimpl_goto_if_not_int_is_true", True)
    _shorten_test("opimpl_goto_if_not_int_is_zero", False)
    record_range = original(MIFrame, "opimpl_int_between")

    @replaces(MIFrame)
    @arguments("box", "box", "box")
    def opimpl_int_between(frame, low, value, high):
        # type: (Any, Any, Any, Any) -> Any
        if isinstance(low, ConstInt) and isinstance(value, ConstInt) and isinstance(high, ConstInt):
            return CONST_TRUE if low.value <= value.value < high.value else CONST_FALSE
        return record_range(frame, low, value, high)


@change_if(IS_RPYTHON_0_2_1)
def call_without_recording():
    # type: () -> None
    """Most calls are elidable and of constants. RPython records those, and takes them back."""
    record_call = original(MIFrame, "execute_varargs")

    @replaces(MIFrame)
    @specialize.arg(1)
    def execute_varargs(frame, kind, boxes, descr, may_raise, pure):
        # type: (Any, int, List[Any], Any, bool, bool) -> Any
        tracer = frame.metainterp
        if kind != rop.CALL_I and kind != rop.CALL_R and kind != rop.CALL_F:
            return record_call(frame, kind, boxes, descr, may_raise, pure)
        if not pure or not tracer._all_constants_varargs(boxes):
            return record_call(frame, kind, boxes, descr, may_raise, pure)
        tracer.clear_exception()
        value = executor.execute_varargs(tracer.cpu, tracer, kind, boxes, descr)
        if not tracer.last_exc_value:
            return executor.wrap_constant(value)
        result = tracer._record_helper_nonpure_varargs(kind, value, descr, boxes[:])
        frame.make_result_of_lastop(result)
        tracer.handle_possible_exception()
        return result
