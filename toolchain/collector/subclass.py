"""frostlua's collector: RPython's, with the mixins of this folder."""
from rpython.memory.gc import incminimark
from rpython.rlib.objectmodel import import_from_mixin

from toolchain.changes import IS_RPYTHON_0_2_1, change, replace_by_subclass
from toolchain.collector import (
    allowance, barriers, finalization, immortals, increments, limit, marking, nursery, prefetching,
    repairs, sizing, steering, string_census, weak_tables)


class Collector(incminimark.IncrementalMiniMarkGC):
    import_from_mixin(allowance.ChargeForTheNursery)
    import_from_mixin(allowance.ChargeForLargeObjects)
    import_from_mixin(barriers.KeepCopiedItems)
    import_from_mixin(barriers.MarkOnlyWrittenCards)
    import_from_mixin(finalization.FinalizeInOneCycle)
    import_from_mixin(finalization.FinalizeTheYoung)
    import_from_mixin(immortals.SpareImmortals)
    import_from_mixin(immortals.KeepWeakReferencesToLeaves)
    import_from_mixin(increments.CountRounds)
    import_from_mixin(limit.FollowTheSystem)
    import_from_mixin(marking.MarkWithoutCalls)
    import_from_mixin(nursery.KeepSpareRoom)
    import_from_mixin(prefetching.PrefetchBeforeUse)
    import_from_mixin(repairs.FillShadowsForC)
    import_from_mixin(sizing.SizeTheSpaces)
    import_from_mixin(sizing.FadeCountsAtOnePace)
    import_from_mixin(steering.TakeRequests)
    import_from_mixin(steering.CountMinorCollections)
    import_from_mixin(steering.StartCyclesAndKeepTheLimit)
    import_from_mixin(steering.BoundTheSteps)
    import_from_mixin(string_census.CountStringsBeforeSweeping)
    import_from_mixin(weak_tables.SetWeakTablesAside)
    if IS_RPYTHON_0_2_1:
        import_from_mixin(repairs.PinNothingWithAShadow)


@change
def use_own_collector():
    # type: () -> None
    """RPython looks the class up by its name."""
    replace_by_subclass(incminimark, Collector)
