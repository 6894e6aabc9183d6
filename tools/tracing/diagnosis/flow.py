"""How tables flow from one load to the next, and so which of them are the program's input.

Input is what is written, or is new at each call, or comes from the list that the program works
through. The rest is *steady*: a few tables, one that is reloaded now and then, those that a load
meets again and again, and all that these hold, even where the input chooses among them.
"""

from typing import Callable, Dict, Hashable, Iterable, Iterator, List, Optional, Set

from ..findings import Finding
from ..model import Log, Sighting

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
# A load whose tables are neither this steady nor this much input is in code that both share.
CLEAR_SHARE = 0.75
# Enough for the share of steady tables to settle in a recursion.
ROUNDS = 30
# After the warm-up, the interpreter may see each reloaded table only this often.
MIN_READS_PER_RELOAD = 5
# A load that runs more often than this in one call of its function is in a loop.
MAX_READS_PER_CALL = 1.5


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
        self._by_site = {(each.place, each.pc, each.expression, each.is_frozen): each
                         for each in sorted(log.sightings.values(), key=lambda each: each.reads)}
        self._sources = {each: self._main(each.sources) for each in log.sightings.values()}
        self._siblings = _grouped(log.sightings.values(), self._table_key)
        self._consumers: Dict[Sighting, List[Sighting]] = {}
        for each in self._hot:
            for source in self._sources[each]:
                self._consumers.setdefault(source, []).append(each)
        self._walks = [each for each in self._hot if each.loop]
        self._drivers = {each for each in self._walks if self._is_driver(each)}
        self._namesakes = _grouped(log.sightings.values(), self._variable_key)
        self._reloaded = {each for each in log.sightings.values() if self._is_reloaded(each)}
        self._differing: Set[Sighting] = set()
        self._picking: Set[Sighting] = set()
        self._settle()
        self._drivers.update([each for each in self._hot if self._picks_from_inputs(each)])
        self._driven = {each for driver in self._drivers for each in self._siblings[driver]}
        self._steady_shares = self._share_out()

    def at(self, load: Finding, is_frozen: bool) -> Optional[Sighting]:
        """Two functions on one line may have loads at the same `pc`."""
        return self._by_site.get((load.place, load.pc, load.own_expression, is_frozen))

    def sources(self, sighting: Sighting) -> List[Sighting]:
        """The hot loads that gave it its tables, the most frequent first."""
        return self._sources[sighting]

    def steps(self, sighting: Sighting) -> List[Sighting]:
        """With the other loads that take the steps of the same loop."""
        return self._steps[sighting]

    def siblings(self, sighting: Sighting) -> List[Sighting]:
        """With the other loads that seem to read the same variable or field, the hot ones first."""
        return sorted(self._siblings[sighting], key=lambda each: each not in self._hot)

    def namesakes(self, sighting: Sighting) -> List[Sighting]:
        """With the loads in other functions that read an upvalue, global or field of its name."""
        return self._namesakes[sighting]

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
        return (not sighting.written and not self.drives(sighting) and
                self._steady_shares[sighting] >= CLEAR_SHARE)

    def is_mixed(self, sighting: Sighting) -> bool:
        """Whether it reads both input and steady tables, as a helper for any list does."""
        return 1 - CLEAR_SHARE < self._steady_shares[sighting] < CLEAR_SHARE

    def reloads(self, sighting: Sighting) -> int:
        """How often the variable that holds its table has been given another."""
        if sighting not in self._reloaded:
            return 0
        return max(each.changes for each in self._namesakes[sighting])

    def is_in_walk(self, sighting: Sighting) -> bool:
        """Whether a loop or a recursion goes through the data that it reads."""
        chosen = [sighting, *(each for each in self.above(sighting) if self.differs(each))]
        return any(each.loop or _repeats(each) and not each.keys
                   for each in [*chosen, *self.beneath(sighting)])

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
        """Where a chain of loads begins that all pass the test. A recursion makes it a circle,
        which a rarer source may lead into."""
        def upwards(each: Sighting) -> List[Sighting]:
            return [source for source in self.sources(each) if follows(source)]

        chain = [sighting, *_reachable(sighting, upwards)]
        entries = [source for each in chain for source in self._main(each.sources, min_share=0)
                   if follows(source) and not upwards(source)]
        ends = [each for each in chain if self.drives(each)] or [
            each for each in chain if not upwards(each)] or entries
        if ends:
            return ends[0]
        circle = [each for each in chain
                  if any(each in upwards(other) for other in [each, *_reachable(each, upwards)])]
        return min(circle, key=lambda each: (not each.loop, each.place, each.pc))

    def _main(self, tallies: Dict[int, int], min_share: float = MIN_SOURCE_SHARE) -> List[Sighting]:
        hot = {self._log.sightings[number]: count for number, count in tallies.items()
               if self._log.sightings.get(number) in self._hot}
        least = min_share * sum(hot.values())
        return [source for source in sorted(hot, key=lambda source: -hot[source])
                if hot[source] >= least]

    def _table_key(self, sighting: Sighting) -> Hashable:
        sources = self.sources(sighting)
        if sources and sources[0].key == "constant":
            return sources[0].expression, sources[0].place.file, sighting.state, sighting.tables > 1
        if sighting.kind == "upvalue" and 1 < sighting.tables <= FEW_TABLES:
            return self._variable_key(sighting)
        if sighting.kind in ("local", "upvalue") and not sighting.name.startswith("("):
            is_one = sighting.tables == 1
            return (sighting.place.file, sighting.name, sighting.state,
                    (sighting.pairs, is_one) if is_one else sighting.function)
        return self.steps(sighting)[0]

    def _variable_key(self, sighting: Sighting) -> Hashable:
        if sighting.kind in ("upvalue", "global", "field"):
            return sighting.place.file, sighting.name, sighting.is_frozen
        return sighting

    def _is_reloaded(self, sighting: Sighting) -> bool:
        """A request may last for many reads of one load too, but not for those of all."""
        sources = self.sources(sighting)
        is_held = all(each.key == "constant" and each.tables == 1 for each in sources) and (
            bool(sources) or sighting.kind == "upvalue")
        if is_held and sighting.is_frozen:
            return sighting.tables > 1 and (
                sighting.changes < sighting.tables or
                sighting.tables >= MANY_TABLES and sighting.returns < sighting.changes)
        namesakes = [each for each in self._namesakes[sighting] if each in self._hot]
        return is_held and sighting.tables > FEW_TABLES and bool(namesakes) and all(
            each.changes < each.tables < min(each.reads / MIN_READS_PER_RELOAD, MANY_TABLES)
            for each in namesakes)

    def _picks_from_inputs(self, sighting: Sighting) -> bool:
        """Whether it takes one table for each call from a list, by a number that no input gave."""
        return (self.picks(sighting) and not self.differs(sighting) and not sighting.is_frozen and
                sighting.key == "computed" and not sighting.keys and not _repeats(sighting) and
                sighting in self._consumers and
                not any(source.tables > 1 for source in self.sources(sighting)) and
                not any(self.differs(each) and each.place == sighting.place and
                        each.pc < sighting.pc for each in self._hot))

    def _share_out(self) -> Dict[Sighting, float]:
        """How many of each load's tables are steady, from the same of the loads that gave them."""
        shares = {each: float(not self.differs(each)) for each in self._log.sightings.values()}
        differing = [each for each in shares if self.differs(each)]
        for _ in range(ROUNDS):
            for each in differing:
                shares[each] = self._steady_share(each, shares)
        return shares

    def _steady_share(self, sighting: Sighting, shares: Dict[Sighting, float]) -> float:
        if self._is_shared_by_many(sighting):
            return 1
        steady = known = 0.0
        for number, count in sighting.sources.items():
            source = self._log.sightings.get(number)
            if source is not None and (self.drives(source) or not source.written):
                steady += 0 if self.drives(source) else count * shares[source]
                known += count
        # The others are new, or came from a variable, a written table or a load in compiled code.
        others = sighting.reads - known
        if _recurs(sighting) and self.sources(sighting):
            return (steady + others) / max(sighting.reads, 1)
        return steady / max(sighting.reads if others > known else known, 1)

    def _is_driver(self, walk: Sighting) -> bool:
        if not self.is_begun_often(walk):
            return walk.tables == 1 and walk.calls < MIN_HOT_RUNS and not any(
                _encloses(other, walk) and other.pairs > walk.pairs for other in self._walks)
        if (self._is_often(walk, walk.calls) or walk.is_frozen or walk.missed_by or walk.copy_of or
                any(source.is_frozen for source in self.sources(walk)) or
                any(_encloses(other, walk) for other in self._walks)):
            return False
        # The outermost walk is over the rules themselves only if there are no others.
        own = {each for step in self.steps(walk) for each in [step, *self.beneath(step)]}
        return any(map(self._is_shared_by_many, own)) or any(
            self.is_begun_often(each) if each.loop else
            each.is_frozen and self._is_often(each, each.reads)
            for each in self._hot if each not in own)

    def _is_shared_by_many(self, sighting: Sighting) -> bool:
        """Whether a field of many tables leads to a few, as that of each order to its customer."""
        sources = self.sources(sighting)
        return FEW_TABLES < sighting.tables < MANY_TABLES / 4 and _recurs(sighting) and bool(
            sources) and all(each.tables >= MANY_TABLES and each.key == "constant" and
                             not _recurs(each) for each in sources)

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
        if sighting in self._reloaded:
            return False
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
        return not (source.written or self.differs(source)) and 0 < source.keys <= FEW_KEYS


def _recurs(sighting: Sighting) -> bool:
    """Whether the same tables come back again and again, as those of a tree or of closures do."""
    return 2 * sighting.returns > sighting.reads and sighting.changes > FEW_TABLES * sighting.tables


def _repeats(sighting: Sighting) -> bool:
    return sighting.calls >= MIN_HOT_RUNS and sighting.reads > MAX_READS_PER_CALL * sighting.calls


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
