local expect = require "outcomes"
local results, failure = expect.results, expect.failure

local path = os.tmpname()
local function contents()
  local file = assert(io.open(path))
  local text = file:read("*a")
  file:close()
  return text
end

local file = assert(io.open(path, "w"))
results(file:write("a\0", 1, " ", 0.5, " ", 1e100, ""))(true)
results(file:write())(true)
assert(contents() == "")
results(file:flush())(true)
assert(contents() == "a\0001 0.5 1e+100")
failure("bad argument #2 to 'write' (string expected, got nil)",
        function() file:write("", nil) end)
assert(io.type(file) == "file" and tostring(file):find("^file %(0x%x+%)$"))
results(file:close())(true)
results(io.type(file), tostring(file), io.type(42))("closed file", "file (closed)", nil)
for _, method in ipairs{"close", "flush", "lines", "read", "seek", "setvbuf", "write"} do
  failure("attempt to use a closed file", file[method], file)
end
failure("bad argument #1 to 'close' (FILE* expected, got nil)", function() io.close(nil) end)
failure("bad argument #1 to 'write' (FILE* expected, got string)", function() file.write("x") end)
failure("bad argument #1 to 'type' (value expected)", function() io.type() end)

for mode, visible in pairs{no = "a\nb", line = "a\n", full = ""} do
  file = assert(io.open(path, "w"))
  results(file:setvbuf(mode))(true)
  file:write("a", "\n", "b")
  assert(contents() == visible, mode)
  file:close()
end

assert(io.output() == io.stdout and io.output(path) == io.output())
results(io.write("x", 2), io.flush(), io.close())(true, true, true)
assert(contents() == "x2")
failure("standard output file is closed", io.write, "x")
failure("standard output file is closed", io.flush)
io.output(io.stdout)
results(io.close())(nil, "cannot close standard file")
assert(io.type(io.stdout) == "file")

results(assert(io.open(path)):write("xy"))(nil, "Bad file descriptor", 9)
file = assert(io.open("/dev/full", "w"))
results(file:write("buffered"))(true)
results(file:flush())(nil, "No space left on device", 28)
results(file:write(("x"):rep(10000)))(nil, "No space left on device", 28)
file:write("buffered")
results(file:close())(nil, "No space left on device", 28)
assert(io.type(file) == "closed file")

file = assert(io.popen("cat > " .. path, "w"))
file:write("through a pipe")
results(file:close())(true)
file = assert(io.popen("cat " .. path .. "; exit 3"))
results(file:read("*a"), file:close())("through a pipe", true)
results(io.popen("true", "rw"))(nil, "true: Invalid argument", 22)

expect.failure("bad argument #1 to '?' (FILE* expected, got nil)", io.stdout.close)

file = assert(io.open(path, "w"))
local environment = debug.getfenv(io.write)
io.output(file)
results(environment[1], environment[2], debug.getfenv(file))(io.stdin, file, environment)
io.output(io.stdout)
results(environment.__close(file), io.type(file))(true, "closed file")
results(debug.getfenv(io.stdout).__close(io.stdout))(nil, "cannot close standard file")

local metatable = getmetatable(io.stdout)
assert(metatable == debug.getregistry()["FILE*"] and metatable.__index == metatable)
file = assert(io.open(path))
metatable.__gc(file)
metatable.__gc(io.stdout)
results(io.type(file), io.type(io.stdout))("closed file", "file")
assert(os.remove(path))
