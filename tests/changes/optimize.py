"""Runs under Python 2.7: optimizes the trace on standard input, and prints the operations' names.

The arguments are the modules of `toolchain.jit_repairs` to install.
"""
import importlib
import sys
import types

from rpython.jit.metainterp.compile import SimpleCompileData
from rpython.jit.metainterp.optimize import InvalidLoop
from rpython.jit.metainterp.optimizeopt.test import test_util
from rpython.jit.tool.oparser import convert_loop_to_trace

from toolchain import changes


class Frame(object):
    """What a guard keeps. RPython's own stand-in is in a module that needs `hypothesis`."""
    parent_snapshot = None

    def __init__(self, pc, jitcode, boxes):
        self.pc, self.jitcode, self.boxes = pc, jitcode, boxes

    def get_list_of_active_boxes(self, in_a_call, new_array, encode):
        return [encode(box) for box in self.boxes]


class Optimizer(test_util.BaseTest, test_util.LLtypeMixin):
    enable_opts = "intbounds:rewrite:virtualize:string:earlyforce:pure:heap"

    def optimize(self, text):
        loop = self.parse(text)
        trace = convert_loop_to_trace(loop, test_util.FakeMetaInterpStaticData(self.cpu))
        return self._do_optimize_loop(SimpleCompileData(trace))[1]


def main(*repairs):
    frames = types.ModuleType("rpython.jit.metainterp.test.test_opencoder")
    frames.FakeFrame = Frame
    sys.modules[frames.__name__] = frames
    for name in repairs:
        importlib.import_module("toolchain.jit_repairs." + name)
    changes.make_all()
    try:
        operations = Optimizer().optimize(sys.stdin.read())
        print(" ".join(operation.getopname() for operation in operations))
    except InvalidLoop:
        print("refused")
    except AssertionError:
        print("aborted")


main(*sys.argv[1:])
