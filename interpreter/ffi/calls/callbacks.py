"""Lua functions that C can call. `entering.py` runs them.

A closure of libffi is never freed but used again, so that a call of a freed one is only an error.
"""
from typing import Dict, List

from rpython.rlib import jit

from interpreter.ffi.calls import native, signatures
from interpreter.ffi.data.mismatches import Mismatch
from interpreter.ffi.types.model import Function
from interpreter.objects.errors import LuaError
from interpreter.objects.values import W_Root
from interpreter.vm.runtime import Runtime, RuntimeState


class Callback(object):
    """One that is free has no `runtime`."""

    def __init__(self, address, signature):
        # type: (int, int) -> None
        self.address = address
        self.signature = signature
        self.runtime = None  # type: Runtime
        self.function = None  # type: Function
        self.w_function = None  # type: W_Root


class _Machine(object):
    """Until `may_be_entered`, no C function can run Lua, so a call leaves the heap alone."""
    _immutable_fields_ = ["may_be_entered?"]

    def __init__(self):
        # type: () -> None
        self.may_be_entered = False
        self.callbacks = []  # type: List[Callback]
        self.free_by_signature = {}  # type: Dict[int, List[Callback]]
        # On its way through C, from a callback to the call that has led to it.
        self.error = None  # type: LuaError

    def expect_entries(self):
        # type: () -> None
        if not self.may_be_entered:
            self.may_be_entered = True

    def raise_error(self):
        # type: () -> None
        """After a call, if a callback has failed."""
        error = self.error
        if error is not None:
            self.error = None
            raise error


machine = _Machine()


class _Owned(RuntimeState):
    def __init__(self, runtime):
        # type: (Runtime) -> None
        self.by_address = {}  # type: Dict[int, Callback]
        self.of_arguments = {}  # type: Dict[W_Root, Callback]

    def release(self):
        # type: () -> None
        for callback in self.by_address.values():
            self.free(callback)

    def free(self, callback):
        # type: (Callback) -> None
        del self.by_address[callback.address]
        self.of_arguments.pop(callback.w_function, None)
        callback.runtime = callback.function = callback.w_function = None
        machine.free_by_signature.setdefault(callback.signature, []).append(callback)


@jit.dont_look_inside
def new_callback(runtime, function, w_function):
    # type: (Runtime, Function, W_Root) -> int
    """Returns its address."""
    if function.is_variadic:
        raise Mismatch("a callback cannot have a variable number of arguments")
    signature = signatures.signature_of_callback(function)
    machine.expect_entries()
    unused = machine.free_by_signature.get(signature, None)
    if unused:
        callback = unused.pop()
    else:
        callback = Callback(native.new_closure(signature, len(machine.callbacks)), signature)
        if callback.address == 0:
            raise Mismatch("too many callbacks")
        machine.callbacks.append(callback)
    callback.runtime, callback.function, callback.w_function = runtime, function, w_function
    runtime.state(_Owned).by_address[callback.address] = callback
    return callback.address


@jit.dont_look_inside
def callback_for_argument(runtime, function, w_function):
    # type: (Runtime, Function, W_Root) -> int
    """Nobody frees these, so a function that is passed again gets the same one."""
    owned = runtime.state(_Owned)
    callback = owned.of_arguments.get(w_function, None)
    if callback is None or callback.function is not function or (
            callback.w_function is not w_function):
        callback = owned.by_address[new_callback(runtime, function, w_function)]
        owned.of_arguments[w_function] = callback
    return callback.address


@jit.dont_look_inside
def redirect(runtime, address, w_function):
    # type: (Runtime, int, W_Root) -> bool
    """To another function; nil frees it. False if there is no such callback."""
    owned = runtime.state(_Owned)
    callback = owned.by_address.get(address, None)
    if callback is None:
        return False
    if w_function is None:
        owned.free(callback)
    else:
        callback.w_function = w_function
    return True
