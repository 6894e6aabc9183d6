"""Runs residual code, which `jit/specialize/` makes of a function and its frozen data.

A residual has a frame of its own, above that of the function which it stands for. It ends in an
exit, which says where that function goes on. No program sees it: each instruction has a frame
state, from which the frames of the original functions can be made.
"""
