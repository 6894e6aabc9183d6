"""Writes out the operations of a compiled trace. This is part of the JIT: see `callbacks.py`."""
from typing import Any, List

from rpython.jit.metainterp.history import ConstFloat, ConstInt, ConstPtr, JitCellToken, TargetToken
from rpython.jit.metainterp.resoperation import ResOperation, rop
from rpython.rlib.objectmodel import compute_unique_id
from rpython.rtyper.annlowlevel import llstr
from rpython.rtyper.lltypesystem import llmemory, lltype

from jit.reporting import events
from jit.reporting.constants import describe_class, describe_constant, describe_float

Operation = Any


def with_loads(operations, loads):
    # type: (List[Operation], List[str]) -> List[Operation]
    """A copy, with a `jit_debug` for each load. `loads` has an item for each traced merge point.

    The optimizer keeps every merge point. Each stretch from a loop's label is a tail of the trace.
    """
    merged = []
    step = len(loads)
    for i in range(len(operations) - 1, -1, -1):
        operation = operations[i]
        merged.append(operation)
        if operation.getopnum() == rop.LABEL and not _is_join(operation):
            step = len(loads)
        elif operation.getopnum() == rop.DEBUG_MERGE_POINT and step > 0:
            step -= 1
            lines = loads[step].split("\n")
            lines.reverse()
            for line in lines:
                if line:
                    text = lltype.cast_opaque_ptr(llmemory.GCREF, llstr(line))
                    merged.append(ResOperation(rop.JIT_DEBUG, [ConstPtr(text)]))
    merged.reverse()
    return merged


def closes_by_join(info):
    # type: (Any) -> bool
    """A loop with joins is no loop to RPython, but a trace from its head to a label of its own."""
    last = info.operations[-1]
    return last.getopnum() == rop.JUMP and _is_join(last) and info.greenkey[0].getint() != 0


def _is_join(label_or_jump):
    # type: (Operation) -> bool
    target = label_or_jump.getdescr()
    return isinstance(target, TargetToken) and target.targeting_jitcell_token is None


def report(logger, operations):
    # type: (Any, List[Operation]) -> None
    printer = logger._make_log_operations(None)
    count = 0
    for operation in operations:
        number = operation.getopnum()
        if number == rop.DEBUG_MERGE_POINT:
            driver = logger.metainterp_sd.jitdrivers_sd[operation.getarg(0).getint()]
            report_place(driver, operation.getarg(1).getint(), operation.getarglist()[3:])
        elif number == rop.JIT_DEBUG:
            events.add_line(operation.getarg(0)._get_str())
        elif number != rop.ENTER_PORTAL_FRAME and number != rop.LEAVE_PORTAL_FRAME:
            events.add_line(_describe(printer, operation))
            count += 1
    events.end_trace(count)


def report_place(driver, depth, greens):
    # type: (Any, int, List[Any]) -> None
    position = 0
    code = lltype.nullptr(llmemory.GCREF.TO)
    if driver.jitdriver.name == "lua":
        position = greens[0].getint()
        code = greens[1].getref_base()
    events.enter_instruction(depth, driver.warmstate.get_location_str(greens), position, code)


def _describe(printer, operation):
    # type: (Any, Operation) -> str
    arguments = []
    for i in range(operation.numargs()):
        argument = operation.getarg(i)
        if isinstance(argument, ConstPtr):
            arguments.append(describe_constant(argument.getref_base()))
        elif isinstance(argument, ConstFloat):
            arguments.append(describe_float(argument.getfloat()))
        elif isinstance(argument, ConstInt) and i == 1 and _tests_class(operation.getopnum()):
            arguments.append(describe_class(argument.getint()))
        else:
            arguments.append(printer.repr_of_arg(argument))
    line = "%s(%s)%s" % (operation.getopname(), ", ".join(arguments), _comment(operation))
    return line if operation.type == "v" else "%s = %s" % (printer.repr_of_arg(operation), line)


def _tests_class(number):
    # type: (int) -> bool
    return (number == rop.GUARD_CLASS or number == rop.GUARD_NONNULL_CLASS or
            number == rop.GUARD_SUBCLASS)


def _comment(operation):
    # type: (Operation) -> str
    descriptor = operation.getdescr()
    number = operation.getopnum()
    if descriptor is None or number == rop.FINISH:
        return ""
    if operation.is_guard():
        return " -- exit " + events.name_exit(compute_unique_id(descriptor), operation.getopname())
    if number == rop.LABEL:
        return " -- %s%s" % (events.name_label(compute_unique_id(descriptor)),
                             " join" if _is_join(operation) else "")
    if number == rop.JUMP:
        return " -- " + events.find_label(compute_unique_id(descriptor))
    if number == rop.NEW_WITH_VTABLE:
        return " -- " + describe_class(descriptor.get_vtable())
    if isinstance(descriptor, JitCellToken):
        return " -- " + events.find_trace(descriptor.number)
    return events.name_descriptor(descriptor.repr_of_descr())
