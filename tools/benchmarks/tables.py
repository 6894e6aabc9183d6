"""Results as Markdown tables, padded so that they also read well in a terminal."""

from typing import List, Optional, Sequence

from tools.benchmarks.results import CaseResult, SetResult, Spread


def set_table(results: SetResult) -> str:
    first = results.comparisons[0]
    header = [results.name, f"{first.subject} s", f"{first.baseline} s",
              *(comparison.label for comparison in results.comparisons)]
    rows = [[result.case.name,
             _figure(result.time_of(first.subject), ".3g"),
             _figure(result.time_of(first.baseline), ".3g"),
             *(_figure(results.time_ratio(result, each)) for each in results.comparisons)]
            for result in results.cases]
    # A timed part has no memory of its own.
    if any(first.subject in result.peak_megabytes for result in results.cases):
        header += [f"{first.subject} MB", f"memory / {first.baseline}"]
        for row, result in zip(rows, results.cases):
            row += [_figure(result.peak_megabytes.get(first.subject), ".0f"),
                    _figure(result.memory_ratio(first))]
    failures = [f"- {result.case.name} on {engine}: {failure}"
                for result in results.cases for engine, failure in result.failures.items()]
    return "\n\n".join(filter(None, [_table(header, rows), "\n".join(failures)]))


def summary_tables(sets: Sequence[SetResult]) -> str:
    header = ["set", "time of", "geometric mean", "target", "worst case", "target", "verdict",
              "memory, mean", "memory, worst", "target", "verdict"]
    rows = [[results.name, summary.comparison.label,
             _mean(summary.time), _figure(summary.comparison.mean_target, "g"),
             _worst(summary.time), _figure(summary.comparison.worst_target, "g"),
             summary.verdict, _mean(summary.memory), _worst(summary.memory),
             _figure(summary.comparison.memory_target, "g"), summary.memory_verdict]
            for results in sets for summary in results.summaries()]
    tables = [_table(header, rows)]
    memory_rows = [_memory_row(result, limit) for results in sets for result in results.cases
                   if (limit := result.memory_limit()) is not None]
    if memory_rows:
        tables.append(_table(["peak memory", "frostlua MB", "luajit MB", "target MB", "verdict"],
                             memory_rows))
    return "\n\n".join(tables)


def _memory_row(result: CaseResult, limit: float) -> List[str]:
    peak = result.peak_megabytes.get("frostlua")
    verdict = "FAILED" if peak is None else "met" if peak <= limit else "MISSED"
    figures = (peak, result.peak_megabytes["luajit"], limit)
    return [result.case.name, *(_figure(figure, ".0f") for figure in figures), verdict]


def _figure(value: Optional[float], style: str = ".2f") -> str:
    return "" if value is None else format(value, style)


def _mean(spread: Optional[Spread]) -> str:
    return f"{spread.mean:.2f}" if spread else ""


def _worst(spread: Optional[Spread]) -> str:
    return f"{spread.worst:.2f} ({spread.worst_case})" if spread else ""


def _table(header: List[str], rows: List[List[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(header, *rows)]
    lines = [header, ["-" * width for width in widths], *rows]
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)
