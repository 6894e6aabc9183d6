-- native only
-- Numerals keep their point in a locale that has a comma. LOCPATH needs a second process.
if arg[1] then
  assert(os.setlocale("comma", "numeric") == "comma")
  assert(tonumber("1.5e3") == 1500 and tonumber("1,5e3") == nil)
  assert(loadstring("return 1.5e3")() == 1500)
  assert(tostring(1.5e20) == "1.5e+20" and ("%.1e"):format(1.5) == "1.5e+00")
  local file = io.tmpfile()
  file:write("2.5")
  file:seek("set")
  assert(file:read("*n") == 2.5 and os.setlocale(nil, "numeric") == "comma")
  return
end

local function word(value) return string.char(value, 0, 0, 0) end

-- glibc's compiled form: a mark, then the count and offsets of its items, then the items.
local numeric = "\20\17\3\32" .. word(6) ..
  word(32) .. word(34) .. word(35) .. word(36) .. word(40) .. word(44) ..
  ",\0" .. "\0" .. "\0" .. word((","):byte()) .. word(0) .. "ANSI_X3.4-1968\0"

local folder = os.tmpname()
assert(os.remove(folder) and os.execute(("mkdir -p '%s/comma'"):format(folder)) == 0)
local file = assert(io.open(folder .. "/comma/LC_NUMERIC", "wb"))
assert(file:write(numeric) and file:close())

local program = -1
while arg[program - 1] do program = program - 1 end
local status = os.execute(("LOCPATH='%s' '%s' '%s' inner"):format(folder, arg[program], arg[0]))
assert(os.execute(("rm -r '%s'"):format(folder)) == 0 and status == 0)
