"""frostlua's tracer and back end: RPython's, with the mixins of the `jit_*` folders."""
from rpython.jit.backend.x86 import runner
from rpython.jit.metainterp import pyjitpl
from rpython.rlib.objectmodel import import_from_mixin

from toolchain.changes import IS_RPYTHON_0_2_1, change, change_if, replace_by_subclass
from toolchain.jit_features import (
    admission, calling, code_quality, joins, keeping, late_tokens, machine_code, paths, polling,
    private_objects, profiling, registers, reporting)
from toolchain.jit_repairs import reached_frames, tracer
from toolchain.jit_speed import constants, encoding, memory, spare_frames


class Tracer(pyjitpl.MetaInterp):
    """Records one trace."""
    import_from_mixin(admission.PaceTraces)
    import_from_mixin(code_quality.ForgetReturnedFrames)
    import_from_mixin(joins.CountGuards)
    import_from_mixin(paths.AnnounceTraces)
    import_from_mixin(private_objects.RememberAcrossCalls)
    import_from_mixin(private_objects.RememberNils)
    import_from_mixin(private_objects.RememberIntegers)
    import_from_mixin(reporting.WatchTracing)
    import_from_mixin(reached_frames.KeepOneFrameWatched)
    import_from_mixin(spare_frames.ReuseFrames)
    if IS_RPYTHON_0_2_1:
        import_from_mixin(encoding.LeaveOutInliningMarks)


class TracerFrame(pyjitpl.MIFrame):
    """A call of an RPython function that the tracer is in."""
    import_from_mixin(joins.JoinBeforeInstructions)
    import_from_mixin(keeping.KeepOwnersAlive)
    import_from_mixin(late_tokens.TakeTokensLate)
    import_from_mixin(polling.RecordPollsAsPassed)
    import_from_mixin(reporting.WatchLocations)
    import_from_mixin(tracer.TolerateFilledCaches)
    import_from_mixin(spare_frames.LinkSpareFrames)
    if IS_RPYTHON_0_2_1:
        import_from_mixin(code_quality.BranchOnComparisonsDirectly)
        import_from_mixin(constants.FoldIntegersAtOnce)
        import_from_mixin(constants.CallWithoutRecording)
        import_from_mixin(memory.RecordAssumptionsOnce)
        import_from_mixin(encoding.WriteOnlyTheChangedRegister)
        import_from_mixin(spare_frames.KeepConstantsInFrames)


class Backend(runner.Assembler386):
    """Writes x86-64 machine code."""
    import_from_mixin(machine_code.JumpToLabelsDirectly)
    import_from_mixin(profiling.MarkRunningCode)
    import_from_mixin(profiling.MapMachineCode)
    import_from_mixin(registers.RotateThroughTheScratchRegister)
    import_from_mixin(machine_code.LeaveOutVmprof)
    if IS_RPYTHON_0_2_1:
        import_from_mixin(calling.SaveRegistersOnlyForC)
        import_from_mixin(calling.ClearFramesInPairs)


@change
def use_own_tracer():
    # type: () -> None
    """RPython looks both classes up by their names."""
    replace_by_subclass(pyjitpl, Tracer)
    replace_by_subclass(pyjitpl, TracerFrame)


@change_if(machine_code.IS_X86_64)
def use_own_backend():
    # type: () -> None
    """Other processors get RPython's own."""
    replace_by_subclass(runner, Backend)
