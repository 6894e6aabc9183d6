"""A generated program, as a tree that the shrinker can prune."""

from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, List, Tuple, Union

from tools.fuzzing.processes import REFERENCE

PRELUDE = (Path(__file__).parent / "prelude.lua").read_text()
STATEMENT = "statement"
BINDING = "binding"  # a fresh name, where it is declared


@dataclass(eq=False)
class Node:
    """`kind` is one of those, or the symbol of the grammar that the node was made from."""

    kind: str
    parts: List[Union[str, "Node"]]

    def text(self) -> str:
        return "".join(part if isinstance(part, str) else part.text() for part in self.parts)

    def descendants(self) -> Iterator["Node"]:
        for part in self.parts:
            if isinstance(part, Node):
                yield part
                yield from part.descendants()


@dataclass(frozen=True)
class Dialect:
    """The command that is its authority, and the options with which frostlua follows that."""

    reference: Tuple[str, ...]
    options: Tuple[str, ...]


LUA_5_1 = Dialect((REFERENCE,), ())
LUAJIT = Dialect(("luajit", "-joff"), ("--luajit",))


@dataclass
class Program:
    """A `portable` program has a result that its dialect defines, given the prelude's models."""

    seed: int
    portable: bool
    jit_options: Tuple[str, ...]
    body: Node
    dialect: Dialect = LUA_5_1

    def source(self) -> str:
        options = " ".join(self.dialect.options + self.jit_options) or "no options"
        return (f"-- Seed {self.seed}. Run it with {options}\n"
                f"{PRELUDE}\n{self.body.text()}report()\n")
