-- Operands, targets and values are evaluated in the order of lua5.1.
local log
local function note(label, value) log = log .. label; return value end

do
  local t = setmetatable({}, {__newindex = function(_, key) log = log .. "=" .. key end})
  log = ""
  note("a", t)[note("b", "x")], note("c", t).y = note("d"), note("e"), note("f")
  assert(log == "abcdef=y=x", log)
  log = ""
  local _ = {note("a"), k = note("b"), [note("c", 1)] = note("d"), note("e")}
  _ = note("f", 1) > note("g", 2), note("h", 1) .. note("i", 1) .. note("j", 1)
  assert(log == "abcdefghij", log)
end

do -- A table or a key is the one from before the statement.
  local old, new, i = {}, {}, 1
  local t = old
  t[i], i, t.x, t = "first", 2, "second", new
  assert(old[1] == "first" and old.x == "second" and next(new) == nil and i == 2)
  i, t[i] = 3, "third"
  assert(new[2] == "third")
end

do -- The same, for locals that are captured.
  local old, new, i = {}, {}, 1
  local t = old
  local function current() return t, i end
  t[i], i, t.x, t = "first", 2, "second", new
  assert(old[1] == "first" and old.x == "second" and next(new) == nil and current() == new)
end

do
  local a, b, c = 1, 2, 3
  a, b, c = c, a
  assert(a == 3 and b == 1 and c == nil)
  a, b = b, a + b
  assert(a == 1 and b == 4)
  a, a = 5, 6
  assert(a == 5)
  a, b, c = 0, (function() return 7, 8, 9 end)()
  assert(a == 0 and b == 7 and c == 8)
  a = {a, b}
  a = {first = a[1], old = a}
  assert(a.first == 0 and a.old[2] == 7)
  b = c - b * b
  c = tostring(c) .. c
  assert(b == -41 and c == "88")
end

do -- A local that is an operand is read when the operation runs. One that is copied is not.
  local x
  local function set(value, result) x = value; return result end
  x = 1; assert(x + set(10, 5) == 15)
  x = 1; assert(x == set(5, 5))
  x = 9; assert(x < set(1, 5))
  x = 1; assert((x) * set(3, 2) == 6)
  x = "a"; assert(x .. set("b", "c") == "ac")
  x = 1; assert(math.max(x, set(9, 0)) == 1)
  x = {1}; assert(x[set({2}, 1)] == 2)
  local t = {}
  x = "old"; t[x] = set("new", true)
  assert(t.new and not t.old)
  x = {}; x.key = set(t, 1)
  assert(t.key == 1)
  x = "old"; t = {[x] = set("new", true), copy = x, set("last", 0)}
  assert(t.new and t.copy == "new")
  x = {get = function(self) return self.n end, n = 1}
  assert(x:get(set({n = 2})) == 1)
  local function through_upvalue() x = 1; return x + set(10, 5) end
  assert(through_upvalue() == 6)
end
