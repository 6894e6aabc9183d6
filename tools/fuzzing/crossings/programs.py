"""Adds calls of `crossings.c` to a generated program."""

import re
from random import Random
from typing import Callable, Dict

from tools.fuzzing import generator
from tools.fuzzing.program import STATEMENT, Node, Program

# The program's own `keep` becomes a function of C.
OPENING = 'local c = require "crossings"\nkeep = c.copy\n'
STEP = """do
local frozen = immutable {name = "frozen", suffix = ".lua", number = 1.5, list = {"a", "bc"}}
local cell, thread = c.closure(), coroutine.create(function() end)
local function all(...) note {n = select("#", ...), ...} return ... end
local function step(round, a, b)
for i = 1, 4 do
"""
CLOSING = """end
return {result}
end
if compiles then jit.on() end
if hosted then return step, {rounds}, report end
c.drive(step, {rounds})
end
"""
TEXTS = ('""', '"constant"', '"zero\\0byte"', "frozen.name", "frozen.name .. frozen.suffix",
         'frozen.list[i % 2 + 1] .. "/"', '"round " .. round', '("long "):rep(60) .. i',
         "frozen.name:upper()", 'frozen.name:sub(2, i)', '("%5.1f"):format(frozen.number)', '"12"')
OTHERS = ("nil", "true", "i > 2", "i", "round", "round / 4", "negative_zero", "nan", "-huge",
          "2^53 + round", "frozen.number", "frozen", "frozen.list", "{i, x = round}", "{}", "a",
          "b", "thread", "anchors[3]", "c.copy", "io.stdout", "c.box(i)")
# V is any value, T a text, and F a function.
EXPRESSIONS = (
    "c.copy(V, V)", "c.copy(T)", "c.play(round * 4 + i + SEED, V, T, V)", "c.play(SEED, V, V)",
    "c.hold(T, F, V)", "c.box(V).any", "cell(V)", "c.call(F, V, V)", "c.protect(F, V)",
    "pcall(c.fail, V)", "pcall(c.call, F, V)", "c.resume(F, V, V)",
    "c.resume(function(...) return c.copy(c.yield(...)), coroutine.yield(T) end, V)",
    "coroutine.wrap(function(...) return c.yield(...) end)(V, V)",
    "c.hooked(MASK, COUNT, F, V)", "c.hooked(0, COUNT + 100, function() while true do end end)",
    "setmetatable({}, {__call = c.copy})(V)", 'T:gsub("%a", c.copy)', "pcall(c.hold, V, F)")
FUNCTIONS = (
    "c.copy", "function(...) return ... end", "function(x) return x, V end",
    "function(x) if i == 3 then error({x}) end return x end",
    "function(x) if round % 5 == 0 then c.fail(x) end return T end",
    "function(x) local t = {} for j = 1, 30 do t[j] = {x, j} end return t[i][1] end",
    "function(x) if round % 13 == 0 and i == 1 then collectgarbage() end return c.copy(x) end")
MAX_DEPTH = 2


def _expand(template: str, random: Random, depth: int) -> str:
    def value() -> str:
        if depth < MAX_DEPTH and random.random() < 0.15:
            return f"({_expand(random.choice(EXPRESSIONS), random, depth + 1)})"
        return random.choice(TEXTS + OTHERS)

    makers: Dict[str, Callable[[], str]] = {
        "SEED": lambda: str(random.randrange(10 ** 6)),
        "MASK": lambda: str(random.choice([1, 2, 4, 7, 8, 8, 15])),
        "COUNT": lambda: str(random.choice([1, 7, 100, 1000])),
        "V": value, "T": lambda: f"({random.choice(TEXTS)})",
        "F": lambda: _expand(random.choice(FUNCTIONS), random, depth + 1)}
    return re.sub(r"\b[A-Z]+\b", lambda match: makers[match[0]](), template)


def generate(seed: int) -> Program:
    program, random = generator.generate(seed), Random(seed)
    statements = []
    for _ in range(random.randint(2, 8)):
        expression = _expand(random.choice(EXPRESSIONS), random, 0)
        wrapped = random.choice(["all({})\n", "all(pcall(function() return {} end))\n"])
        statements.append(Node(STATEMENT, [wrapped.format(expression)]))
    closing = CLOSING.format(result=random.choice(["a", "b", "frozen.name .. round", "{a}"]),
                             rounds=random.randint(10, 40))
    program.body = Node("program", [OPENING, program.body, STEP, *statements, closing])
    return program
