"""Calls whose arguments and result are all scalars, which need no libffi.

On x86-64 and AArch64, integers and reals go to two separate rows of registers, further integers go
to the stack in order, and a function ignores what it did not ask for. So a few signatures serve for
all functions. A float travels in the low half of a double.
"""
from typing import Any, Callable, List

from rpython.annotator import model as annotations
from rpython.rlib import jit
from rpython.rlib.objectmodel import dont_inline
from rpython.rlib.unroll import unrolling_iterable
from rpython.rtyper.extregistry import ExtRegistryEntry
from rpython.rtyper.lltypesystem import lltype, rffi

from interpreter.ffi.calls import native
from interpreter.ffi.calls.callbacks import machine
from interpreter.ffi.calls.native import MAX_REALS, MAX_WORDS
from interpreter.ffi.data import raw

_scratch = lltype.malloc(rffi.DOUBLEP.TO, 1, flavor="raw", immortal=True, zero=True)


@jit.elidable
@dont_inline
def _scratch_address():
    # type: () -> int
    """The code writer cannot cast a constant address back to a pointer."""
    return rffi.cast(lltype.Signed, _scratch)


def from_single(value):
    # type: (float) -> float
    raw.store_real(4, _scratch_address(), 0, value)
    # A load that is wider than the store before it would have to wait for the cache.
    raw.store_word(8, _scratch_address(), 0, raw.load_word(4, False, _scratch_address(), 0))
    return raw.load_real(8, _scratch_address(), 0)


def to_single(register):
    # type: (float) -> float
    raw.store_real(8, _scratch_address(), 0, register)
    return raw.load_real(4, _scratch_address(), 0)


def _call_without_effects(pointer, *arguments):
    # type: (Any, *Any) -> Any
    """The JIT takes it to leave the heap and the frames alone."""
    return pointer(*arguments)


class _CallWithoutEffects(ExtRegistryEntry):
    _about_ = _call_without_effects

    def compute_result_annotation(self, s_pointer, *s_arguments):
        # type: (Any, *Any) -> Any
        is_real = s_pointer.ll_ptrtype.TO.RESULT is lltype.Float
        return annotations.SomeFloat() if is_real else annotations.SomeInteger()

    def specialize_call(self, hop):
        # type: (Any) -> Any
        hop.exception_cannot_occur()
        possible_callees = hop.inputconst(lltype.Void, [])
        return hop.genop("indirect_call", hop.inputargs(*hop.args_r) + [possible_callees],
                         resulttype=hop.r_result)


def _caller(word_count, real_count, call):
    # type: (int, int, Callable[..., Any]) -> Callable[[int, List[int], List[float]], Any]
    word_places, real_places = [unrolling_iterable(range(n)) for n in (word_count, real_count)]

    def spread(address, words, reals):
        # type: (int, List[int], List[float]) -> Any
        arguments = ()  # type: Any
        for i in word_places:
            arguments += (words[i],)
        for i in real_places:
            arguments += (reals[i],)
        return call(address, arguments)
    return spread


def _direct_caller(word_count, real_count, result):
    # type: (int, int, Any) -> Callable[[int, List[int], List[float]], Any]
    pointer = lltype.Ptr(lltype.FuncType(
        [lltype.Signed] * word_count + [lltype.Float] * real_count, result))
    return _caller(word_count, real_count, lambda address, arguments: _call_without_effects(
        rffi.cast(pointer, address), *arguments))


@jit.elidable
@dont_inline
def _is_in_c_library(address):
    # type: (int) -> bool
    """It needs no stack of the host's: the VM calls it on its own all the time."""
    return native.is_in_c_library(address) != 0  # type: ignore


@jit.elidable
@dont_inline
def _brief_caller(word_count):
    # type: (int) -> int
    return native.brief_caller(word_count)  # type: ignore


@jit.elidable
@dont_inline
def _machine_address():
    # type: () -> int
    return native.machine()  # type: ignore


def _switching_caller(word_count, real_count, result):
    # type: (int, int, Any) -> Callable[[int, List[int], List[float]], Any]
    """As `_direct_caller`, on the host's stack."""
    pointer = lltype.Ptr(lltype.FuncType(
        [lltype.Signed] * word_count + [lltype.Float] * real_count + [lltype.Signed] * 2, result))
    return _caller(word_count, real_count, lambda address, arguments: _call_without_effects(
        rffi.cast(pointer, _brief_caller(word_count)),
        *(arguments + (_machine_address(), address))))


def _dispatcher(result, catching_call):
    # type: (Any, Any) -> Callable[..., Any]
    direct = unrolling_iterable([(words, reals, _direct_caller(words, reals, result))
                                 for words in (2, 6, MAX_WORDS) for reals in (0, 2, MAX_REALS)])
    switching = unrolling_iterable([(words, reals, _switching_caller(words, reals, result))
                                    for words in (6, MAX_WORDS) for reals in (0, 2, MAX_REALS)])
    catching = _caller(MAX_WORDS, MAX_REALS,
                       lambda address, arguments: catching_call(*(arguments + (address,))))

    def dispatch(row, address, is_variadic):
        # type: (Registers, int, bool) -> Any
        if jit.we_are_jitted() and not is_variadic and not machine.may_be_entered:
            if jit.isconstant(address) and _is_in_c_library(address):
                for word_count, real_count, call in direct:
                    if row.word_count <= word_count and row.real_count <= real_count:
                        return call(address, row.words, row.reals)
            for word_count, real_count, call in switching:
                if row.word_count <= word_count and row.real_count <= real_count:
                    return call(address, row.words, row.reals)
        value = catching(address, row.words, row.reals)
        machine.raise_error()
        return value
    return dispatch


class Registers(object):
    _immutable_fields_ = ["words", "reals"]

    def __init__(self):
        # type: () -> None
        self.words = [0] * MAX_WORDS
        self.reals = [0.0] * MAX_REALS
        self.word_count = self.real_count = 0

    def add_word(self, word):
        # type: (int) -> None
        self.words[self.word_count] = word
        self.word_count += 1

    def add_real(self, value):
        # type: (float) -> None
        self.reals[self.real_count] = value
        self.real_count += 1


call_for_word = _dispatcher(lltype.Signed, native.call_for_word)
call_for_real = _dispatcher(lltype.Float, native.call_for_real)
