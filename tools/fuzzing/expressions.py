"""The expressions of generated programs. None changes what another one reads.

| kind | its values |
| num, whole, int | numbers; integers, mostly, of any size; small integers |
| str | strings |
| any, item, key | anything; anything but nil; what makes a key, and now and then NaN |
| seq, list | sequences without holes, of numbers and of items |
| numbers, tab, meta | any keys, with numbers; any keys and values; metatables for a `tab` |
| node, nodes | trees with a `kind`, a `value` and maybe `left` and `right`; sequences of them |
| fn | functions that take anything and change nothing |
"""

from typing import Dict, List

from tools.fuzzing.rules import Needs, Rule, rules, words

# Where a tree must end, and what the shrinker tries. Kinds that are not here always expand.
SIMPLEST = {
    "num": "i", "int": "i", "str": '"a"', "any": "nil", "item": "1", "key": "1", "cond": "true",
    "whole": "i", "values": "1", "seq": "{1, 2}", "list": "{1, 2}", "numbers": "{}", "tab": "{}",
    "meta": "{}", "node": '{kind = "x", value = 1}', "nodes": "{}", "fn": "keep",
}
VARIABLE_KINDS = (
    "num", "whole", "str", "any", "seq", "list", "numbers", "tab", "meta", "node", "nodes", "fn")


def _changing(kind: str) -> List[Rule]:
    """Values that change while a loop is hot: behind a branch, or with no guard to fail first."""
    return rules(f"""
        (i < «when» and «{kind}» or «{kind}»)
        («cond» and «{kind}» or «{kind}»)
        ({{«{kind}», «{kind}», «{kind}»}})[i % 3 + 1]
        ({{«{kind}», «{kind}»}})[«phase»]
        """, weight=0.7)


def _tables(kind: str, templates: str) -> List[Rule]:
    return rules(templates) + _changing(kind) + rules(f"clone(«{kind}»)", weight=2) + rules(f"""
        freeze(clone(«{kind}»))
        immutable(«{kind}»)
        """, Needs.FREEZING, 3) + rules(f"""
        table.frozencopy(«{kind}»)
        table.snapshot(«{kind}»)
        """, Needs.FREEZING | Needs.EXTENDED, 0.5)


_NUMBERS = rules("«literal»\n«edge»\n«int»\n«whole»", weight=3) + _changing("num") + rules("""
    («num» + «num»)
    («num» - «num»)
    («num» * «num»)
    («num» / «num»)
    («num» % «num»)
    («num» + «literal»)
    («num» * «literal»)
    («literal» - «num»)
    («num» / «literal»)
    («num» % «literal»)
    («edge» + «int»)
    («edge» - «int»)
    («edge» * «int»)
    («num» ^ «int»)
    («num» ^ 2)
    (2 ^ («int» + «0-52»))
    (- «num»)
    math.floor(«num»)
    math.ceil(«num»)
    math.abs(«num»)
    math.sqrt(«num»)
    math.min(«num», «num»)
    math.max(«num», «num», «num»)
    math.fmod(«num», «num»)
    (math.modf(«num»))
    (select(2, math.modf(«num»)))
    (text(«int») + «num»)
    (tonumber(«any») or «num»)
    («$numbers»[«key»] or «num»)
    («$numbers».«name» or «num»)
    («$seq»[«int»] or «num»)
    «$node».value
    («$nodes»[«int»] or «$node»).value
    («$node».«side» or «$node»).value
    """) + rules("""
    bit.«bitwise»(«num», «num»)
    bit.«bitwise»(«num», «literal»)
    bit.bnot(«num»)
    bit.bswap(«num»)
    """, Needs.EXTENDED)

# The optimizer tracks the range of an integer, and drops the checks that it thinks it has proved.
_WHOLE_NUMBERS = rules("«int»", weight=3) + rules("""
    («whole» + «whole»)
    («whole» - «whole»)
    («whole» * «int»)
    («whole» * «whole» % «bound»)
    («whole» + «bound»)
    («bound» - «whole»)
    («whole» * «bound»)
    («whole» % «bound»)
    («bound» % («whole» % 99 + 1))
    («whole» % («int» * 2 + 1))
    (- «whole»)
    math.abs(«whole»)
    math.floor(«whole» / «bound»)
    math.fmod(«whole», «bound»)
    math.min(«whole», «bound»)
    math.max(«whole», «whole»)
    """) + rules("""
    bit.«bitwise»(«whole», «whole»)
    bit.«bitwise»(«whole», «bound»)
    bit.tobit(«whole»)
    bit.bnot(«whole»)
    """, Needs.EXTENDED, 2)

