"""Puts an engine together, and serves its requests.

The engine is a chunk of its own, so that it can run in the sandbox and tell its frames from the
prelude's. Whatever it sees goes through `record` into a digest, and each new text is printed.
"""

from typing import Dict, List

from tools.fuzzing.engines import data, disturbances, matching, walks
from tools.fuzzing.hot_programs import expand_program
from tools.fuzzing.program import Program
from tools.fuzzing.rules import Needs, Rule, paragraphs, rules, words

RECORDING = """local digest, codes, coded = 0, {}, 0
local function record(value)
  local kind, code = kind_of(value), 1
  if kind == "number" then
    if value ~= value then code = 2
    elseif value == 0 then code = 1 / value > 0 and 3 or 4
    elseif value > -1e15 and value < 1e15 then code = value * 8 % 1000003
    else code = value > 0 and 5 or 6 end
  elseif value ~= nil then
    if kind ~= "string" and kind ~= "boolean" then value = kind end
    if kind == "string" and #value > 3 then value = replace(value, "%-nan", "nan") end
    code = codes[value]
    if not code then
      coded = coded + 1
      code, codes[value] = coded + 6, coded + 6
      note(value)
    end
  end
  digest = (digest * 31 + code) % 2147483647
end
"""

SERVING = """local function handle(input)
  local first, second = decide(«list for the input», input)
  return first, second
end
handler = handle
local function explained(input)
  return xpcall(function() local first, second = handle(input) return first, second end, explain)
end
local function serve()
  local first_odd = math.floor(REQUESTS * «4-9» / 10)
  local rarity = math.ceil((REQUESTS - first_odd) / «odd requests»)
  for request = 1, REQUESTS do
    local input = inputs[request * «1-50» % #inputs + 1]
    «?renewal»
    if request > first_odd and request % rarity == 0 then
      input, countdown = odd_input(input), random(random(«1-9»))
    end
    local succeeded, first, second = «protected call»
    record(succeeded) record(first) record(second)
    if request % 500 == 0 then
      note(digest + effects)
      «?event»
      «?event»
      «?event»
    end
  end
end
«serving»
note(digest + effects)
"""

PROGRAM = f"""if compiles then jit.on() end
local sandboxed = «sandboxed»
local source = ("\\n"):rep(debug.getinfo(1, "l").currentline) .. [==[
local note, pause, echoed, immutable, freeze, isfrozen, debug, sandboxed = ...
local kind_of, replace = type, string.gsub
local effects, countdown, turn, handler, probe = 0, 0, 0
{RECORDING}{data.VALUES}{matching.MATCHING}{data.RULES}{data.INPUTS}{walks.DECIDING}\
{disturbances.PROBING}{SERVING}]==]
local run = function(...) return true, assert(loadstring(source, "=engine"))(...) end
if sandboxed and is_frostlua then
  run = assert(require("frostlua.sandbox").load(source, {{name = "engine"}}))
end
assert(run(note, pause, echoed, immutable, freeze, isfrozen, debug, sandboxed))
"""

DRIVING: Dict[str, List[Rule]] = {
    "sandboxed": words("false false false false true"),
    "local": [Rule("local ", Needs.NOTHING, 2, False), Rule("", Needs.NOTHING, 1, False)],
    "odd requests": words("60 150 150 400 1500"),
    "renewal": rules("""
        do end
        input.amount = inputs[request % 89 + 1].amount
        input = {amount = input.amount, age = input.age, score = input.score, path = input.path,
          country = input.country, plan = input.plan, tenant = input.tenant, tags = input.tags}
        """),
    "list for the input": rules("lists[1]\nmain_list\nconfig.list", weight=2) + rules("""
        tenants[input.tenant] or main_list
        lists[#input.path % #lists + 1]
        """, weight=3),
    "protected call": rules("pcall(handle, input)", weight=4) + rules("""
        explained(input)
        echoed(handle, input)
        """) + rules("resumed(handle, input)", Needs.EXTENDED, weight=3),
    "serving": paragraphs("serve()", weight=3) + paragraphs("""
        assert(echoed(serve))

        coroutine.wrap(serve)()
        """),
}
GRAMMAR = {**DRIVING, **data.GRAMMAR, **matching.GRAMMAR, **walks.GRAMMAR, **disturbances.GRAMMAR}


def generate(seed: int) -> Program:
    return expand_program(seed, PROGRAM, GRAMMAR)
