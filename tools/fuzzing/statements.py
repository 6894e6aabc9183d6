"""The statements of generated programs. Every one of them ends."""

from typing import Dict, List, Sequence

from tools.fuzzing.expressions import VARIABLE_KINDS
from tools.fuzzing.rules import Needs, Rule, rules, words

_TABLE_KINDS = ("seq", "list", "numbers", "tab", "meta", "node", "nodes")


def _for_each(kinds: Sequence[str], templates: str) -> str:
    return "\n".join(templates.strip("\n").rstrip().replace("KIND", kind) for kind in kinds)


_VARIABLES = rules("""
    note(«num»)
    note(«any»)
    «$num» = «num»
    note(«whole»)
    «$whole» = «whole» % «bound»
    do local «new@v» = «whole» if «@v» «comparison» «bound» then
        note(«whole @v:whole») note(«cond @v:whole») else note(«whole @v:whole») end end
    """, weight=8) + rules("""
    note(«str»)
    note(«cond»)
    notes(«values»)
    «$num@n» = «@n» + «num»
    «$num@n» = «@n» * «literal» + «int»
    if «$seq»[«$whole@k»] then «@k» = «bound» else «@k» = «0-2» end
    do local k = "k" .. «int» note(k == «str») note(«$numbers»[k]) note(«$tab»[k] or k == "k1") end
    «$num@a», «$num@b» = «@b», «@a»
    if #«$str@s» < 900 then «@s» = «@s» .. «str» end
    if #«$str@s» < 900 then note(«@s» .. "!") «@s» = «@s» .. i .. "," end
    """, weight=2) + rules(_for_each(VARIABLE_KINDS, """
    «$KIND» = «KIND»
    if i == «when» then «$KIND» = «KIND» end
    do local «new@v» = «KIND» «block @v:KIND» end
    """), weight=0.7) + rules("""
    do local «new@v» local function get() return «@v» end note(get()) «@v» = «any» note(get()) end
    do local «new@v» = «num» «$fn» = function() return «@v» end «block @v:num» end
    _G["global_" .. ({"«name»", "«name@k»"})[«phase»]] = «any» note(global_«@k»)
    setfenv(1, environments[i % 3 + 1])
    setfenv(1, environments[«phase»])
    if i == «when» then setfenv(«procedure», environments[«1-3»]) end
    """) + rules("if i == «when» then collectgarbage() end", weight=0.3)

_WRITES = rules("""
    «$tab@t».«name» = «any»
    «$tab@t»[«key»] = «any»
    «$numbers@t».«name» = «num»
    «$numbers@t»[«key»] = «num»
    """, weight=4, writes=True) + rules("""
    «$tab@t»[«key»] = «item» note(«@t».«name»)
    rawset(«$tab@t», «key», «any»)
    do local t = «$tab@t» rawset(t, «key», «item») scratch[1] = i note(t.«name») end
    «$tab@t»[«key»] = nil
    «$tab@t».«name» = nil
    function «$tab@t».«name»() return «leaf» end
    setmetatable(«$tab@t», «$meta»)
    setmetatable(«$tab@t», «cond» and «meta» or nil)
    «$meta@t».«handler»
    «$meta@t»[({"x", "__index"})[«phase»]] = «$tab»
    «$meta@t».__index, «@t».__newindex = nil
    «$numbers@t».«name@k» = («@t».«@k» or 0) + «num»
    «$numbers@t»[«int@k»] = («@t»[«@k»] or 0) + «num»
    «$numbers@t»[«key»] = nil
    «$numbers@t»[i + «1-6»] = «num» «@t»[i] = nil
    setmetatable(«$numbers@t», weak[«int»])
    if #«$seq@t» < 50 then «@t»[#«@t» + 1] = «num» end
    if #«$list@t» < 50 then table.insert(«@t», «item») end
    if #«$seq@t» < 50 then table.insert(«@t», i % (#«@t» + 1) + 1, «num») end
    if «$seq@t»[«int@k»] then «@t»[«@k»] = «num» end
    if «$list@t»[«int@k»] ~= nil then «@t»[«@k»] = «item» end
    «$list@t»[#«@t»] = nil
    note((table.remove(«$seq@t»)))
    note((table.remove(«$list@t», 1)))
    «$node@t».value = «num»
    «$node@t».kind = "«name»"
    """, weight=1.5, writes=True) + rules("""
    for j = «int», «5-40», «1-3» do «$numbers@t»[j] = «num j:int» end
    for j = «5-40», «int», -«1-3» do «$tab@t»[j] = «any j:int» end
    for j = 1, «5-40», «1-3» do «$numbers@t»[j] = nil end
    for k in pairs(«$tab@t») do «@t»[k] = nil end
    for k, v in pairs(«$numbers@t») do «@t»[k] = v % «2-3» ~= 0 and v + «literal» or nil end
    do local k = next(«$numbers@t») while k ~= nil do «@t»[k] = nil k = next(«@t», k) end end
    if i % 8 == 0 then table.sort(«$seq@t», function(a, b) return text(a) > text(b) end) end
    """, Needs.LOOPS, writes=True) + rules("""
    if i == «when» then
        for j = 1, 2100 do «$numbers@t»[j] = j «@t»[j - «2-9»] = nil end end
    """, Needs.LOOPS, 0.2, writes=True) + rules(_for_each(_TABLE_KINDS[:5], """
    swap(«$KIND@t», «$KIND@u»)
    if i == «when» then swap(«$KIND@t», clone(«KIND»)) end
    """), weight=0.6, writes=True) + rules("""
    table.clear(«$tab@t»)
    table.move(«$list», «int», «int», «int», «$tab@t»)
    table.insert(«$numbers@t», «num»)
    note((table.remove(«$tab@t»)))
    """, Needs.EXTENDED, writes=True)

