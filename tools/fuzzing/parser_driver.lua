-- Gives each input on standard input to the parser named in `arg[1]`, and prints a line for it:
-- "+" if the parser accepted it or "-" if not, and then what came of it.
local gsub, format, byte = string.gsub, string.format, string.byte
local MAX_INSTRUCTIONS = 150

local function escaped(character) return "\\" .. byte(character) end
local function show(...)
  local shown = {}
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    if type(value) == "number" then value = format("%.17g", value) end
    shown[i] = gsub(tostring(value), "[%z\1-\31]", escaped)
  end
  return table.concat(shown, "|")
end

-- The code gets an empty environment and no string methods, so it can reach nothing.
local function run_briefly(f)
  local thread = coroutine.create(setfenv(f, {}))
  debug.sethook(thread, error, "", MAX_INSTRUCTIONS)
  coroutine.resume(thread, 1, "a", {})
  debug.traceback(thread)
end
getmetatable("").__index = nil

local parsers = {}

function parsers.source(text)
  local f, message = loadstring(text, "=input")
  if f then run_briefly(f) end
  return f, show(message)
end

function parsers.dump(dump)
  local f, message = loadstring(dump, "=input")
  if f then
    -- Dumping compiles the inner functions, and fails if one of them was forged.
    local is_whole, again = pcall(string.dump, loadstring(dump, "=input"))
    if is_whole then assert(loadstring(again)) end
    run_briefly(f)
  end
  return f, show(message)
end

-- Damaged bytecode runs further in a world where anything can be indexed, called and added.
local anything = {}
local function itself() return anything, 1 end
setmetatable(anything, {__index = itself, __call = itself, __add = itself, __concat = itself})
local harmless = {pairs = pairs, ipairs = ipairs, next = next, select = select, type = type}
local world = {__index = function(_, name) return harmless[name] or anything end}

local function stop_after_looking()
  for number = 1, 12 do
    local name, value = debug.getlocal(2, number)
    if name then tostring(value) end
  end
  error()
end

function parsers.luac(chunk)
  local f, message = loadstring(chunk, "=input")
  if f then
    assert(loadstring(string.dump(f)))
    local thread = coroutine.create(setfenv(f, setmetatable({}, world)))
    debug.sethook(thread, stop_after_looking, "", 3 * MAX_INSTRUCTIONS)
    coroutine.resume(thread, 1, "a", {})
    debug.traceback(thread)
    for key in pairs(anything) do anything[key] = nil end
  end
  return f, show(message)
end
parsers.luajit = parsers.luac

local function all_matches(subject, pattern)
  local found = {}
  for first, second in string.gmatch(subject, pattern) do found[#found + 1] = show(first, second) end
  return table.concat(found, ",")
end

function parsers.pattern(pattern, subject, replacement, start)
  return pcall(string.match, subject, pattern), show(
    show(pcall(string.find, subject, pattern, tonumber(start))),
    show(pcall(string.match, subject, pattern)),
    show(pcall(all_matches, subject, pattern)),
    show(pcall(gsub, subject, pattern, replacement)),
    show(pcall(gsub, subject, pattern, show, 3)))
end

function parsers.format(template, numeral, text)
  local n = tonumber(numeral) or #text
  return pcall(format, template, n, n, n, n, n, n), show(
    show(pcall(format, template, n, n, -n, n / 7, n, n)), show(pcall(format, template, text, n)))
end

function parsers.numeral(numeral, base)
  local number = tonumber(numeral)
  return number, show(
    number, tostring(number), show(pcall(tonumber, numeral, tonumber(base))),
    show(pcall(function() return numeral + 0 end)))
end

-- A type that parses is also named, measured and made. No function is ever called.
local declared = 0
function parsers.declaration(text)
  local ffi = require "ffi"
  local function check(succeeded, outcome)
    assert(succeeded or string.find(outcome, "near '.*' at line %d+$"), outcome)
    return succeeded, outcome
  end
  -- Each input gets names of its own, since few may be defined twice.
  declared = declared + 1
  text = gsub(text, "%f[%w_]([%u%l_]+_[et])%f[^%w_]", "%1" .. declared)
  text = gsub(text, "%f[%w_]%u[%u_]+%f[^%w_]", "%0" .. declared)
  local is_type, ctype = check(pcall(ffi.typeof, text))
  if not is_type then return check(pcall(ffi.cdef, text)), "" end
  local _, size = pcall(ffi.sizeof, ctype, 3)
  if type(size) == "number" and size < 2 ^ 16 then
    for _, initializer in ipairs {3, "text", {1, {2}, a = 3}} do
      tostring(select(2, pcall(ctype, initializer)))
    end
  end
  return true, show(size, ffi.alignof(ctype), ctype)
end

local parser = parsers[arg[1]]
for line in io.lines() do
  local fields = {}
  for length in string.gmatch(line, "%d+") do
    fields[#fields + 1] = length == "0" and "" or io.read(tonumber(length))
  end
  local accepted, outcome = parser(unpack(fields))
  io.write(accepted and "+" or "-", outcome, "\n")
  io.flush()
end
