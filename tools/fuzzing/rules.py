"""The notation of the grammar.

In a template, `«num»` stands for an expression of that kind and `«$num»` for a variable.
`«tab@t»` also names its expansion, which `«@t»` repeats. `«block j:int v:any»` is a few statements
that see those variables, and `«num a:num»` is an expression that does. `«new»` declares a fresh
name, `«=v1»` declares that one, and `«3-9»` is an integer in that range.
"""

import textwrap
from dataclasses import dataclass
from enum import Flag, auto
from typing import List


class Needs(Flag):
    """What a place in a program must allow."""

    NOTHING = 0
    FREEZING = auto()
    EXTENDED = auto()  # the result is not one that Lua 5.1 defines
    CALLS = auto()     # it may run a function value or a metamethod, so those may not contain it
    LOOPS = auto()
    VARARGS = auto()
    RETURN = auto()


@dataclass(frozen=True)
class Rule:
    """A rule that `writes` changes the table «@t», and «@u» if it has one."""

    template: str
    needs: Needs
    weight: float
    writes: bool


def rules(templates: str, needs: Needs = Needs.NOTHING, weight: float = 1,
          writes: bool = False) -> List[Rule]:
    """One rule for each line; a line that is indented further continues the one before."""
    lines = templates.strip("\n").rstrip().split("\n")
    margin = len(lines[0]) - len(lines[0].lstrip())
    joined: List[str] = []
    for line in lines:
        if line[margin] == " ":
            joined[-1] += " " + line.strip()
        else:
            joined.append(line.strip())
    return [Rule(template, needs, weight, writes) for template in joined]


def paragraphs(templates: str, needs: Needs = Needs.NOTHING, weight: float = 1) -> List[Rule]:
    """One rule for each paragraph, which keeps its lines."""
    return [Rule(paragraph, needs, weight, False)
            for paragraph in textwrap.dedent(templates).strip().split("\n\n")]


def words(text: str) -> List[Rule]:
    return [Rule(word, Needs.NOTHING, 1, False) for word in text.split()]