_FREEZING = rules(_for_each(_TABLE_KINDS, """
    if i == «when» then immutable(«$KIND») end
    if «cond» and not isfrozen(«$KIND@v») then freeze(«@v») end
    if i % «2-9» == 0 then «$KIND@v» = clone(«@v») end
    """), Needs.FREEZING, 0.6)

_BRANCHES = rules("""
    if «cond» then «block» end
    if «cond» then «block» else «block» end
    """, weight=4) + rules("""
    if «cond» then return «values» end
    if «cond» then return «procedure»(i, «values») end
    """, Needs.RETURN, 3) + rules("""
    do if «cond» then goto «new@l» end «block» ::«@l»:: end
    """, Needs.EXTENDED)

_LOOPS = rules("""
    for «new@j» = 1, «1-5» do «loop @j:int» end
    for «new@j» = «int» % 9, 1, -«1-2» do «loop @j:int» if «cond» then break end end
    do local a, n = «num», 0 for «new@j» = a, a + 3, «step» do
        «loop @j:num» n = n + 1 if n > 4 then break end end end
    for j = «num», «num», «num» do note(j) if logged % 5 == 0 then break end end
    for j = 1, math.min(#«$seq@t», 9) do local «new@v» = «@t»[j] or 0 «loop @v:num» end
    for j, «new@v» in ipairs(«list») do «loop @v:any» if j > 8 then break end end
    for j, «new@v» in ipairs(«$seq») do if j > 8 then break end «loop @v:num» end
    for _, «new@v» in ipairs(«$nodes») do «loop @v:node» end
    for _, v in ipairs(«$nodes») do
        if v.kind == "«name»" then «$num@n» = «@n» + v.value else note(v.value) end end
    do local t = «$nodes» for j = 1, #t do local «new@v» = t[j] «loop @v:node» end end
    do local t, j = «$nodes», 1 while t[j] do note(t[j].value * «num») j = j + 1 end end
    do local n = «$node» while n do local «new@v» = n «loop @v:node» n = n.«side» end end
    do local j = 0 repeat local «new@v» = «num» j = j + 1 «loop @v:num» until j > 2 or «cond» end
    do local seen = {} for k, v in pairs(«tab») do seen[k] = v end note(seen) end
    do local seen = {} for k, v in next, «$numbers» do seen[k] = v end note(seen) end
    do local seen = {} table.foreach(«$tab», function(k, v) seen[k] = v end) note(seen) end
    do local t, count = «$numbers», 0
        for k, v in pairs(t) do count = count + (t[k] == v and 1 or 100) end note(count) end
    for j, «new@v» in function(n, j) if j < n then return pause(j + 1, «leaf») end end, i % 4, 0 do
        «loop @v:any» end
    for «new@v» in coroutine.wrap(function() for j = 1, «1-4» do coroutine.yield(j) end end) do
        «loop @v:int» end
    for word in («str»):sub(1, 9):gmatch("%w") do note(«$tab»[word]) end
    do local function walk(n, depth) if not n or depth > 4 then return depth end
        return «num n:node» + walk(n.left, depth + 1) - walk(n.right, depth + 1) end
        note(walk(«$node», 1)) end
    do local function down(n, ...) if n <= 0 then return pause(...) end
        return down(n - 1, n, (...)) end notes(down(«int» % 12)) end
    do local function ways(n) if n < «1-2» then return «num n:int» end
        return ways(n - 1) - ways(n - «1-2») end note(ways(i % 7)) end
    do local function sum(n) return n < 1 and «num» or n + sum(n - 1) end note(sum(i % 7)) end
    """, Needs.LOOPS) + rules("""
    do local n = 0 for k, «new@v» in pairs(«$tab») do
        note(k) «loop @v:any» n = n + 1 if n > 8 then break end end end
    for k, v in pairs(«numbers») do note(k) end
    do local j = 0 ::«new@l»:: j = j + 1 do «loop» end if j < «1-4» then goto «@l» end end
    """, Needs.LOOPS | Needs.EXTENDED)

