local expect = require "outcomes"
local results, failure = expect.results, expect.failure

local function reading(contents)
  local file = assert(io.tmpfile())
  assert(file:write(contents))
  assert(file:seek("set"))
  return file
end

local file = reading("one\r\n\nlast")
results(file:read())("one\r")
results(file:read("*l", "*l", "*l", "*l"))("", "last", nil)
results(file:read("*a", "*a"))("", "")
results(file:read(0))(nil)

file = reading("a\0b\255cd")
results(file:read(0, 1, 3, 100, 1))("", "a", "\0b\255", "cd", nil)
results(file:seek("set", 4))(4)
results(file:read(-1))("cd")
results(file:seek("end", -3))(3)
results(file:read(2^40))("\255cd")
results(file:seek("set", -1))(nil, "Invalid argument", 22)

file = reading(" 12 -0.5e1\n0x1F 7up")
results(file:read("*n", "*n", "*n", "*n", "*n", "*l"))(12, -5, 31, 7, nil)
results(file:read("*a"))("up")

failure("bad argument #1 to 'read' (invalid format)", function() file:read("*x") end)
failure("bad argument #1 to 'read' (invalid format)", function() file:read("*") end)
failure("bad argument #2 to 'read' (invalid option)", function() file:read("*a", "1") end)
failure("bad argument #1 to 'read' (invalid option)", function() io.read({}) end)
failure("bad argument #1 to 'seek' (invalid option 'top')", function() file:seek("top") end)

-- Reads that cross the size of the internal blocks.
local long = ("x"):rep(65536)
file = reading(long .. long .. "y\n" .. long)
assert(file:read() == long .. long .. "y")
assert(file:read(65536) == long and file:read(0) == nil)
file:seek("set")
assert(#file:read(65537) == 65537 and #file:read("*a") == 2 * 65536 + 1)

-- The end of a file is not sticky.
local path = expect.file_with("first\n")
file = assert(io.open(path))
results(file:read("*l", "*l"))("first", nil)
local appender = assert(io.open(path, "a"))
appender:write("second\n")
appender:close()
results(file:read())("second")

local next_line = io.lines(path)
results(next_line(), next_line())("first", "second")
results(next_line())()
failure("file is already closed", next_line)
file:seek("set")
for _ in file:lines() do end
assert(io.type(file) == "file")

assert(io.input() == io.stdin and io.input(path) ~= io.stdin)
results(io.read(2), io.lines()())("fi", "rst")
io.input():close()
failure("standard input file is closed", io.read)
failure("attempt to use a closed file", io.lines)
assert(io.input(io.stdin) == io.stdin)

results(assert(io.open(path, "a")):read())(nil, "Bad file descriptor", 9)
results(assert(io.open("/")):read("*a"))(nil, "Is a directory", 21)
failure("Is a directory", io.lines("/"))

assert(os.remove(path))
local missing = path .. ": No such file or directory"
results(io.open(path))(nil, missing, 2)
failure("bad argument #1 to 'lines' (" .. missing .. ")", function() io.lines(path) end)
failure("bad argument #1 to 'input' (" .. missing .. ")", function() io.input(path) end)
results(io.open(path, "q"))(nil, path .. ": Invalid argument", 22)