_INTEGERS = rules("i\n«0-5»", weight=3) + rules("""
    (i % «2-9»)
    (i % «2-9» + 1)
    (i - «when»)
    («when» - i)
    (i % «3-7» - 2)
    (i * «2-13» % «5-40»)
    (i % -«2-5»)
    (i * 0.5 * 2)
    math.floor(i / «2-9»)
    #«$seq»
    #«$list»
    #«$nodes»
    (#«str» % 50)
    """) + rules("""
    (#«$tab» % 50)
    (#«$numbers» % 50)
    """, Needs.EXTENDED) + rules("select('#', ...)", Needs.VARARGS)

_STRINGS = rules('"«name»"', weight=4) + _changing("str") + rules("""
    ""
    "«0-20»"
    ("«name»"):rep(«200-300»)
    («str» .. «str»):sub(-300)
    («str» .. «int» .. «str»):sub(1, 300)
    ("k" .. «int»)
    («str»):sub(«int», «int»)
    («str»):sub(-1)
    («str»):upper()
    («str»):reverse()
    text(«num»)
    type(«any»)
    string.char(«int» % 26 + 97)
    ("%d:%5s"):format(«int», «str»):sub(1, 300)
    («str»):match("%a*")
    ((«str»):match("(%w)%1*()", «int») or "")
    («str»):sub(1, 9):rep(«int» % 4)
    ("%.2f|%5.3g|%x"):format(«int» / 8, «int» / 3, «int» % 300)
    text((«str»):byte(«int») or («str»):find("x", «int», true) or 0)
    ((«str»):gsub("[xk1]", {x = "y", k = false}))
    «$node».kind
    """)

_ITEMS = rules("«num»", weight=6) + rules("«str»\n«cond»", weight=2) + rules("""
    anchors[«1-4»]
    «$tab»
    «$seq»
    «$numbers»
    «fn»
    {«name» = «any»}
    """, weight=0.5)

_ANYTHING = rules("«item»", weight=8) + rules("nil", weight=2) + rules("""
    («cond» and «any» or nil)
    («any» or «any»)
    («any» and «any»)
    ({«any», «any», «any»})[i % 3 + 1]
    rawget(«$tab», «key»)
    «$list»[«int»]
    «$numbers»[«key»]
    «$numbers».«name»
    getmetatable(«$tab»)
    """) + rules("""
    «$tab».«name»
    «$tab»[«key»]
    («tab»).«name»
    """, Needs.CALLS, 3) + rules("""
    («$fn»(«values»))
    ((«fn»)(«values»))
    (pause(«any»))
    """, Needs.CALLS) + rules("""
    (...)
    (select(«1-3», ...))
    """, Needs.VARARGS, 2) + rules("""
    (next(«$tab»))
    (next(«$numbers»))
    """, Needs.EXTENDED)

_KEYS = rules('«int»\n"«name»"', weight=4) + rules("""
    ({"«name»", "«name»"})[«phase»]
    ({"«name»", "«name»", "«name»"})[i % 3 + 1]
    """, weight=2) + rules("""
    «str»
    ("k" .. i)
    («int» + 0.5)
    («int» / 1)
    («edge» + «int»)
    (i * «2-4»)
    («40-70» - i)
    anchors[i % 4 + 1]
    (i % 2 == 0)
    """) + rules("«num»", weight=0.3)

_CONDITIONS = rules("""
    (i == «when»)
    (i > «when»)
    (i % «2-9» == 0)
    """, weight=2) + rules("""
    («num» «comparison» «num»)
    («num» «comparison» «literal»)
    («whole» «comparison» «bound»)
    («whole» «comparison» «whole»)
    («str» «comparison» «str»)
    rawequal(«any», «any»)
    («any» == nil)
    (not «any»)
    («cond» and «cond»)
    («cond» or «cond»)
    («$node».kind == "«name»")
    isfrozen(«$tab»)
    """) + rules("(«any» == «any»)", Needs.CALLS)

_VALUES = rules("""
    «any»
    «any», «any»
    «any», «any», «values»
    unpack(«$list»)
    unpack(«$seq», 1, i % 15)
    select(«1-3», «any», «values»)
    keep(«values»)
    keep()
    """) + rules("pause(«values»)\n«$fn»(«values»)", Needs.CALLS) + rules(
    "...\n«any», ...", Needs.VARARGS, 3)

_FUNCTIONS = _changing("fn") + rules("""
    keep
    pause
    function() return «leaf» end
    function(a) return «leaf a:any» end
    function(a, b) return «leaf a:any b:any», «leaf a:any b:any» end
    function(a, b) return pause(b, a) end
    function(...) return select("#", ...), ... end
    function(...) return arg.n, arg[2] end
    function() end
    loadstring("return " .. i % «2-15» .. ", ...")
    """)

