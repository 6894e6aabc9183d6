"""Short ways through the tracer for operations on constants, which are most of what it runs."""
import operator
from typing import Any, Callable, List

from rpython.jit.metainterp import executor
from rpython.jit.metainterp.history import CONST_FALSE, CONST_TRUE, ConstInt
from rpython.jit.metainterp.pyjitpl import MIFrame, arguments
from rpython.jit.metainterp.resoperation import rop
from rpython.rlib.objectmodel import specialize
from rpython.rlib.rarithmetic import intmask

from toolchain.changes import original


def _shorten_arithmetic(name, compute):
    # type: (str, Callable[[int, int], int]) -> Any
    record = original(MIFrame, "opimpl_" + name)

    @arguments("box", "box")
    def fold(frame, left, right):
        # type: (Any, Any, Any) -> Any
        if isinstance(left, ConstInt) and isinstance(right, ConstInt):
            return ConstInt(intmask(compute(left.value, right.value)))
        return record(frame, left, right)

    return fold


def _shorten_comparison(name, holds):
    # type: (str, Callable[[int, int], bool]) -> Any
    record = original(MIFrame, "opimpl_" + name)

    @arguments("box", "box", "label", "orgpc")
    def fold(frame, left, right, target, own_position):
        # type: (Any, Any, Any, int, int) -> None
        if not isinstance(left, ConstInt) or not isinstance(right, ConstInt):
            record(frame, left, right, target, own_position)
        elif not holds(left.value, right.value):
            frame.pc = target

    return fold


def _shorten_test(name, jumps_on_zero):
    # type: (str, bool) -> Any
    record = original(MIFrame, "opimpl_" + name)

    @arguments("box", "label", "orgpc")
    def fold(frame, value, target, own_position):
        # type: (Any, Any, int, int) -> None
        if not isinstance(value, ConstInt):
            record(frame, value, target, own_position)
        elif (value.value == 0) == jumps_on_zero:
            frame.pc = target

    return fold


class FoldIntegersAtOnce(object):
    """RPython runs each as it would any operation, and then finds that it need not record it."""
    opimpl_int_add = _shorten_arithmetic("int_add", operator.add)
    opimpl_int_sub = _shorten_arithmetic("int_sub", operator.sub)
    opimpl_int_and = _shorten_arithmetic("int_and", operator.and_)
    opimpl_int_or = _shorten_arithmetic("int_or", operator.or_)
    opimpl_int_rshift = _shorten_arithmetic("int_rshift", operator.rshift)
    opimpl_goto_if_not_int_eq = _shorten_comparison("goto_if_not_int_eq", operator.eq)
    opimpl_goto_if_not_int_ne = _shorten_comparison("goto_if_not_int_ne", operator.ne)
    opimpl_goto_if_not_int_lt = _shorten_comparison("goto_if_not_int_lt", operator.lt)
    opimpl_goto_if_not_int_le = _shorten_comparison("goto_if_not_int_le", operator.le)
    opimpl_goto_if_not_int_gt = _shorten_comparison("goto_if_not_int_gt", operator.gt)
    opimpl_goto_if_not_int_ge = _shorten_comparison("goto_if_not_int_ge", operator.ge)
    opimpl_goto_if_not = _shorten_test("goto_if_not", True)
    opimpl_goto_if_not_int_is_true = _shorten_test("goto_if_not_int_is_true", True)
    opimpl_goto_if_not_int_is_zero = _shorten_test("goto_if_not_int_is_zero", False)

    @arguments("box", "box", "box")
    def opimpl_int_between(self, low, value, high):
        # type: (Any, Any, Any, Any) -> Any
        if isinstance(low, ConstInt) and isinstance(value, ConstInt) and isinstance(high, ConstInt):
            return CONST_TRUE if low.value <= value.value < high.value else CONST_FALSE
        return MIFrame.opimpl_int_between(self, low, value, high)


class CallWithoutRecording(object):
    """Most calls are elidable and of constants. RPython records those, and takes them back."""

    @specialize.arg(1)
    def execute_varargs(self, kind, boxes, descr, may_raise, pure):
        # type: (Any, int, List[Any], Any, bool, bool) -> Any
        tracer = self.metainterp
        if kind != rop.CALL_I and kind != rop.CALL_R and kind != rop.CALL_F:
            return MIFrame.execute_varargs(self, kind, boxes, descr, may_raise, pure)
        if not pure or not tracer._all_constants_varargs(boxes):
            return MIFrame.execute_varargs(self, kind, boxes, descr, may_raise, pure)
        tracer.clear_exception()
        value = executor.execute_varargs(tracer.cpu, tracer, kind, boxes, descr)
        if not tracer.last_exc_value:
            return executor.wrap_constant(value)
        result = tracer._record_helper_nonpure_varargs(kind, value, descr, boxes[:])
        self.make_result_of_lastop(result)
        tracer.handle_possible_exception()
        return result
