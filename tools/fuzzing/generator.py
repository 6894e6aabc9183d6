"""Makes a program from a seed, by expanding the grammar."""

import itertools
import random
import re
from typing import Dict, List, NamedTuple, Optional, Sequence, Tuple, Union

from tools.fuzzing import frozen_walks, tight_loops
from tools.fuzzing.expressions import EXPRESSIONS, SIMPLEST, VARIABLE_KINDS
from tools.fuzzing.program import BINDING, STATEMENT, Node, Program
from tools.fuzzing.rules import Needs, Rule
from tools.fuzzing.statements import STATEMENTS

GRAMMAR = {**EXPRESSIONS, **STATEMENTS, **tight_loops.TIGHT_LOOPS, **frozen_walks.FROZEN_WALKS}
PLACEHOLDER = re.compile("«(.*?)»")
RANGE = re.compile(r"(\d+)-(\d+)")
IDENTIFIER = re.compile(r"\b[a-z]")
EXPRESSION_DEPTH = 3
BLOCK_DEPTH = 2
TIGHT_LOOP_SHARE = 0.25
FROZEN_WALK_SHARE = 0.05  # each takes as long as fifteen of the others
# Besides locals and globals, variables live in a record, a namespace and a dictionary.
HOLDERS = """local i, record, namespace, dictionary = 0, {}, {}, filled(1, 70, 1, "k")
function namespace.method() end
"""
PLACES = ("", "", "", "global_", "record.", "namespace.", "dictionary.")
THRESHOLDS: Dict[str, Sequence[object]] = {
    "hotloop": range(2, 10), "function_threshold": [3, 8, 40], "hotexit": [1, 2, 4, 9],
    "copy_length": [0, 100, 1000, 8000, 8000], "join_guards": [0, 1, 12, 12],
    "max_pause": [0, 20, 100, 400, 2000, 2000],
    "compile_share": [100]}  # so that no clock decides, and a failure repeats
# These bring the JIT's limits within reach of a small program, and try the rest of `-O`.
RARE_SETTINGS: Dict[str, Sequence[object]] = {
    "trace_limit": [300, 1500], "unroll_budget": [3, 20], "min_saving": [0], "code_memory": [0, 1],
    "specialize": [2, 4],
}


class Scope(NamedTuple):
    """`variables` are pairs of a kind and a name, innermost last."""

    allows: Needs
    variables: Tuple[Tuple[str, str], ...] = ()
    procedures: Tuple[str, ...] = ("keep",)
    expression_depth: int = EXPRESSION_DEPTH
    block_depth: int = BLOCK_DEPTH

    def declare(self, kind: str, name: str) -> "Scope":
        return self._replace(variables=self.variables + ((kind, name),))

    def changed(self, gains: Needs = Needs.NOTHING, loses: Needs = Needs.NOTHING) -> "Scope":
        return self._replace(allows=self.allows & ~loses | gains)


