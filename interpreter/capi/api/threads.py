"""Coroutines. Lua and C can each resume one that the other has made."""
from rpython.rlib import jit

from interpreter.capi import interleaving
from interpreter.capi.api.calling import OK, RUNTIME_ERROR, YIELDED, report
from interpreter.capi.entries import entry
from interpreter.capi.metering import metered
from interpreter.capi.stacks import ALL_RESULTS, Stack, stack_at, stack_of
from interpreter.objects.errors import Fault, LuaError, RaisedMessage
from interpreter.objects.strings.string import wrap_string
from interpreter.objects.values import W_Root, unpack
from interpreter.vm.calls import calls, coroutines
from interpreter.vm.debugging import hooks
from interpreter.vm.frame import StackEntry
from interpreter.vm.runtime import Runtime
from interpreter.vm.thread import ACTIVE, DEAD, KEEP_STACK, SUSPENDED, W_Thread
from jit.reporting.sampler import activity


class _StartFromStack(StackEntry):
    """The bottom of a coroutine whose body is the value on top of its stack."""

    def resume(self, runtime, w_results):
        # type: (Runtime, W_Root) -> W_Root
        return _start_from_stack(runtime, w_results)


@jit.dont_look_inside
def _start_from_stack(runtime, w_arguments):
    # type: (Runtime, W_Root) -> W_Root
    stack = stack_of(runtime, runtime.thread)
    if stack.size() == 0:
        raise LuaError(wrap_string("cannot resume dead coroutine"))
    return calls.call(runtime, stack.pop(), unpack(w_arguments))


def _await_body(thread):
    # type: (W_Thread) -> None
    thread.innermost = _StartFromStack()
    thread.w_yielder = None
    thread.status = SUSPENDED


@entry("lua_State *", [])
def lua_newthread(stack):
    # type: (Stack) -> int
    thread = W_Thread(stack.thread.w_globals)
    _start_afresh(thread, stack)
    stack.push(thread)
    return stack_of(stack.runtime, thread).handle()


@entry("void", ["lua_State *"])
def lua_resetthread(stack, handle):
    # type: (Stack, int) -> None
    other = stack_at(handle)
    thread = other.thread
    if other.c_main != stack.c_main or thread.status == ACTIVE or thread.is_main:
        raise Fault("cannot reset a thread that is running, or is of another state")
    other.base = 0
    other.truncate(0)
    thread.w_globals, thread.w_handler = stack.thread.w_globals, KEEP_STACK
    _start_afresh(thread, stack)


def _start_afresh(thread, maker):
    # type: (W_Thread, Stack) -> None
    thread.inherit_exdata(maker.thread)
    hooks.inherit(maker.runtime, thread, maker.thread)
    _await_body(thread)


def _declare_exdata(name):
    # type: (str) -> None
    def get(stack):
        # type: (Stack) -> int
        return getattr(stack.thread, name)

    def put(stack, pointer):
        # type: (Stack, int) -> None
        setattr(stack.thread, name, pointer)
    get.__name__, put.__name__ = "lua_get" + name, "lua_set" + name
    entry("void *", [], simple=True)(get)
    entry("void", ["void *"], simple=True)(put)


_declare_exdata("exdata")
_declare_exdata("exdata2")


@entry("lua_State *", ["int"])
def lua_tothread(stack, index):
    # type: (Stack, int) -> int
    thread = stack.at(index)
    if not isinstance(thread, W_Thread):
        return 0
    other = stack_of(stack.runtime, thread)
    start = thread.innermost
    if thread.status == SUSPENDED and isinstance(start, coroutines.Start):
        # C expects to find the body of a new coroutine on its stack.
        other.push(start.w_body)
        _await_body(thread)
    return other.handle()


@entry("int", [])
def lua_pushthread(stack):
    # type: (Stack) -> int
    stack.push(stack.thread)
    return int(stack.thread is stack.runtime.main_thread)


@entry("void", ["lua_State *", "int"])
def lua_xmove(stack, target_handle, count):
    # type: (Stack, int, int) -> None
    target = stack_at(target_handle)
    if target.c_main != stack.c_main:
        raise Fault("cannot move values between independent states")
    target.push_all(stack.pop_list(count))


@entry("int", [])
def lua_status(stack):
    # type: (Stack) -> int
    thread = stack.thread
    if thread.status == SUSPENDED:
        return OK if isinstance(thread.innermost, _StartFromStack) else YIELDED
    return RUNTIME_ERROR if thread.status == DEAD and thread.innermost is not None else OK


@entry("int", [])
def lua_isyieldable(stack):
    # type: (Stack) -> int
    """One barrier is that of the C function or the hook that asks."""
    runtime, thread = stack.runtime, stack.thread
    is_running = stack.parked is not None or thread is runtime.thread and runtime.top() is not None
    return int(is_running and thread.barriers == 1)


@entry("int", ["int"])
def lua_yield(stack, count):
    # type: (Stack, int) -> int
    """The yield itself comes when the C function or the hook has returned."""
    stack.require(count)
    stack.yield_count = count
    return -1


@entry("int", ["int"])
@metered
def lua_resume(stack, argument_count):
    # type: (Stack, int) -> int
    runtime, thread = stack.runtime, stack.thread
    is_idle_main = thread is runtime.main_thread and runtime.top() is None
    status = lua_status(stack)
    if status == RUNTIME_ERROR or (thread.status == ACTIVE and not is_idle_main):
        stack.push(wrap_string("cannot resume non-suspended coroutine"))
        return RUNTIME_ERROR
    w_arguments = stack.pop_results(argument_count)
    if status == YIELDED:
        stack.truncate(stack.base)
    else:
        _await_body(thread)
    if not is_idle_main:
        return _resume(stack, w_arguments)
    thread.barriers, thread.w_handler = 0, KEEP_STACK
    try:
        return _resume(stack, w_arguments)
    finally:
        if thread.status == SUSPENDED:
            thread.barriers = 1
        else:
            thread.become_main()


def _resume(stack, w_arguments):
    # type: (Stack, W_Root) -> int
    thread = stack.thread
    stack.base = 0
    hooks.requests.current.grant(stack.runtime)
    activity.follow_thread()
    depth = interleaving.start_afresh(stack.runtime)
    try:
        w_results = coroutines.resume(stack.runtime, None, thread, w_arguments)
    except LuaError as error:
        if thread.innermost is None:
            thread.innermost = StackEntry()  # which marks a death by an error
        if isinstance(error, RaisedMessage) and stack.runtime.follows_luajit:
            # LuaJIT leaves the frame of `error` there, and `ngx.thread.wait` returns its argument.
            stack.push(error.w_message)
        return report(stack, error)
    finally:
        interleaving.finish(stack.runtime, depth)
    if thread.status == SUSPENDED:
        # While it is suspended, its stack shows nothing but what it has yielded.
        stack.base = stack.top
    stack.push_results(w_results, ALL_RESULTS)
    return YIELDED if thread.status == SUSPENDED else OK