# The parts of a metatable.
_HANDLERS = rules("""
    __index = «$tab»
    __index = {«name» = «item», «name» = «item»}
    __index = function(t, k) return pause(«leaf k:any») end
    __index = function(t, k) return k end
    __newindex = function(t, k, v) rawset(t, k, (pause(v))) end
    __newindex = function(t, k, v) pause(note(v)) end
    """, weight=3) + rules("""
    __«event» = «fn»
    __«event» = function(a, b) return pause(«leaf») end
    __eq = keep
    __lt = pause
    __call = «fn»
    """, weight=2) + rules("""
    __newindex = «$tab»
    __metatable = «leaf»
    """, Needs.EXTENDED)

EXPRESSIONS: Dict[str, List[Rule]] = {
    "num": _NUMBERS, "whole": _WHOLE_NUMBERS, "int": _INTEGERS, "str": _STRINGS, "item": _ITEMS,
    "any": _ANYTHING, "key": _KEYS, "cond": _CONDITIONS, "values": _VALUES, "fn": _FUNCTIONS,
    "handler": _HANDLERS,
    "seq": _tables("seq", """
        {}
        {«0-9», «0-9», «0-9»}
        {«num», «num»}
        {«num», «num», «num», «num», «num», «num»}
        filled(1, «3-45», 1)
        filled(«3-45», 1, -1)
        {unpack(«$seq»)}
        setmetatable({«num», «num»}, weak[«1-3»])
        """),
    "list": _tables("list", """
        {}
        {«item», «item», «item»}
        {«num», «num»}
        {[2] = «item», [1] = «item», «name» = «item»}
        {«item», «name» = «item», «item»}
        filled(1, «3-45», 1)
        """),
    "numbers": _tables("numbers", """
        {}
        {«name» = «num»}
        {x = «num», y = «num», z = «num», w = «num», u = «num»}
        {«num», «num», nil, «num», «name» = «num»}
        {[«key»] = «num», [«key»] = «num»}
        filled(«1-3», «5-60», «1-3»)
        filled(«5-60», «1-3», -«1-3»)
        filled(1, «3-80», 1, "k")
        setmetatable({«name» = «num»}, weak[«1-3»])
        """),
    "tab": _tables("tab", """
        {}
        {«values»}
        {["k" .. i % 12] = i, «name» = «any»}
        {«name» = «any», «name» = «any»}
        {x = «any», y = «any», z = «any», w = «any», u = «any»}
        {«any», «any», «name» = «any», [«key»] = «any», «values»}
        setmetatable({}, «$meta»)
        setmetatable({«name» = «any»}, «$meta»)
        setmetatable({«name» = «any»}, «meta»)
        (function(t) function t.m(self, a) return a end return t end)({«name» = «any»})
        (function(t) function t:m() return self end return t end)({})
        filled(1, «3-80», 1, "k")
        filled(1, «5-60», «1-2»)
        """),
    "meta": _tables("meta", """
        {«handler»}
        {«handler», «handler»}
        {«handler», «handler», «handler», «handler», «handler»}
        (function(t) function t.m(self, a) return a end t.__index = t return t end)({«handler»})
        """),
    "node": _tables("node", """
        {kind = "«name»", value = «num»}
        {value = «literal», kind = "«name»", left = «node»}
        {kind = "«name»", value = «literal», left = «node», right = «node»}
        {kind = "x", value = 1, left = {kind = "y", value = «literal», left = «node»}}
        """),
    "nodes": _tables("nodes", """
        {«node»}
        {«node», «node», «node»}
        {«node», «node», «node», «node», «node», «node»}
        """),
    "literal": words("1 2 3 7 10 255 4096 0.5 0.1 1.5 (-1) (-2) (-3) (-0.5) 65536 1000003 1e15"),
    "edge": words("""
        negative_zero nan huge (-huge) 2147483647 2147483648 (-2147483648) 4294967296 94906267
        3037000500 33554432 2251799813685247 2251799813685248 (-2251799813685248) 2251799813685220
        (-2251799813685220) 2251799813685247.5 1125899906842624 4503599627370496 9007199254740992
        (-9007199254740992) 9007199254740970 4611686018427387904 9223372036854775808 1e308
        99999999999980 5e-324"""),
    "bound": words("""
        1 2 3 5 8 12 31 32 100 4096 (-1) (-2) (-7) (-16) 65535 1103515245 2147483647 (-2147483648)
        4294967296 549755813888 70368744177664 (-70368744177664) 2251799813685247"""),
    "when": words("«8-30»"),
    "phase": rules("math.min(math.floor(i / «when»), 1) + 1\nmath.floor(i / «3-12») % 2 + 1"),
    "name": words("x y z w u m n k1 k20"),
    "side": words("left right"),
    "comparison": words("< <= > >= == ~="),
    "operator": words("+ - * / % ^ .. < <= > >= == ~="),
    "event": words("add sub mul div mod pow unm concat eq lt le call"),
    "bitwise": words("band bor bxor lshift rshift arshift rol ror"),
}