_CALLS = rules("""
    notes(«procedure»(i, «values»))
    «$any» = «procedure»(i, «values»)
    notes(pcall(«procedure», i, «values»))
    notes(({«procedure», «procedure»})[«phase»](i, «values»))
    notes(coroutine.resume(coroutine.create(function(...) return «procedure»(...) end), i, «any»))
    """, Needs.LOOPS, 2) + rules("""
    notes(pcall(function(a, b) return a «operator» b end, «any», «any»))
    notes(pcall(function(a, b) return a «operator» b end, «$tab», «tab»))
    notes(pcall(function(a, b) return "<" .. a .. b .. ">", -a end, «any», «$tab»))
    notes(pcall(function(a, b) return a(b) end, «any», «any»))
    notes(pcall(function(a, b) return a:«name»(b) end, «$tab», «any»))
    notes(pcall(function(a) return a.«name».«name», #a.x .. a[1] end, «cond» and 1 or «$node»))
    notes(pcall(function(...) «body» end, «values»))
    notes(xpcall(function(...) «body» end, function(message) return {message} end))
    notes(pcall(function() local ok, v = pause(pcall(error, «any»)) error(v, «0-2») end))
    if «cond» then error(«any», «0-1») end
    note(«$tab».«name») pause()
    notes(coroutine.resume(thread, «values»))
    notes(pcall(table.concat, «$list», ",", 1, «int»))
    """) + rules("""
    if i == «when» then require("jit").flush() end
    if i == «when» then debug.sethook(keep, "l") end if i == «when» then debug.sethook() end
    notes(select(2, debug.getlocal(1, «1-2»)), debug.getinfo(1, "l").currentline)
    """, Needs.EXTENDED, 0.3) + rules("""
    note(@{«any», «name» = «any»} == table.snapshot(«tab»))
    note(table.snapshot(«$numbers@t») == table.snapshot(clone(«@t»)))
    do local map = table.valuemap() map[{«num», «str»}] = i map[«seq»] = 1 note(map[«$seq»]) end
    note(debug.traceback())
    notes(xpcall(function(...) «body» error("late") end, debug.traceback, «values»))
    do local «new@v» = «num» local function get() return «@v» end
        if «cond» then debug.setupvalue(get, 1, «num») end note(get()) note(«@v») end
    notes((function(a) (function(b) debug.setlocal(2, 1, b) end)(«any») return a end)(«any»))
    note(ujit.isimmutable(immutable({«any», «name» = {«any»}})))
    """, Needs.EXTENDED)

STATEMENTS: Dict[str, List[Rule]] = {
    "statement": _VARIABLES + _WRITES + _FREEZING + _BRANCHES + _LOOPS + _CALLS,
    "step": words("1 0.75 2"),
    "call": words("pcall pcall echoed"),
    "hot loop": rules("""
        for i = first, last do reached = i «hot» end
        """, weight=4) + rules("""
        local j = first while j <= last do local i = j reached = i «hot» j = j + 1 end
        local j = first repeat local i = j reached = i j = j + 1 «hot» until j > last
        local j = first / 1 while j <= last do local i = j reached = i «hot» j = j + 1 end
        for j = first / 2, last / 2, 0.5 do local i = j * 2 reached = i «hot» end
        local function step(i) reached = i «hot» end for i = first, last do step(i) end
        local function step(i) reached = i «hot» if i < last then return step(i + 1) end end
            step(first)
        """),
    # A coroutine that lives through the whole program.
    "resumable": rules("""
        local thread = coroutine.create(function(...) local a = ... while true do
            a = coroutine.yield(a, logged) end end)
        local thread = coroutine.create(function() local function deep(n) if n > 0 then
            return n + deep(n - 1) end return select("#", coroutine.yield(n)) end
            for j = 1, «5-40» do coroutine.yield(deep(j % 6)) end error("spent") end)
        """),
}
