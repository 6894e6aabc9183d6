"""Changes to the C that RPython writes."""
from typing import Any, Iterator

from rpython.translator.c.funcgen import FunctionCodeGenerator

from interpreter.vm.quick.forms import FORMS
from interpreter.vm.words import FORM_LIMIT
from toolchain.changes import IS_RPYTHON_0_2_1, add, change, change_if, original, replaces


@change
def check_the_stack_without_variables():
    # type: () -> None
    """Each check takes the address of a variable of its own, which every entry to the function must
    then set to zero. The instruction loop has thirty."""
    def read_stack_pointer(generator, operation):
        # type: (Any, Any) -> str
        return "{ char here; %s = (Signed)&here; }" % generator.expr(operation.result)

    add(FunctionCodeGenerator, "OP_STACK_CURRENT", read_stack_pointer)


@change
def record_tracebacks_by_name():
    # type: () -> None
    """A record for each place takes a megabyte that every machine must relocate.
    `interpreter/process/tracebacks.c` prints the names."""
    def record(generator, exception_type):
        # type: (Any, str) -> str
        return '{ PYPYDTSTORE((struct pypydtpos_s *)"%s", %s); }' % (
            generator.getdebugfunctionname(), exception_type)

    @replaces(FunctionCodeGenerator)
    def OP_DEBUG_RECORD_TRACEBACK(generator, operation):
        # type: (Any, Any) -> str
        return record(generator, "NULL")

    @replaces(FunctionCodeGenerator)
    def OP_DEBUG_CATCH_EXCEPTION(generator, operation):
        # type: (Any, Any) -> str
        caught = generator.expr(operation.args[0])
        return "%s if (%s) pypy_debug_catch_fatal_exception();" % (
            record(generator, caught),
            " || ".join("%s == %s" % (caught, generator.expr(fatal))
                        for fatal in operation.args[1:]))


@change
def clear_short_arrays_inline():
    # type: () -> None
    """`memset` takes a call, and its masked stores make the loads that follow them wait."""
    def clear(generator, operation):
        # type: (Any, Any) -> str
        return """{ char *start = (char *)%s; Signed size = %s;
            if (size >= 16 && size <= 256) {
                for (Signed done = 0; done < size - 16; done += 16) {
                    memset(start + done, 0, 16);
                    __asm__("" : "+r"(done));
                }
                memset(start + size - 16, 0, 16);
            } else if (size == 8) memset(start, 0, 8);
            else memset(start, 0, size); }""" % tuple(map(generator.expr, operation.args))

    add(FunctionCodeGenerator, "OP_RAW_MEMCLEAR", clear)


def _copy_from_both_ends(half):
    # type: (int) -> str
    """For `half` bytes and up to twice as many."""
    return """{ char head[%(half)d], tail[%(half)d];
        memcpy(head, from, %(half)d); memcpy(tail, from + size - %(half)d, %(half)d);
        memcpy(to, head, %(half)d); memcpy(to + size - %(half)d, tail, %(half)d); }""" % {
        "half": half}


@change
def copy_short_blocks_inline():
    # type: () -> None
    """The same for `memcpy`, by which the collector moves each object and strings are joined."""
    cases = "".join("else if (size >= %d) %s " % (half, _copy_from_both_ends(half))
                    for half in (48, 32, 16, 8, 4, 2, 1))

    def copy(generator, operation):
        # type: (Any, Any) -> str
        source, target, size = map(generator.expr, operation.args)
        return """{ char *from = (char *)%s, *to = (char *)%s; Signed size = %s;
            if (size > 96) memcpy(to, from, size); %s}""" % (source, target, size, cases)

    add(FunctionCodeGenerator, "OP_RAW_MEMCOPY", copy)


@change_if(IS_RPYTHON_0_2_1)  # a checkout writes every large switch like this
def dispatch_by_computed_goto():
    # type: () -> None
    """A switch has one indirect jump. With one after each instruction, they are better predicted.
    `link.mk` lets the C compiler make those copies."""
    write_block = original(FunctionCodeGenerator, "gen_block")

    @replaces(FunctionCodeGenerator)
    def gen_block(generator, block):
        # type: (Any, Any) -> Iterator[str]
        function = getattr(generator.graph, "func", None)
        if not hasattr(function, "_is_instruction_loop_") or len(block.exits) < len(FORMS):
            return write_block(generator, block)  # type: ignore
        return _write_dispatch(generator, block)


def _write_dispatch(generator, block):
    # type: (Any, Any) -> Iterator[str]
    generator._current_block = block
    if block not in generator.inlinable_blocks:
        yield "block%d:" % generator.blocknum[block]
    for operation in block.operations:
        for line in generator.gen_op(operation):
            yield line
    cases = [link.exitcase for link in block.exits]
    yield "{ static const void *const targets[] = {%s};" % ", ".join(
        "&&opcode_%s" % (opcode if opcode in cases else "default")
        for opcode in range(FORM_LIMIT))
    yield "goto *targets[%s]; }" % generator.expr(block.exitswitch)
    for link in block.exits:
        yield "opcode_%s: ;" % link.exitcase
        for line in generator.gen_link(link):
            yield line
