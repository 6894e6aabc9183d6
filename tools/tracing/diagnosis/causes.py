"""Traces each load that did not fold back to the first one that it follows from."""

from dataclasses import dataclass, field
from typing import Dict, List, NamedTuple, Optional, Set, Tuple

from ..findings import Finding, final_findings
from ..model import Anchor, Log, Place, Sighting
from ..outcomes import OF_FROZEN_TABLES, OUTCOMES
from ..wording import counted, percent
from . import kinds
from .flow import FEW_TABLES, Flow
from .kinds import Kind
from .weights import load_weights, share_in_c

_Instruction = Tuple[Place, int]


class _Origin(NamedTuple):
    kind: str
    place: Place
    summary: str
    remedy: str


@dataclass(eq=False)
class Cause:
    kind: str
    place: Place
    summary: str
    remedy: str  # empty where nothing would help
    loads: Dict[Finding, float] = field(default_factory=dict)

    @property
    def share(self) -> float:
        return sum(self.loads.values())


class Diagnosis:
    """`causes` has the heaviest first."""

    def __init__(self, log: Log) -> None:
        self._log = log
        self._flow = Flow(log)
        final = final_findings(log)
        weights = load_weights(log)
        self._weights = {**{each: 0.0 for each in final if not each.outcome.folded}, **weights}
        self._unfolded: Set[_Instruction] = {
            (each.place, each.pc) for each in self._weights if not each.is_inherited}
        self._folded_in_the_end = {each.site for each in final if each.outcome.folded}
        loads = [*(load for trace in log.traces for load in trace.loads),
                 *(load for residual in log.residuals for load in residual.loads)]
        self._outcomes = {(load.place, load.pc, load.outcome) for load in loads}
        self._folded_by_residuals = {(load.place, load.pc) for residual in log.residuals
                                     for load in residual.loads if load.outcome == "folded"}
        self._causes: Dict[_Origin, Cause] = {}
        self._by_finding: Dict[Finding, Cause] = {}
        for finding, weight in self._weights.items():
            self.cause_of(finding).loads[finding] = weight
        self.pattern_share = self._add_matching()
        self.causes: List[Cause] = sorted(
            self._causes.values(), key=lambda cause: (-cause.share, not cause.remedy, cause.place))

    def cause_of(self, finding: Finding) -> Cause:
        """For a load that did not fold."""
        if finding not in self._by_finding:
            origin = self._origin(finding)
            self._by_finding[finding] = self._causes.setdefault(origin, Cause(*origin))
        return self._by_finding[finding]

    def remedy_for(self, finding: Finding) -> str:
        return "" if finding.outcome.folded else self.cause_of(finding).remedy

    def _add_matching(self) -> float:
        """Gives the time in patterns to the mutable lists that hold them. Returns their share."""
        by_call: Dict[Place, List[Sighting]] = {}
        for each in self._log.sightings.values():
            if (each.matched_at and each.state == "mutable" and self._flow.is_steady(each) and
                    self._flow.is_in_walk(each)):
                by_call.setdefault(each.matched_at, []).append(each)
        total = 0.0
        for place, sightings in by_call.items():
            busiest = max(sightings, key=lambda each: each.reads)
            finding = Finding(busiest.place, busiest.pc, busiest.expression, OUTCOMES["mutable"])
            if (share := share_in_c(self._log, place)) and (cause := self.cause_of(finding)).remedy:
                cause.loads[finding] = cause.loads.get(finding, 0.0) + share
                cause.summary += kinds.WITH_PATTERNS.format(share=percent(share), call=place)
                total += share
        return total

    def _origin(self, finding: Finding) -> _Origin:
        outcome, load = finding.outcome.name, f"`{finding.expression}` at {finding.place}"
        sighting = self._flow.at(finding, outcome in OF_FROZEN_TABLES)
        if outcome == "weak":
            sighting = sighting or self._flow.at(finding, True)
            if sighting and not self._flow.is_steady(sighting):
                return self._of_input(sighting)
            return _worded(kinds.WEAK, finding.place, table=f"the table of {load}")
        if outcome == "mutable-metatable":
            # One that many objects shared would be watched, so each has its own.
            if sighting and self._flow.differs(sighting):
                return self._of_input(sighting)
            return _worded(kinds.METATABLE, finding.place, load=load)
        if outcome == "discarded":
            return _worded(kinds.DISCARDED, finding.place, load=load)
        if outcome == "mutable" and not self._log.sightings:
            return _worded(kinds.UNSEEN, finding.place, load=load)
        if outcome == "mutable" and sighting:
            return self._of_mutable(sighting, finding.site in self._folded_in_the_end)
        if outcome in OF_FROZEN_TABLES and sighting and not finding.is_inherited:
            return self._of_frozen(sighting, set())
        if outcome in OF_FROZEN_TABLES and finding.is_inherited:
            receiver = self._flow.at(finding, True)
            if receiver and (receiver.place, receiver.pc) in self._unfolded:
                return self._of_frozen(receiver, set())
            receiver = self._flow.at(finding, False)
            if receiver and not self._flow.is_steady(receiver):
                return self._of_input(receiver)
        return _worded(kinds.OTHER, finding.place, load=load, reason=finding.outcome.reason)

    def _of_mutable(self, sighting: Sighting, is_frozen_later: bool = False) -> _Origin:
        flow = self._flow
        if is_frozen_later:
            return _worded(kinds.WARM_UP, sighting.place, load=self._load(sighting))
        if sighting.state == "namespace" and sighting.key == "computed":
            return _worded(kinds.INPUT_KEY, sighting.place, load=self._load(sighting))
        if not flow.is_steady(sighting) or sighting.state == "namespace":
            return self._of_input(sighting)
        if flow.differs(sighting) and not flow.is_in_walk(sighting):
            return _worded(kinds.LOOKED_UP, (chooser := self._chooser(sighting)).place,
                           load=self._load(chooser))
        if flow.picks(sighting) and not (
                any(map(flow.is_steady, flow.beneath(sighting))) or
                not sighting.keys and flow.sources(sighting) and flow.is_in_walk(sighting) or
                any(self._has_outcome(each, "folded") for each in flow.key_sources(sighting))):
            return _worded(kinds.INPUT_KEY, sighting.place, load=self._load(sighting))
        top = flow.topmost(sighting, lambda each: each.state == "mutable" and flow.is_steady(each))
        place, table = self._table(top)
        if top.missed_by:
            return _worded(kinds.IN_CLOSURE, place, table=table, call=top.missed_by)
        if top.copy_of:
            return _worded(kinds.COPIED, place, table=table, call=top.copy_of)
        beneath = [each for sibling in flow.siblings(top) for each in flow.beneath(sibling)]
        for held in beneath:
            # The writes that built it came before the code that uses it.
            if held.written and held.written_at >= top.began or flow.drives(held):
                return _worded(kinds.HOLDS_INPUT, place, table=table, held=self._table(held)[1])
        is_shallow = any(source.is_frozen for source in flow.sources(top))
        if is_shallow:
            return _worded(kinds.SHALLOW, place, table=table)
        if reloads := flow.reloads(top):
            return _worded(kinds.RELOADED, place, table=table, times=counted(reloads, "time"))
        is_chosen = any(each.loop and flow.differs(each) and flow.is_steady(each)
                        for each in beneath)
        return _worded(kinds.MUTABLE_AND_CHOSEN if is_chosen else kinds.MUTABLE, place, table=table)

    def _of_input(self, sighting: Sighting) -> _Origin:
        flow = self._flow
        if flow.is_mixed(sighting):
            top = flow.topmost(sighting, flow.is_mixed)
            return _worded(kinds.MIXED, top.place, load=self._load(top))
        top = sighting
        if flow.differs(sighting):
            top = flow.topmost(sighting, lambda each: not each.is_frozen and (
                flow.differs(each) or flow.picks(each)) and not flow.is_steady(each))
        place, table = self._table(top)
        if top.expression.isidentifier():
            return _worded(kinds.WRITTEN, top.place, table=f"the global {self._load(top)}")
        if flow.picks(top) and top is not sighting or flow.drives(top):
            return _worded(kinds.INPUT_LIST, place, table=table)
        return _worded(kinds.INPUT if flow.differs(top) else kinds.WRITTEN, place, table=table)

    def _of_frozen(self, sighting: Sighting, visited: Set[Sighting]) -> _Origin:
        flow = self._flow
        top = flow.topmost(sighting, lambda each: each.is_frozen and self._is_open(each))
        if reloads := flow.reloads(top):
            if flow.differs(sighting):
                return self._of_choice(sighting)
            place, table = self._table(top)
            return _worded(kinds.FROZEN_RELOADED, place, table=table,
                           times=counted(reloads, "time"))
        if top.tables > 1:
            for holder in flow.sources(top):
                if not holder.is_frozen and flow.is_steady(holder) and not flow.picks(holder):
                    return self._of_mutable(holder)
            if top.loop and top.tables > FEW_TABLES and flow.never_returns(top) and not any(
                    map(flow.picks, flow.sources(top))):
                return _worded(kinds.REPLACED, top.loop.place, loop=top.loop.place)
            if flow.differs(top) and flow.sources(top):
                return self._of_choice(top)
            if top.kind == "upvalue" and not self._has_outcome(top, "not-unrolled"):
                place, table = self._table(top)
                return _worded(kinds.IN_CLOSURES, place, table=table, count=top.tables)
        if top.loop and (top.tables == 1 or self._has_outcome(top, "not-unrolled")):
            return self._of_loop(top)
        if top.key == "computed" and flow.picks(top):
            if top is sighting and not any(flow.beneath(top)):
                return _worded(kinds.INPUT_KEY, top.place, load=self._load(top))
            return self._chosen_by(top)
        for source in flow.key_sources(top):
            if self._is_open(source) and source not in visited:
                return (self._of_frozen(source, visited | {source}) if source.is_frozen
                        else self._of_mutable(source))
        if top.key == "computed" and top.keys == 1 and top.tables == 1:
            return _worded(kinds.FIXED_KEY, top.place, load=self._load(top))
        if (top.place, top.pc, top.expression) in self._folded_in_the_end or top.tables == 1:
            return _worded(kinds.WARM_UP, top.place, load=self._load(top))
        return self._refusal(top) or _worded(kinds.SHARED_CODE, top.place, load=self._load(top))

    def _of_choice(self, sighting: Sighting) -> _Origin:
        return self._chosen_by(self._chooser(sighting))

    def _chooser(self, sighting: Sighting) -> Sighting:
        """A walk down a tree is its own source, and then a key from the input chooses the way."""
        flow = self._flow
        picks = [each for each in [*flow.above(sighting), sighting]
                 if each.is_frozen == sighting.is_frozen and flow.picks(each)]
        holders = [each for each in flow.above(sighting) if not each.is_frozen]
        return (picks or holders or flow.sources(sighting) or [sighting])[0]

    def _chosen_by(self, chooser: Sighting) -> _Origin:
        folds_too = not chooser.loop and any(
            each.tables > 1 and (each.place, each.pc) in self._folded_by_residuals
            for each in self._flow.beneath(chooser))
        return _worded(kinds.CHOSEN_AND_HOT if folds_too else kinds.CHOSEN, chooser.place,
                       load=self._load(chooser))

    def _of_loop(self, walk: Sighting) -> _Origin:
        assert walk.loop
        place, steps = walk.loop.place, self._flow.steps(walk)
        if any((each.place, each.pc, each.expression) in self._folded_in_the_end
               for each in steps if each.pc != walk.loop.start):
            return _worded(kinds.WARM_UP, place, load=f"the loop at {place}")
        pairs = max(each.pairs for each in steps)
        if pairs > self._log.parameters.get("unroll_budget", pairs):
            return _worded(kinds.TOO_LONG_LOOP, place, loop=place, pairs=pairs)
        if refusal := self._refusal(walk):
            return refusal
        if not self._flow.is_begun_often(walk):
            return _worded(kinds.RARE_LOOP, place, loop=place,
                           passes=counted(walk.loop.passes, "time"))
        return _worded(kinds.OWN_LOOP, place, loop=place, pairs=pairs)

    def _refusal(self, sighting: Sighting) -> Optional[_Origin]:
        """The specializer's last word on the load's loop, or else on its function."""
        def is_at(anchor: Anchor, pc: int) -> bool:
            return (anchor.place.file, anchor.function, anchor.pc) == (
                sighting.place.file, sighting.function, pc)

        for pc in [sighting.loop.start, 0] if sighting.loop else [0]:
            for decline in reversed(self._log.declines):
                if is_at(decline.anchor, pc):
                    return _worded(kinds.DECLINED, decline.anchor.place, anchor=decline.anchor,
                                   reason=decline.reason)
            for last in [each for each in self._log.residuals if is_at(each.anchor, pc)][-1:]:
                if last.discarded:
                    return _worded(kinds.UNSPECIALIZED, last.place, anchor=last.anchor,
                                   reason=last.discarded)
                if sighting.tables == 1:
                    return _worded(kinds.WAITING, last.place, anchor=last.anchor)
        return None

    def _is_open(self, sighting: Sighting) -> bool:
        """Whether it did not fold, so that what it gives is no constant."""
        return any((each.place, each.pc) in self._unfolded for each in self._flow.steps(sighting))

    def _has_outcome(self, sighting: Sighting, outcome: str) -> bool:
        return (sighting.place, sighting.pc, outcome) in self._outcomes

    def _table(self, sighting: Sighting) -> Tuple[Place, str]:
        """One name for a table, whichever of its loads is asked."""
        if self._flow.reloads(sighting):
            sighting = self._flow.namesakes(sighting)[0]
        first = self._flow.siblings(sighting)[0]
        source: Optional[Sighting] = next(iter(self._flow.sources(first)), None)
        if source and source.key == "constant":
            return source.place, self._load(source)
        place = first.loop.place if first.loop else first.place
        if first.name in ("", "?") or first.name.startswith("("):
            return place, f"the table of {self._load(first)}"
        return place, f"`{first.name}` at {place}"

    def _load(self, sighting: Sighting) -> str:
        expression = sighting.expression
        for source in self._flow.sources(sighting)[:1]:
            if expression.startswith("?") and source.place == sighting.place:
                expression = source.expression + expression[1:]
        return f"`{expression}` at {sighting.place}"


def _worded(kind: Kind, place: Place, **fields: object) -> _Origin:
    return _Origin(kind.name, place, kind.summary.format(**fields), kind.remedy.format(**fields))
