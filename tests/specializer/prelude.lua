-- Runs before each program. On lua5.1 nothing is frozen, which changes no result.
freeze = ujit and ujit.immutable or function(t) return t end

local seed = 11
function random(n)
  seed = seed * 16807 % 2147483647
  return seed % n + 1
end

-- Often enough for the specializer's wait under test.
function warm(f, ...)
  for _ = 1, 6 do f(...) end
end

-- The levels above the caller, up to the function with that name.
function levels(last)
  local lines = {}
  for level = 2, 20 do
    local info = debug.getinfo(level, "nSl")
    lines[#lines + 1] = info.what .. ":" .. tostring(info.name) .. ":" .. info.currentline
    if info.name == last then break end
  end
  return table.concat(lines, " ")
end
