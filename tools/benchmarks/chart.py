"""An SVG chart of each set's first comparison: bars from 1 on a logarithmic scale."""

import math
from html import escape
from typing import Iterator, Sequence

from tools.benchmarks.results import SetResult

WIDTH = 760
ROW = 17
MARGIN = 14
NAME_EDGE = 190
PARITY = 470
DOUBLING = 56
# Ratios beyond 1/16 and 16 are drawn at the edge; the label has the figure.
DOUBLINGS = 4
FASTER, SLOWER = "#2a7ab9", "#d9822b"


def svg(sets: Sequence[SetResult]) -> str:
    height = 2 * MARGIN + ROW * (2 + sum(len(results.cases) + 2 for results in sets))
    shapes = [f'<rect width="{WIDTH}" height="{height}" fill="white"/>', *_axis(height)]
    y = MARGIN + 3 * ROW
    for results in sets:
        shapes.extend(_bars(results, y))
        y += ROW * (len(results.cases) + 2)
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12" fill="#222">',
        *shapes, "</svg>\n"])


def _axis(height: int) -> Iterator[str]:
    yield _text(PARITY, MARGIN + 4, "ratio of times: shorter to the left", "middle")
    for power in range(-DOUBLINGS, DOUBLINGS + 1):
        x = PARITY + power * DOUBLING
        label = f"1/{2 ** -power}" if power < 0 else str(2 ** power)
        yield _text(x, MARGIN + ROW + 6, label, "middle")
        yield (f'<line x1="{x}" x2="{x}" y1="{MARGIN + ROW + 12}" y2="{height - MARGIN}" '
               f'stroke="{"#e4e4e4" if power else "#666"}"/>')


def _bars(results: SetResult, y: int) -> Iterator[str]:
    comparison = results.comparisons[0]
    yield _text(MARGIN, y, f"{results.name}: {comparison.label}", "start", "bold")
    for result in results.cases:
        y += ROW
        yield _text(NAME_EDGE, y, result.case.name, "end")
        ratio = results.time_ratio(result, comparison)
        if not ratio:
            yield _text(PARITY + 4, y, "failed", "start")
            continue
        end = PARITY + DOUBLING * max(-DOUBLINGS, min(DOUBLINGS, math.log2(ratio)))
        faster = ratio < 1
        yield (f'<rect x="{min(end, PARITY):.1f}" y="{y - 10}" width="{abs(end - PARITY):.1f}" '
               f'height="12" fill="{FASTER if faster else SLOWER}"/>')
        yield _text(end - 4 if faster else end + 4, y, f"{ratio:.2f}", "end" if faster else "start")


def _text(x: float, y: int, content: str, anchor: str, weight: str = "normal") -> str:
    return (f'<text x="{x:.0f}" y="{y}" text-anchor="{anchor}" font-weight="{weight}">'
            f'{escape(content)}</text>')
