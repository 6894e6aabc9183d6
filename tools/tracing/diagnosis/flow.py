"""How tables flow from one load to the next, and so which of them are the program's input.

Input is what is written, or differs at each call. The rest is *steady*: a few tables, or those
that steady ones give to a constant key, or to a loop that walks them again and again.
"""

from typing import Callable, Dict, Hashable, Iterable, Iterator, List, Optional, Set

from ..model import Log, Place, Sighting

# The JIT makes this many tables, or keys, constants at one load.
FEW_TABLES = 3
FEW_KEYS = 8
# A load that the interpreter ran less often only sets the program up.
MIN_HOT_READS = 20
# A function or a loop that ran less often is the program's driver, and not part of its hot code.
MIN_HOT_RUNS = 200
MIN_SOURCE_SHARE = 0.1
# The survey stops counting tables here.
MANY_TABLES = 256


class Flow:
    def __init__(self, log: Log) -> None:
        self._log = log
        # The survey sees only the few runs before a residual takes over, and none of that.
        in_residuals = {(load.place, load.pc) for each in log.residuals for load in each.loads}
        self._specialized = {each for each in log.sightings.values()
                             if (each.place, each.pc) in in_residuals}
        self._steps = _grouped(log.sightings.values(), lambda each: (
            (each.loop, each.function, each.is_frozen) if each.loop else each))
        # The first step of a loop is an instruction of its own, which runs only once a pass.
        self._hot = dict.fromkeys(each for each in log.sightings.values() if any(
            step.reads >= MIN_HOT_READS or step in self._specialized for step in self.steps(each)))
        self._by_site = {(each.place, each.pc, each.is_frozen): each for each in sorted(
            log.sightings.values(), key=lambda each: each.reads)}
        self._sources = {each: self._main(each.sources) for each in log.sightings.values()}
        self._siblings = _grouped(log.sightings.values(), self._table_key)
        self._consumers: Dict[Sighting, List[Sighting]] = {}
        for each in self._hot:
            for source in self._sources[each]:
                self._consumers.setdefault(source, []).append(each)
        self._walks = [each for each in self._hot if each.loop]
        self._drivers = {each for each in self._walks if self._is_driver(each)}
        self._driven = {each for driver in self._drivers for each in self._siblings[driver]}
        self._differing: Set[Sighting] = set()
        self._picking: Set[Sighting] = set()
        self._settle()

    def at(self, place: Place, pc: int, is_frozen: bool) -> Optional[Sighting]:
        return self._by_site.get((place, pc, is_frozen))

    def sources(self, sighting: Sighting) -> List[Sighting]:
        """The hot loads that gave it its tables, the most frequent first."""
        return self._sources[sighting]

    def steps(self, sighting: Sighting) -> List[Sighting]:
        """With the other loads that take the steps of the same loop."""
        return self._steps[sighting]

    def siblings(self, sighting: Sighting) -> List[Sighting]:
        """With the other loads that seem to read the same variable or field, the hot ones first."""
        return sorted(self._siblings[sighting], key=lambda each: each not in self._hot)

    def key_sources(self, sighting: Sighting) -> List[Sighting]:
        return self._main(sighting.key_sources)

    def differs(self, sighting: Sighting) -> bool:
        """Whether it depends on the input which table the load reads."""
        return sighting in self._differing

    def picks(self, sighting: Sighting) -> bool:
        """Whether it depends on the input which item the load reads."""
        return sighting in self._picking

    def drives(self, sighting: Sighting) -> bool:
        """Whether its table is the list of inputs that the program works through."""
        return sighting in self._driven

    def is_steady(self, sighting: Sighting) -> bool:
        return not (sighting.written or self.differs(sighting) or self.drives(sighting))

    def is_begun_often(self, walk: Sighting) -> bool:
        assert walk.loop
        return self._is_often(walk, walk.loop.passes)

    def _is_often(self, sighting: Sighting, runs: int) -> bool:
        return runs >= MIN_HOT_RUNS or sighting in self._specialized

    def never_returns(self, sighting: Sighting) -> bool:
        """Whether each table serves for a while, and is then replaced for good."""
        return any(each.changes < each.tables < each.reads / MIN_HOT_READS
                   for each in self.steps(sighting))

    def above(self, sighting: Sighting) -> Iterator[Sighting]:
        return _reachable(sighting, self.sources)

    def beneath(self, sighting: Sighting) -> Iterator[Sighting]:
        return _reachable(sighting, lambda each: self._consumers.get(each, []))

    def topmost(self, sighting: Sighting, follows: Callable[[Sighting], bool]) -> Sighting:
        """Where a chain of loads begins that all pass the test. A recursion makes it a circle."""
        def upwards(each: Sighting) -> List[Sighting]:
            return [source for source in self.sources(each) if follows(source)]

        chain = [sighting, *_reachable(sighting, upwards)]
        ends = [each for each in chain if self.drives(each)] or [
            each for each in chain if not upwards(each)]
        return (ends or sorted(chain, key=lambda each: (not each.loop, each.place, each.pc)))[0]

    def _main(self, tallies: Dict[int, int]) -> List[Sighting]:
        hot = {self._log.sightings[number]: count for number, count in tallies.items()
               if self._log.sightings.get(number) in self._hot}
        least = MIN_SOURCE_SHARE * sum(hot.values())
        return [source for source in sorted(hot, key=lambda source: -hot[source])
                if hot[source] >= least]

    def _table_key(self, sighting: Sighting) -> Hashable:
        sources = self.sources(sighting)
        if sources and sources[0].key == "constant":
            return sources[0].expression, sources[0].place.file, sighting.state, sighting.tables > 1
        if sighting.kind in ("local", "upvalue") and not sighting.name.startswith("("):
            is_one = sighting.tables == 1
            return (sighting.place.file, sighting.name, sighting.state,
                    (sighting.pairs, is_one) if is_one else sighting.function)
        return self.steps(sighting)[0]

    def _is_driver(self, walk: Sighting) -> bool:
        if not self.is_begun_often(walk):
            return walk.tables == 1 and walk.calls < MIN_HOT_RUNS
        if (self._is_often(walk, walk.calls) or walk.is_frozen or walk.missed_by or walk.copy_of or
                any(source.is_frozen for source in self.sources(walk)) or
                any(_encloses(other, walk) for other in self._walks)):
            return False
        # The outermost walk is over the rules themselves only if there are no others.
        own = {each for step in self.steps(walk) for each in [step, *self.beneath(step)]}
        return any(self.is_begun_often(each) if each.loop else
                   each.is_frozen and self._is_often(each, each.reads)
                   for each in self._hot if each not in own)

    def _settle(self) -> None:
        pending = list(self._log.sightings.values())
        while pending:
            known = len(self._differing) + len(self._picking)
            self._picking.update([each for each in pending if self._finds_pick(each)])
            self._differing.update([each for each in pending if self._finds_difference(each)])
            if len(self._differing) + len(self._picking) == known:
                break
            pending = [each for each in pending if not (self.picks(each) and self.differs(each))]

    def _finds_pick(self, sighting: Sighting) -> bool:
        if sighting.key != "computed":
            return sighting in self._drivers
        sources = self.key_sources(sighting)
        if sighting.keys == 1:
            return False
        return not sources or any(self._gives_input(source) for source in sources)

    def _gives_input(self, source: Sighting) -> bool:
        return bool(source.written) or self.differs(source) or self.picks(source)

    def _finds_difference(self, sighting: Sighting) -> bool:
        sources = self.sources(sighting)
        if sighting.tables > FEW_TABLES:
            if sighting.missed_by or sighting.kind == "upvalue" and _recurs(sighting):
                return False
            return 2 * sum(sighting.sources.values()) < sighting.reads or not sources or any(
                self._gives_input(source) and not self._dispatches(source) for source in sources)
        # A loop over many rules is compiled before it has seen more than its first inputs.
        return any(self.picks(source) and source.loop is not None or
                   sighting.changes < MIN_HOT_READS and (
                       self.picks(source) or self.differs(source) and source.tables <= FEW_TABLES)
                   for source in sources)

    def _dispatches(self, source: Sighting) -> bool:
        """Each of a few names gets code of its own, in which its table is a constant."""
        return self.is_steady(source) and 0 < source.keys <= FEW_KEYS


def _recurs(sighting: Sighting) -> bool:
    """Whether the same tables come back again and again, as those of lasting closures do."""
    return sighting.tables < MANY_TABLES and sighting.changes > FEW_TABLES * sighting.tables


def _grouped(sightings: Iterable[Sighting],
             key: Callable[[Sighting], Hashable]) -> Dict[Sighting, List[Sighting]]:
    groups: Dict[Hashable, List[Sighting]] = {}
    for each in sightings:
        groups.setdefault(key(each), []).append(each)
    return {each: group for group in groups.values() for each in group}


def _encloses(outer: Sighting, inner: Sighting) -> bool:
    return (outer.loop is not None and inner.loop is not None and
            (outer.place.file, outer.function) == (inner.place.file, inner.function) and
            outer.loop.start < inner.loop.start < outer.loop.end)


def _reachable(start: Sighting, steps: Callable[[Sighting], List[Sighting]]) -> Iterator[Sighting]:
    """The nearest first, without `start`."""
    queue, seen = [start], {start}
    for each in queue:
        for following in steps(each):
            if following not in seen:
                seen.add(following)
                queue.append(following)
                yield following
