"""A trace as machine code."""
from rpython.jit.backend.detect_cpu import getcpuclass
from rpython.jit.backend.llsupport.gc import GcLLDescr_boehm
from rpython.jit.metainterp.history import BasicFailDescr, BasicFinalDescr, JitCellToken
from rpython.jit.tool.oparser import parse

from tests.changes.identities import meaning

CHANGES = ["jit_features.machine_code", "jit_features.registers"]
_cpus = []


def _new_cpu():
    """Untranslated, RPython would link Boehm's collector. These traces allocate nothing."""
    GcLLDescr_boehm.configure_boehm_once = classmethod(lambda cls: None)
    cpu = getcpuclass()(rtyper=None, stats=None)
    cpu.setup_once()
    return cpu


def prepare(steps):
    """A function from arguments to the outcome, or None if the trace needs more than a back end."""
    if any(name in meaning.CALLS or name == "guard_value" and operands[0][0] == "f"
           for _, name, operands in steps):
        return None
    if not _cpus:
        _cpus.append(_new_cpu())
    cpu, token, results = _cpus[0], JitCellToken(), meaning.results_of(steps)
    # A comparison that only its guard reads stays in the flags.
    tested = {operands[0]: int(name == "guard_true") for _, name, operands in steps
              if name in ("guard_true", "guard_false")}
    kept = [name for name in results if name not in tested]
    loop = parse(meaning.text_of(steps, "i99 = same_as_i(0)\nguard_true(i99) [%s]\nfinish()"
                                 % ", ".join(kept)))
    for operation in loop.operations:
        if operation.is_guard():
            operation.setdescr(BasicFailDescr())
    loop.operations[-1].setdescr(BasicFinalDescr())
    end = loop.operations[-2].getdescr()
    cpu.compile_loop(loop.inputargs, loop.operations, token)

    def outcome(values):
        frame = cpu.execute_token(token, *values)
        if cpu.get_latest_descr(frame) is not end:
            return None
        read = {"i": cpu.get_int_value, "f": cpu.get_float_value}
        return [tested[name] if name in tested
                else meaning.exactly(read[name[0]](frame, kept.index(name))) for name in results]
    return outcome
