"""Runs under Python 2.7: optimizes the trace on standard input, and prints the operations' names.

The arguments are the modules of `toolchain.jit_repairs` to install.
"""
import importlib
import sys
import types

from rpython.jit.codewriter.effectinfo import compute_bitstrings
from rpython.jit.metainterp import optimizeopt
from rpython.jit.metainterp.compile import SimpleCompileData
from rpython.jit.metainterp.optimize import InvalidLoop
from rpython.jit.metainterp.optimizeopt.test import test_util
from rpython.jit.metainterp.optimizeopt.util import args_dict
from rpython.jit.tool.oparser import convert_loop_to_trace

from toolchain import changes


class Frame(object):
    """What a guard keeps. RPython's own stand-in is in a module that needs `hypothesis`."""
    parent_snapshot = None

    def __init__(self, pc, jitcode, boxes):
        self.pc, self.jitcode, self.boxes = pc, jitcode, boxes

    def get_list_of_active_boxes(self, in_a_call, new_array, encode, after_residual_call=False):
        array = new_array(len(self.boxes))
        encoded = [encode(box) for box in self.boxes]
        return encoded if changes.IS_RPYTHON_0_2_1 else array


class Optimizer(test_util.BaseTest, test_util.LLtypeMixin):
    enable_opts = dict.fromkeys("intbounds rewrite virtualize string earlyforce pure heap".split())

    def __init__(self):
        frames = types.ModuleType("rpython.jit.metainterp.test.test_opencoder")
        frames.FakeFrame = Frame
        sys.modules[frames.__name__] = frames
        compute_bitstrings(self.cpu.fetch_all_descrs())

    def optimize(self, text):
        """The arguments and the operations."""
        jit_data = test_util.FakeMetaInterpStaticData(self.cpu)
        data = SimpleCompileData(convert_loop_to_trace(self.parse(text), jit_data),
                                 call_pure_results=args_dict(), enable_opts=self.enable_opts)
        if changes.IS_RPYTHON_0_2_1:
            loop, operations = optimizeopt.optimize_trace(jit_data, None, data)
        else:
            loop, operations = data.optimize_trace(
                jit_data, test_util.FakeJitDriverStaticData(), {})
        return loop.inputargs, operations


def install(modules):
    for name in modules:
        importlib.import_module("toolchain." + name)
    changes.make_all()


def main(*repairs):
    install("jit_repairs." + name for name in repairs)
    try:
        _, operations = Optimizer().optimize(sys.stdin.read())
        print(" ".join(operation.getopname() for operation in operations))
    except InvalidLoop:
        print("refused")
    except AssertionError:
        print("aborted")


if __name__ == "__main__":
    main(*sys.argv[1:])
