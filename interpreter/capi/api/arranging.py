"""Moving values about on the stack."""
from interpreter.capi.entries import entry
from interpreter.capi.stacks import Stack


@entry("void", ["int"])
def lua_settop(stack, index):
    # type: (Stack, int) -> None
    if index >= 0:
        stack.set_top(stack.base + index)
    else:
        stack.require(-1 - index)
        stack.truncate(stack.top + index + 1)


@entry("void", ["int"])
def lua_pushvalue(stack, index):
    # type: (Stack, int) -> None
    stack.push(stack.at(index))


@entry("void", ["int"])
def lua_insert(stack, index):
    # type: (Stack, int) -> None
    target = stack.checked_slot_of(index)
    w_value = stack.get(stack.top - 1)
    for slot in range(stack.top - 1, target, -1):
        stack.put(slot, stack.get(slot - 1))
    stack.put(target, w_value)


@entry("void", ["int"])
def lua_remove(stack, index):
    # type: (Stack, int) -> None
    for slot in range(stack.checked_slot_of(index), stack.top - 1):
        stack.put(slot, stack.get(slot + 1))
    stack.truncate(stack.top - 1)


@entry("void", ["int"])
def lua_replace(stack, index):
    # type: (Stack, int) -> None
    stack.replace(index, stack.at(-1))
    stack.pop()


@entry("void", ["int", "int"])
def lua_copy(stack, source, target):
    # type: (Stack, int, int) -> None
    stack.replace(target, stack.at(source))
