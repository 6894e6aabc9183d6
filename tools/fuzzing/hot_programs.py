"""What the families share that run long enough to be compiled at the default settings."""

from typing import Dict, List

from tools.fuzzing.generator import Generator, Scope
from tools.fuzzing.program import LUA_5_1, STATEMENT, Dialect, Node, Program
from tools.fuzzing.rules import Needs, Rule

EXTENDED_SHARE = 0.25


class _Expander(Generator):
    """`«?symbol»` is a statement that the shrinker may remove. Where the grammar also has
    `simple symbol`, that ends the nesting."""

    def placeholder(self, text: str, named: Dict[str, Node], scope: Scope) -> Node:
        if text.startswith("?"):
            return Node(STATEMENT, [self.expand(text[1:], scope)])
        symbol, _, label = text.partition("@")
        named[label] = self.expand(symbol, scope)
        return named[label]

    def expand(self, symbol: str, scope: Scope) -> Node:
        if f"simple {symbol}" in self.grammar:
            if scope.expression_depth <= 0 or self.random.random() < 0.3:
                symbol = f"simple {symbol}"
            scope = scope._replace(expression_depth=scope.expression_depth - 1)
        return super().expand(symbol, scope)


def expand_program(seed: int, template: str, grammar: Dict[str, List[Rule]],
                   dialect: Dialect = LUA_5_1) -> Program:
    expander = _Expander(seed)
    expander.grammar = grammar
    has_extensions = any(rule.needs for choices in grammar.values() for rule in choices)
    is_extended = has_extensions and expander.random.random() < EXTENDED_SHARE
    scope = Scope(Needs.EXTENDED if is_extended else Needs.NOTHING)
    return Program(seed, not is_extended, (), expander.fill("program", template, scope), dialect)
