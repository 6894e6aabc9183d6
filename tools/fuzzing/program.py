"""A generated program, as a tree that the shrinker can prune."""

from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, List, Tuple, Union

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


@dataclass
class Program:
    """A `portable` program has a result that Lua 5.1 defines, given the models in the prelude."""

    seed: int
    portable: bool
    jit_options: Tuple[str, ...]
    body: Node

    def source(self) -> str:
        return (f"-- Seed {self.seed}. Run it with {' '.join(self.jit_options)}\n"
                f"{PRELUDE}\n{self.body.text()}report()\n")
