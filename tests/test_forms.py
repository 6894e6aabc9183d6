"""The interpreter's forms give what `lua5.1` does, whatever an instruction has met before."""

import pytest

OPERANDS = """
    local function named(name) return function() return name end end
    local magic = {__index = function(_, key) return "index " .. type(key) end}
    for name in ("add sub mul div mod pow eq lt le len call"):gmatch("%a+") do
      magic["__" .. name] = named(name)
    end
    local base = {a = "inherited", [3] = "third"}
    local function operands()
      return {0, 1, -3, 2.5, 2^51 - 1, 2^53, 0 / 0, "2", "a", ("a"):rep(1) .. "b", true, false, nil,
              {1, 2}, {1.5, 2}, {"x", false}, {1, nil, 3}, {a = 1}, {b = 2, a = false},
              {z = 1, y = 2, x = 3, w = 4, v = 5, a = 6.5}, {ab = 1, [2.5] = 2, [0] = 3},
              setmetatable({}, magic), setmetatable({7}, magic), setmetatable({}, {__index = base}),
              setmetatable({a = 0}, {__newindex = {}}), setmetatable({a = 1}, {__mode = "v"}),
              n = 26}
    end
    local function shown(ok, value)
      if not ok then return "error" end
      if type(value) ~= "number" then return type(value) == "string" and value or type(value) end
      return value ~= value and "nan" or value == 0 and 1 / value or ("%.17g"):format(value)
    end
    for source in (...):gmatch("[^;]+") do
      local run = assert(loadstring("local x, y = ... " .. source))
      local lefts, rights, results = operands(), operands(), {}
      for i = 1, lefts.n do
        for j = 1, source:find("y") and rights.n or 2 do
          local ok, value = pcall(run, lefts[i], rights[j])
          results[#results + 1] = type(value) == "boolean" and tostring(value) or shown(ok, value)
        end
      end
      print(source, table.concat(results, " "))
    end
"""
STATEMENTS = {
    "arithmetic": [f"return {left} {operator} {right}" for operator in "+-*/%^"
                   for left, right in ["xy", ("x", "-3"), ("0", "x")]],
    "order": [f"return {negation} (x {operator} {right})" for operator in ["<", "<=", ">", ">="]
              for right in ["y", "1", "2.5"] for negation in ["not", "not not"]],
    "equality": [f"return x {operator} {right}" for operator in ["==", "~="]
                 for right in ["y", "1", "2.5", "'ab'", "nil", "false"]],
    "loads": ["return x.a", "return x.len", "return x:a()", "return x[y]", "return x[3]",
              "return #x", "return x and 1 or 2"],
    "stores": ["x.a = y return x.a", "x.a = 1 return x.a", "x[1] = y return x[1]",
               "x[3] = y return x[3]", "x[y] = true return x[y]", "z = x return z"],
    "loops": [f"local n = 0 for i = {bounds} do n = n + 1 if n > 5 then return i end end return n"
              for bounds in ["1, x", "3, x, -1", "x, 2", "-1, 1, x"]],
}


@pytest.mark.parametrize("kind", STATEMENTS)
def test_one_instruction_meets_every_kind_of_operand(lua, reference, kind):
    statements = ";".join(STATEMENTS[kind])
    assert lua.output(OPERANDS, statements) == reference.output(OPERANDS, statements)


@pytest.mark.parametrize("trigger", ["local _ = t.x", "t.x = 1", "local _ = t[1]", "t[1] = 1",
                                     "local _ = t + 1", "t()", "for _ in t do end"])
def test_a_hook_that_a_metamethod_sets_sees_the_next_line(lua, reference, trigger):
    source = f"""
        local lines, armed = {{}}, false
        local function note(_, line) if line > 6 then lines[#lines + 1] = line end end
        local function arm() if armed then debug.sethook(note, "l") end end
        local t = setmetatable({{}}, {{__index = arm, __newindex = arm, __add = arm, __call = arm}})
        local function run() {trigger}
          local a = 1
          a = a + 1
          debug.sethook()
        end
        for i = 1, 20 do armed = i == 20 run() end
        print(table.concat(lines, " "))"""
    assert lua.output(source) == reference.output(source) == "7 8 9\n"


def test_nested_calls_yield_fail_and_show_in_tracebacks(lua, reference):
    source = """
        local function inner(last, ...) return 1 + last(...), ... end
        local function middle(last) return inner(last, "a", "b") end
        local function outer(last)
          local sum, first, second = middle(last)
          return sum .. first .. second
        end
        local function lines()
          local found = {}
          for level = 2, 4 do found[#found + 1] = debug.getinfo(level, "l").currentline end
          return table.concat(found, " ")
        end
        for round = 1, 2 do
          local resume = coroutine.wrap(function() return (outer(coroutine.yield)) end)
          print(resume())
          print(resume(round))
          for level = 1, 4 do print(pcall(outer, function() error("at", level) end)) end
          print(xpcall(function() outer(function() return {} end) end, lines))
        end"""
    assert lua.output(source) == reference.output(source)


def test_a_handler_has_room_at_the_end_of_the_stack(native):
    assert native.with_options("-joff").output("""
        local depth = 0
        local function runaway() depth = depth + 1 return 1 + runaway() end
        local function down(n) return n > 0 and 1 + down(n - 1) or 0 end
        for _ = 1, 2 do
          depth = 0
          print(xpcall(runaway, function(message) return message:match("stack.*") .. down(500) end))
          print(depth > 213000)
        end""") == "false\tstack overflow500\ntrue\n" * 2
