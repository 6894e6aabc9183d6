"""`table.sort`: a median-of-three quicksort.

It compares the same pairs in the same order as the reference, so equal items end in the same
places, and an inconsistent order fails in the same way.
"""
from rpython.rlib import jit

from interpreter.objects.errors import LibraryError
from interpreter.objects.functions import W_LuaFunction
from interpreter.objects.interruption import check_interrupt
from interpreter.objects.tables.table import W_Table
from interpreter.objects.values import W_Root, is_true
from interpreter.vm.calls import calls
from interpreter.vm.code import Code
from interpreter.vm.instructions import comparison
from interpreter.vm.runtime import Runtime
from jit.profile import warmup
from jit.trace.drivers import sort_driver


class _Sorter(object):
    _immutable_fields_ = ["runtime", "w_table", "w_less", "code"]

    def __init__(self, runtime, w_table, w_less):
        # type: (Runtime, W_Table, W_Root) -> None
        self.runtime = runtime
        self.w_table = w_table
        self.w_less = w_less
        self.code = w_less.code if isinstance(w_less, W_LuaFunction) else None  # type: Code

    def less(self, w_left, w_right):
        # type: (W_Root, W_Root) -> bool
        if self.w_less is None:
            return comparison.less_than(self.runtime, w_left, w_right)
        return is_true(calls.call_one(self.runtime, self.w_less, [w_left, w_right]))

    def swap(self, i, j):
        # type: (int, int) -> None
        w_table = self.w_table
        w_at_i = w_table.get_int(i)
        w_table.set_int(i, w_table.get_int(j))
        w_table.set_int(j, w_at_i)

    def order(self, i, j):
        # type: (int, int) -> bool
        """True if the two items had to be exchanged."""
        w_at_i, w_at_j = self.w_table.get_int(i), self.w_table.get_int(j)
        if not self.less(w_at_j, w_at_i):
            return False
        self.w_table.set_int(i, w_at_j)
        self.w_table.set_int(j, w_at_i)
        return True

    def sort(self, low, high):
        # type: (int, int) -> None
        while low < high:
            check_interrupt()
            self.order(low, high)
            if high - low == 1:
                return
            middle = (low + high) // 2
            if not self.order(low, middle):
                self.order(middle, high)
            if high - low == 2:
                return
            w_pivot = self.w_table.get_int(middle)
            self.swap(middle, high - 1)
            split = _partition(self, self.code, w_pivot, low, high)
            self.swap(high - 1, split)
            # Recursing into the smaller part keeps the depth logarithmic.
            if split - low < high - split:
                self.sort(low, split - 1)
                low = split + 1
            else:
                self.sort(split + 1, high)
                high = split - 1


def _partition(sorter, code, w_pivot, low, high):
    # type: (_Sorter, Code, W_Root, int, int) -> int
    up, down = low, high - 1
    going_up = True
    while True:
        sort_driver.jit_merge_point(
            going_up=going_up, code=code, up=up, down=down, low=low, high=high, sorter=sorter,
            w_pivot=w_pivot)
        if code is None:
            check_interrupt()
        if going_up:
            up += 1
            if not sorter.less(sorter.w_table.get_int(up), w_pivot):
                going_up = False
            elif up > high:
                raise LibraryError("invalid order function for sorting")
        else:
            down -= 1
            if sorter.less(w_pivot, sorter.w_table.get_int(down)):
                if down < low:
                    raise LibraryError("invalid order function for sorting")
            elif down < up:
                return up
            else:
                sorter.swap(up, down)
                going_up = True
        if jit.we_are_jitted() or (code is not None and warmup.may_compile(code.runtime)):
            sort_driver.can_enter_jit(
                going_up=going_up, code=code, up=up, down=down, low=low, high=high, sorter=sorter,
                w_pivot=w_pivot)


@jit.dont_look_inside
def sort(runtime, w_table, w_less):
    # type: (Runtime, W_Table, W_Root) -> None
    w_table.check_writable()
    _Sorter(runtime, w_table, w_less).sort(1, w_table.length())