class Generator:
    grammar = GRAMMAR

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.names = 0
        self.weights: Dict[str, List[float]] = {}
        self.features = self.random.choice([
            Needs.NOTHING, Needs.FREEZING, Needs.FREEZING, Needs.FREEZING | Needs.EXTENDED])
        self.refused_writes = 0.0
        if Needs.EXTENDED in self.features:
            self.refused_writes = self.random.choice([0.0, 0.3, 1.0])

    def program(self) -> Node:
        scope = Scope(self.features | Needs.CALLS | Needs.LOOPS)
        statements = [self.fill(STATEMENT, "«resumable»\n", scope)]
        for kind in VARIABLE_KINDS:
            name = self.fresh_name()
            statements.append(Node(STATEMENT, [
                "local ", Node(BINDING, [name]), f" = {SIMPLEST[kind]}\n"]))
            scope = scope.declare(kind, name)
        starters = scope.variables
        for kind in VARIABLE_KINDS * 2:
            if len(scope.variables) < 2 * len(starters) or self.random.random() < 0.3:
                scope = self.add_variable(statements, kind, self.random.choice(PLACES), scope)
        scope = scope._replace(variables=scope.variables[len(starters):])
        for _ in range(self.random.randint(0, 2)):
            name = self.fresh_name()
            statements.append(self.fill(
                STATEMENT, f"local function «={name}»(i, a, ...) «body a:any» end\n", scope))
            scope = scope._replace(procedures=scope.procedures + (name,))
        for _ in range(self.random.choice([1, 1, 1, 2])):
            statements.append(self.driven_loop(scope))
        statements += [Node(STATEMENT, [f"note({name})\n"]) for _, name in scope.variables]
        return Node("program", [HOLDERS, *statements])

    def tight_loop(self) -> Node:
        self.features = Needs.NOTHING
        return self.fill("program", tight_loops.PROGRAM, Scope(self.features))

    def frozen_walk(self) -> Node:
        self.features = Needs.FREEZING
        return self.fill("program", frozen_walks.PROGRAM, Scope(self.features))

    def plain_block(self, compound: str, simple: str, scope: Scope) -> Node:
        symbol = compound if scope.block_depth > 0 else simple
        inner = scope._replace(block_depth=scope.block_depth - 1)
        return Node("block", ["\n", *(
            self.fill(STATEMENT, self.choose(symbol, scope).template + ";\n", inner)
            for _ in range(self.random.randint(1, 3)))])

    def add_variable(self, statements: List[Node], kind: str, place: str, scope: Scope) -> Scope:
        name = self.fresh_name()
        value = self.fill(kind, f"initial(function() return «{kind}» end, {SIMPLEST[kind]})", scope)
        statements.append(
            Node(STATEMENT, [place or "local ", Node(BINDING, [name]), " = ", value, "\n"]))
        return scope.declare(kind, place + name)

    def driven_loop(self, scope: Scope) -> Node:
        """Its own locals stay in registers, unless a closure happens to capture them."""
        copies = ""
        for kind, name in self.random.sample(scope.variables, self.random.randint(0, 9)):
            scope = scope.declare(kind, self.fresh_name())
            copies += f"local «={scope.variables[-1][1]}» = {name} "
        last = self.random.randint(32, 60)
        return self.fill(STATEMENT, (
            f"drive(«call», {last}, function(first) local last = {last} {copies}\n"
            "«hot loop» end)\n"), scope)

    def fresh_name(self) -> str:
        self.names += 1
        return f"v{self.names}"

    def fill(self, kind: str, template: str, scope: Scope) -> Node:
        named: Dict[str, Node] = {}
        parts: List[Union[str, Node]] = []
        for index, piece in enumerate(PLACEHOLDER.split(template)):
            if index % 2 == 0:
                parts.append(piece)
            elif piece.startswith("@"):
                parts.append(named[piece[1:]])
            else:
                parts.append(self.placeholder(piece, named, scope))
        return Node(kind, parts)

    def placeholder(self, text: str, named: Dict[str, Node], scope: Scope) -> Node:
        symbol, *declarations = [text] if text in self.grammar else text.split()
        for declaration in declarations:
            name, kind = declaration.split(":")
            scope = scope.declare(kind, named[name[1:]].text() if name[0] == "@" else name)
        symbol, _, label = symbol.partition("@")
        if label not in named or not label:
            named[label] = self.expand(symbol, scope)
        return named[label]

    def expand(self, symbol: str, scope: Scope) -> Node:
        bounds = RANGE.fullmatch(symbol)
        if bounds:
            return Node("word", [str(self.random.randint(int(bounds[1]), int(bounds[2])))])
        if symbol == "new":
            return Node(BINDING, [self.fresh_name()])
        if symbol.startswith("="):
            return Node(BINDING, [symbol[1:]])
        if symbol == "procedure":
            return Node("word", [self.random.choice(scope.procedures[1:] or scope.procedures)])
        if symbol.startswith("$"):
            return Node("word", [self.variable(symbol[1:], scope) or ""])
        if symbol == "leaf":
            return self.expand("any", scope.changed(loses=Needs.CALLS | Needs.VARARGS))
        if symbol == "hot":
            return self.block(scope, self.random.randint(1, 4))
        if symbol == "tight":
            return self.plain_block("tight statement", "simple statement", scope)
        if symbol == "walk":
            return self.plain_block("walk statement", "simple walk statement", scope)
        if symbol == "block":
            return self.inner_block(scope)
        if symbol == "loop":
            return self.inner_block(scope.changed(loses=Needs.LOOPS))
        if symbol == "body":
            return self.inner_block(scope.changed(gains=Needs.VARARGS | Needs.RETURN))
        if symbol in SIMPLEST:
            return self.expression(symbol, scope)
        return self.fill(symbol, self.choose(symbol, scope).template, scope)

    def variable(self, kind: str, scope: Scope) -> Optional[str]:
        names = [name for declared, name in scope.variables if declared == kind]
        if not names:
            return None
        return names[-1] if self.random.random() < 0.5 else self.random.choice(names)

    def expression(self, kind: str, scope: Scope) -> Node:
        name = self.variable(kind, scope)
        depth = scope.expression_depth
        if name and (depth <= 0 or self.random.random() < 0.5 - 0.12 * depth):
            return Node(kind, [name])
        if depth <= -2:
            return Node(kind, [SIMPLEST[kind]])
        deeper = scope._replace(expression_depth=depth - self.random.randint(1, 2))
        template = self.choose(kind, scope).template
        node = self.fill(kind, template, deeper)
        # lua5.1 gives a folded -0 and a 0 one constant, so operations must not fold.
        if kind in ("num", "whole") and template[0] == "(" and not IDENTIFIER.search(node.text()):
            return Node(kind, [SIMPLEST[kind]])
        return node

    def inner_block(self, scope: Scope) -> Node:
        return self.block(scope._replace(block_depth=scope.block_depth - 1),
                          self.random.randint(1, 3))

    def block(self, scope: Scope, count: int) -> Node:
        return Node("block", ["\n", *(self.statement(scope) for _ in range(count))])

    def statement(self, scope: Scope) -> Node:
        if scope.block_depth < 0:
            return self.fill(STATEMENT, "note(«any»);\n", scope)
        rule = self.choose(STATEMENT, scope)
        template = rule.template
        if rule.writes and Needs.FREEZING in self.features:
            template = self.allowing_for_frozen(template)
            if Needs.EXTENDED not in self.features:
                scope = scope.changed(loses=Needs.FREEZING)  # between the test and the write
        # Functions in a statement cannot see the `...` around it.
        if "function" in template:
            scope = scope.changed(loses=Needs.VARARGS)
        return self.fill(STATEMENT, template + ";\n", scope)

    def allowing_for_frozen(self, template: str) -> str:
        if self.random.random() < self.refused_writes:
            return self.random.choice([template, f"notes(pcall(function() {template} end))"])
        targets = re.findall(r"«\$\w+@[tu]»", template)
        return f"if not ({' or '.join(f'isfrozen({t})' for t in targets)}) then {template} end"

    def choose(self, symbol: str, scope: Scope) -> Rule:
        """Each program favours a few rules, so that they meet each other often."""
        candidates = self.grammar[symbol]
        if symbol not in self.weights:
            factors = self.random.choices([0.02, 0.02, 0.3, 1, 4], k=len(candidates))
            self.weights[symbol] = list(itertools.accumulate(
                rule.weight * factor for rule, factor in zip(candidates, factors)))
        while True:
            rule = self.random.choices(candidates, cum_weights=self.weights[symbol])[0]
            if rule.needs in scope.allows:
                return rule

    def jit_options(self) -> Tuple[str, ...]:
        options = {name: self.random.choice(values) for name, values in THRESHOLDS.items()}
        for name, values in RARE_SETTINGS.items():
            if self.random.random() < 0.05:
                options[name] = self.random.choice(values)
        return tuple(f"-O{name}={value}" for name, value in options.items())


def generate(seed: int) -> Program:
    generator = Generator(seed)
    options = generator.jit_options()
    family = generator.random.random()
    if family < TIGHT_LOOP_SHARE:
        body = generator.tight_loop()
    elif family < TIGHT_LOOP_SHARE + FROZEN_WALK_SHARE:
        body = generator.frozen_walk()
    else:
        body = generator.program()
    return Program(seed, Needs.EXTENDED not in generator.features, options, body)
