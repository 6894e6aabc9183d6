"""The first screen of a report: where the time went, and the few causes that matter."""

from collections import Counter
from typing import Dict, Iterator, List

from .diagnosis.causes import Cause, Diagnosis
from .diagnosis.weights import is_timed, line_shares, total_time
from .model import Log, Place, Residual
from .usage import residuals_in_use
from .wording import counted, describe_residual, percent

MAX_CAUSES = 5
MAX_PLACES = 3
MAX_LINES = 4
# A smaller share is noise, and a smaller sum is not worth a change.
MIN_SHARE = 0.01
MIN_GAIN = 0.03
MUCH = 0.25
ACTIVITIES = {"compiled": "compiled code", "interpreter": "interpreter", "compiling": "compiling",
              "collector": "collector", "C": "C"}
NOTHING_COMPILED = "Nothing was compiled: no code ran often enough. -Ohotloop=N lowers the bar."


def activity_shares(log: Log) -> Dict[str, float]:
    return {activity: sum(time.milliseconds for time in log.times if time.activity == activity) /
            max(total_time(log), 1) for activity in ACTIVITIES}


def describe_time(log: Log) -> str:
    if not is_timed(log):
        return ("The run was too short to time" if log.parameters else
                "The log has no times") + ", so shares are those of the compiled operations."
    return f"{total_time(log) / 1000:.2f} s: " + ", ".join(
        f"{percent(share)} {ACTIVITIES[activity]}"
        for activity, share in activity_shares(log).items())


def verdict(log: Log, diagnosis: Diagnosis) -> str:
    if not log.has_code:
        return NOTHING_COMPILED
    gain = sum(cause.share for cause in diagnosis.causes if cause.remedy)
    if gain >= MIN_GAIN:
        return f"{percent(gain)} is in lines where a remedy could fold loads."
    if not diagnosis.causes:
        return "Nothing to gain from freezing: no compiled load is left to fold."
    more = " more" * any(each.is_frozen for each in log.sightings.values())
    return f"Nothing to gain from freezing{more}: " + (
        f"remedies would touch {percent(gain)}." if gain >= MIN_SHARE else
        "no remedy applies to the loads that cost time.")


def leading_causes(diagnosis: Diagnosis) -> List[Cause]:
    """The heaviest, and among them in any case the heaviest that has a remedy."""
    causes = [cause for cause in diagnosis.causes if cause.share >= MIN_SHARE]
    helped = [cause for cause in causes if cause.remedy][:1]
    chosen = [*helped, *(cause for cause in causes if cause not in helped)][:MAX_CAUSES]
    return [cause for cause in causes if cause in chosen]


def describe_loads(cause: Cause) -> str:
    weights: Counter[Place] = Counter()
    expressions: Dict[Place, Dict[str, None]] = {}
    for finding, weight in cause.loads.items():
        weights[finding.place] += round(weight * 1e6)
        expressions.setdefault(finding.place, {})[finding.expression] = None
    shown = sorted(place for place, _ in weights.most_common(MAX_PLACES))
    parts = [f"{', '.join(expressions[place])} ({_near(place, cause.place)})" for place in shown]
    others = sum(len(expressions[place]) for place in expressions if place not in shown)
    return "; ".join(parts + [f"{others} more"] * bool(others))


def _near(place: Place, origin: Place) -> str:
    return f"line {place.line}" if place.file == origin.file else str(place)


def busiest_lines(log: Log) -> Iterator[str]:
    for place, share in list(line_shares(log).items())[:MAX_LINES] if is_timed(log) else []:
        parts: Counter[str] = Counter()
        for time in log.times:
            if time.place == place:
                parts[time.activity] += time.milliseconds
        [(activity, _)] = parts.most_common(1)
        source = log.quoted_lines.get(place, "").strip()
        yield (f"{percent(share):>4}  {place}, mostly {ACTIVITIES.get(activity, activity)}" +
               (f": {source}" if source else ""))


def specialized(log: Log) -> Iterator[str]:
    """The places with the most residual code."""
    by_anchor: Dict[str, List[Residual]] = {}
    for residual in sorted(residuals_in_use(log), key=lambda each: -len(each.instructions)):
        by_anchor.setdefault(str(residual.anchor), []).append(residual)
    for anchor, residuals in list(by_anchor.items())[:MAX_PLACES]:
        several = f"{len(residuals)} residuals, the largest of " if len(residuals) > 1 else ""
        yield f"Specialized {anchor}: {several}{describe_residual(residuals[0])}."


def _indexed_share(log: Log) -> float:
    places = {place for residual in residuals_in_use(log) if residual.indexed_rules
              for place in residual.places}
    return sum(time.milliseconds for time in log.times
               if time.activity == "interpreter" and time.place in places) / total_time(log)


def remarks(log: Log, diagnosis: Diagnosis) -> Iterator[str]:
    """On time that no load explains."""
    shares = activity_shares(log) if is_timed(log) else {}
    indexed = _indexed_share(log) if is_timed(log) else 0
    if indexed >= MUCH:
        yield "A residual with an index stays in the interpreter, which the survey slows down."
    if shares.get("compiling", 0) + shares.get("interpreter", 0) - indexed >= MUCH:
        yield "Much of this run went to the interpreter and compiling: a longer one may differ."
    if shares.get("C", 0) + shares.get("collector", 0) - diagnosis.pattern_share >= MUCH:
        yield "Much of this run was in C functions and the collector, and not in loads."
    aborts = Counter(event for event in log.events if event.kind == "abort")
    for event, count in aborts.most_common(1):
        yield f"{counted(count, 'abort')} at {event.place}: {event.reason}"
