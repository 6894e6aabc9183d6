-- Assertions on lists of results and on error messages, and temporary files.
local expect = {}

local function show(values, count)
  local shown = {}
  for i = 1, count do
    local value = values[i]
    shown[i] = type(value) == "string" and ("%q"):format(value) or tostring(value)
  end
  return table.concat(shown, ", ")
end

-- expect.results(f())(1, nil) checks the number of results too.
function expect.results(...)
  local actual = show({...}, select("#", ...))
  return function(...)
    local expected = show({...}, select("#", ...))
    if actual ~= expected then error(("expected (%s), got (%s)"):format(expected, actual), 2) end
  end
end

-- The message must be exactly `message`, after any position.
function expect.failure(message, f, ...)
  local succeeded, actual = pcall(f, ...)
  if succeeded then error("no error; expected: " .. message, 2) end
  if tostring(actual):gsub("^[^:]*:%d+: ", "") ~= message then
    error(("expected error %q, got %q"):format(message, tostring(actual)), 2)
  end
end

-- The name of a new file that holds `contents`.
function expect.file_with(contents)
  local path = os.tmpname()
  local file = assert(io.open(path, "wb"))
  assert(file:write(contents))
  assert(file:close())
  return path
end

return expect
