"""Long loops over a few locals, with no calls to hide what one iteration hands to the next.

The optimizer carries ranges, types and loaded fields from one iteration into the next. Here rare
branches break such facts and then jump back into the loop.
"""

from typing import Dict, List

from tools.fuzzing.rules import Rule, rules, words

PROGRAM = """local ints, halves = {3, 0, 7, 1, 5, 2, 6, 4}, {0.5, 2, 7.5, 1, 3, 2.5, 0, 4}
local mixed = {1, 2.5, 3, 0, 5, 6, 7, 8, "", nil}
local arrays = {ints, halves, mixed, filled(1, 8, 1)}
local records = {{x = 1, y = 2}, {y = 3, x = 4}, {x = 0.5, y = 6, z = 7}, {x = 8, y = 9}}
for j = 1, 4 do records[j].next = records[j % 4 + 1] end
local things = {1, 2.5, "k", true, false, ints, records[1], keep}
local zero = tonumber("0")
local oddities = {zero / zero, -zero, zero, 1 / zero, 0.5, 2 ^ 52, 3, -1}
local cell, names = {value = 0.5}, {"a", "b", "c", "d", "e", "f", "g", "h"}
local function class_of(n) return n ~= n and 1 or n == 0 and (1 / n < 0 and 2 or 3) or n % 1 == 0
  and 4 or 5 end
local function document(n)
  local made = {}
  for j = 1, 8 do if j == 1 or n * j % 7 > 1 then made[names[j]] = j end end
  return made
end
drive(pcall, «150-400», function(first)
local odd, fresh, doc = 0, {value = 1}, document(0)
local sum, a, b, c, p, q, s, t = 0, 0, 1, 2, records[«1-4»], records[«1-4»], ints, arrays[«1-4»]
local m, n, rows = «1-8», «1-4», arrays
local echo = setmetatable({}, {__index = function(_, key) return class_of(key) + key % 7 end})
local v, w, f, k = things[«1-8»], things[«1-8»], keep, "x"
for i = first, «150-400» do «ranges» «tight» «related» if «rare» then «unrelated» «tight» end end
reached = 400
notes(sum, a, b) notes(c, p.x, q.y) notes(type(v), type(w), k) note(arrays)
notes(class_of(odd), class_of(cell.value), class_of(fresh.value or 0)) note(doc)
for j = 1, 4 do notes(records[j].x, records[j].y) end
end)
"""

SIMPLE = rules("""
    «counter» = «small»
    sum = (sum * 3 + «small») % 1000003
    if «test» then sum = (sum * 5 + «1-99») % 1000003 else sum = (sum * 7 + 1) % 1000003 end
    """, weight=5) + rules("""
    «counter@a», «counter@b» = «@b», «@a»
    «counter@a» = «@a» + «20-200»
    «record» = «record».next
    «record» = records[«index» % 4 + 1]
    «record» = {x = «small», y = «small», next = records[«1-4»]}
    «record».«field» = «small»
    «record»[k] = «small»
    p, q = q, p
    «array» = arrays[«index» % 4 + 1]
    «array» = {«small», «small», 3, 4, 5, 6, 7, 8}
    «array»[«index»] = «small»
    s, t = t, s
    m = «index»
    n = «index» % 4 + 1
    rows = «test» and arrays or {«array»}
    arrays[n] = «array»
    do (rows[n] or t)[«index»] = «small» end
    «array»[m], «array»[«index»] = «loaded», «loaded»
    sum = (sum * 3 + echo[«large» + «large»] + echo[(m - 4) * (n - 4) + «0-1»]) % 1000003
    sum = (sum * 3 + class_of((m - «1-8») * (n - «1-4») + «oddity»)) % 1000003
    «thing» = things[«index»]
    «thing» = «something»
    v, w = w, v
    k = «test» and "x" or "y"
    do local kept = «small» f = function(n) return kept + n % 3 end end
    f = keep
    odd = «oddity»
    cell.value = «oddity»
    fresh = {value = «oddity»}
    fresh = setmetatable({}, {__index = cell})
    sum = (sum * 3 + class_of(odd + cell.value)) % 1000003
    sum = (sum * 5 + class_of(odd) + class_of(cell.value) + class_of(fresh.value)) % 1000003
    doc = document(i)
    doc[names[«index»]] = «test» and «small» or nil
    «counter» = doc.c or doc[names[«index»]] or 0
    for _, item in pairs(doc) do sum = sum + math.floor(item) end
    if type(«thing@v») == "table" then «counter» = «@v».x or «@v»[1] end
    if type(«thing@v») == "number" then «counter» = «@v» end
    if type(«thing@v») == "string" then «counter» = #«@v» end
    """)

COMPOUND = rules("""
    if «rare» then «tight» end
    """, weight=12) + rules("""
    if «test» then «tight» end
    if «test» then «tight» else «tight» end
    """, weight=5) + rules("for _ = 1, «index» % 3 do «tight» end")

TIGHT_LOOPS: Dict[str, List[Rule]] = {
    "tight statement": SIMPLE + COMPOUND,
    "simple statement": SIMPLE,
    "ranges": rules("""
        if «counter» < «20-50» then if «counter» < «50-90» then sum = sum + 1 end end
        if «counter» >= «0-2» then if «counter» > -«5-9» then sum = sum + 1 end end
        «tight»
        """),
    "related": rules("""
        «counter@a» = «loaded» «counter» = «@a» + «1-3»
        a = «loaded» b = a - «0-2» c = b + «1-3»
        a = «loaded» b = «loaded» c = a + b
        «tight»
        """),
    "unrelated": rules("""
        «counter@a» = «@a» + «90-200»
        «counter@a» = «@a» - «20-200»
        «counter» = «loaded»
        «tight»
        """),
    "oddity": rules("""
        oddities[«1-8»]
        oddities[i % 8 + 1]
        «0-2»
        0.5
        (i % -1)
        (i % 1)
        (ints[i % 8 + 1] * 0)
        """),
    "counter": words("a b c"),
    "record": words("p q"),
    "array": words("s t"),
    "thing": words("v w"),
    "field": words("x y"),
    "something": words("a b p q s t k f nil true"),
    "large": rules("i\n(2 ^ 50 + i)\n(2251799813685247 - m)"),
    "index": rules("m\nn\n«1-8»\n(i % «2-8» + 1)\n(math.floor(«counter») % 8 + 1)"),
    "loaded": rules("""
        «array»[«index»]
        «record».«field»
        (rows[n] or s)[«index»]
        arrays[n][m]
        «record»[k]
        «record».next.«field»
        (i % «2-9»)
        """),
    "small": rules("«counter»\n«loaded»", weight=3) + rules("""
        «0-9»
        («counter» + «1-9»)
        («counter» - «1-9»)
        («9-60» - «counter»)
        («counter» * «2-4» % «50-500»)
        ((«counter» - «counter») % «9-300»)
        («loaded» * «2-9»)
        («loaded» + «loaded») % 100
        («counter» % 8 / 2)
        #«array»
        f(«counter»)
        """),
    "test": rules("«counter» «comparison» «0-60»", weight=6) + rules("""
        «small» «comparison» «small»
        «thing»
        «thing» == «something»
        p == q
        s == t
        """),
    "rare": rules("""
        i > «20-60» and i % «3-13» == 0
        i > «20-60» and ints[i % 8 + 1] == «0-7»
        i % «2-30» == 0
        """),
}
