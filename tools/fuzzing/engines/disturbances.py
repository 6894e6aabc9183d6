"""What happens to an engine once it is hot: it is looked at, and its parts are replaced.

`probe` runs in the middle of a walk, from a metamethod of an odd input or from a branch that no
ordinary input takes. An event comes between two requests.
"""

from typing import Dict, List

from tools.fuzzing.rules import Needs, Rule, paragraphs, rules, words

PROBING = """-- The levels from the caller's to the request's handler. Beyond that the runs differ.
local function depth()
  for level = 2, 9 do
    local info = debug.getinfo(level, "f")
    if not info or info.func == handler then return info and level - 1 or level - 2 end
  end
  return 8
end
local function traceback(text, lines)
  for line in string.gmatch(text, "[^\\n]+") do
    if lines > 0 then record(line) end
    lines = lines - 1
  end
end
local function explain(message)
  traceback(debug.traceback("", 1), depth() + 1)
  return message
end
local function show(name, value)
  if string.sub(name, 1, 1) ~= "(" then
    record(name)
    record(kind_of(value) == "table" and rawget(value, "id") or value)
  end
end
local function set_local(wanted, value)
  for level = 3, depth() do
    for index = 1, 30 do
      local name, old = debug.getlocal(level, index)
      if name == wanted and (kind_of(old) == kind_of(value) or name == "value") then
        record(debug.setlocal(level, index, value))
        return
      end
    end
  end
end
local function set_upvalue(f, wanted, value)
  for index = 1, 30 do
    if debug.getupvalue(f, index) == wanted then record(debug.setupvalue(f, index, value)) end
  end
end
local function watch(mask, left)
  debug.sethook(function(event, line)
    local info = debug.getinfo(2, "Sl")
    if info.source ~= "=engine" then return end
    record(event) record(line or info.currentline)
    left = left - 1
    if left == 0 then debug.sethook() end
  end, mask)
end
local inspected
local function resumed(f, input)
  local thread = coroutine.create(f)
  inspected = thread
  local succeeded, first, second = coroutine.resume(thread, input)
  while coroutine.status(thread) == "suspended" do
    record(debug.traceback(thread))
    for index = 1, 4 do
      local level = «2-5»
      if debug.getinfo(thread, level) then
        local name, value = debug.getlocal(thread, level, index)
        show(name or "none", value)
        if name == "score" then debug.setlocal(thread, level, index, turn) end
      end
    end
    succeeded, first, second = coroutine.resume(thread)
  end
  if not succeeded then record(debug.traceback(thread)) end
  return succeeded, first, second
end
local function counted(f)
  return function(...) effects = (effects + 1) % 1000003 return f(...) end
end
local function probing(f) return function(a, b, c) probe() return (f(a, b, c)) end end
local function inverted(f) return function(...) return not f(...) end end
local function set(t, key, value) if not isfrozen(t) then t[key] = value end end
local globals = getfenv(1)
function probe()
  countdown = countdown - 1
  if countdown ~= 0 or turn > 150 then return end
  turn = turn + 1
  «?observation»
  «?occasion»
  «?occasion»
  «?occasion»
  «?occasion»
end
"""

GRAMMAR: Dict[str, List[Rule]] = {
    "occasion": rules("if turn % «1-4» == 0 then «observation» end", weight=2) + rules("""
        if turn % «2-7» == 1 then «interference» end
        if turn == «1-12» then «change» end
        """),
    "event": rules("""
        if request == math.ceil(REQUESTS * «3-9» / 5000) * 500 then «change» end
        """, weight=4) + rules("""
        if request == math.ceil(REQUESTS * «5-9» / 5000) * 500 then «hook» end
        if request % 4000 == 0 then collectgarbage() end
        """),
    "observation": paragraphs("""
        traceback(debug.traceback("probe", 1), depth() + 2)

        for level = 2, depth() do
          local info = debug.getinfo(level, "nSlf")
          record(info.what .. " " .. info.short_src .. ":" .. info.currentline .. " from " ..
                 info.linedefined .. " " .. info.namewhat .. " " .. tostring(info.name))
          record(info.func == decide or info.func == matches or info.func == holds)
        end

        for level = 2, depth() do
          for index = 1, 12 do
            local name, value = debug.getlocal(level, index)
            if name then show(name, value) end
          end
        end

        for level = 2, depth() do
          local f = debug.getinfo(level, "f").func
          for index = 1, f and 3 or 0 do
            local name, value = debug.getupvalue(f, index)
            if name then show(name, value) end
          end
        end

        for level = 1, depth() do record(select(2, pcall(error, "at", level + 1))) end

        record(pause(turn))
        """) + paragraphs("""
        if coroutine.running() and coroutine.running() == inspected then
          record(pcall(coroutine.yield))
        end
        """, Needs.EXTENDED, weight=4),
    "interference": rules("""
        error("stopped", math.min(«0-5», depth()))
        error({turn})
        set_local("score", «odd number»)
        set_local("value", «odd number»)
        set_local("amount", «odd number»)
        set_local("rule", any_of(lists[1]))
        set_local("test", any_of(lists[1]).when[1])
        set_local("node", any_of(lists[1]).condition)
        set_local("input", any_of(inputs))
        set_local("list", any_of(lists))
        set_local("index", random(3))
        «hook»
        collectgarbage("step")
        record(select(2, pcall(decide, any_of(lists), any_of(inputs))))
        """),
    "odd number": words("NAN NEGATIVE_ZERO INFINITY turn 0.5"),
    "hook": rules("""
        watch("l", «5-200»)
        debug.sethook(function() end, "", «100-5000»)
        """) + rules("""
        watch("cr", «5-200»)
        watch("crl", «5-200»)
        """, Needs.EXTENDED),
    "wrapper": words("counted probing inverted"),
    "part": words("holds matches satisfies"),
    "change": rules("""
        «part@f» = «wrapper»(«@f»)
        set(operators, KINDS[«1-5»], operators.«kind»)
        for op, operator in pairs(operators) do set(operators, op, «wrapper»(operator)) end
        main_list = new_list(RULES) set(config, "list", main_list) set(lists, 1, main_list)
        set_upvalue(«user», "«part@f»", «wrapper»(«@f»))
        """, weight=2) + rules("""
        decide = counted(decide)
        set(operators, KINDS[«1-5»], nil)
        set(Rule, "matches", «wrapper»(matches))
        set(Rule, "__index", function(_, key) effects = effects + #key return Rule[key] end)
        set(Rule, "disabled", true)
        set(Rule, "country", word())
        set(Test, "read", function(test, input) return input.age end)
        for _, class in pairs(test_classes) do set(class, "holds", «wrapper»(class.holds)) end
        for _, class in pairs(test_classes) do set(class, "__call", «wrapper»(class.__call)) end
        set(tenants, "t" .. random(#lists + 1), new_list(random(RULES)))
        set(main_list, random(#main_list), immutable(any_of(new_list(3))))
        set(main_list, #main_list + 1, any_of(main_list))
        for _, rule in ipairs(main_list) do set(rule, "low", number())
          set(rule, "country", word()) end
        for _, input in ipairs(inputs) do input.amount = math.floor(input.amount) end
        for _, input in ipairs(inputs) do setmetatable(input, {__index = {traced = false}}) end
        set_upvalue(«user», "operators",
          setmetatable({}, {__index = function() return rawequal end}))
        set_upvalue(handler, "main_list", any_of(lists))
        for _, rule in ipairs(main_list) do
          set_upvalue(rule.check, "left", compile(any_of(main_list).when[1])) end
        debug.setfenv(«user», setmetatable({«part@f» = «wrapper»(«@f»), ipairs = counted(ipairs)},
          {__index = globals}))
        if not sandboxed then setfenv(«user», setmetatable({}, {__index = function(_, name)
          effects = (effects + #name) % 1000003 return globals[name] end})) end
        ipairs = counted(ipairs)
        type = function(value) return value ~= value and "nan" or kind_of(value) end
        pcall, unpack, rawget = counted(pcall), counted(unpack), counted(rawget)
        if not sandboxed then string.find, string.match = string.match, counted(string.find) end
        if not sandboxed then math.abs, math.max = math.floor, math.min end
        if not sandboxed then debug.setmetatable(nil, {__index = function() return 1 end,
          __lt = function() return true end}) end
        """),
    "user": words("decide matches holds satisfies"),
}
