-- Equal strings have one address, which is good while any of them lives.
local ffi = require "ffi"

local function address(s) return tonumber(ffi.cast("uintptr_t", ffi.cast("const char *", s))) end

local function overwrite_garbage()
  collectgarbage()
  local others = {}
  for i = 1, 5 * ROUNDS do others[i] = "XXXXXXXXXXXX" .. i % 10 end
end

do -- A cache may hash its keys by address.
  local keys, by_address, found = {}, {}, 0
  for i = 1, ROUNDS do keys[i] = "user:" .. i; by_address[address("user:" .. i)] = i end
  overwrite_garbage()
  for i = 1, ROUNDS do
    if by_address[address("user:" .. i)] == i and by_address[address(keys[i])] == i then
      found = found + 1
    end
  end
  print(found, #keys)
end

do -- A key keeps the pointers of all equal strings good.
  local anchors, names, wrong = {}, ffi.new("const char *[?]", ROUNDS), 0
  for i = 1, ROUNDS do
    local name = "city-number-" .. i % 10
    anchors[name] = true
    names[i - 1] = name
  end
  overwrite_garbage()
  for i = 1, ROUNDS do
    local name = "city-number-" .. i % 10
    if ffi.string(names[i - 1], 13) ~= name or names[i - 1] ~= name then wrong = wrong + 1 end
  end
  print(wrong, next(anchors) ~= nil)
end

do -- Compiled code may know the address of a string that only it has.
  ffi.cdef "int strcmp(const char *, const char *);"
  local expected, wrong, ring = ffi.new("char[16]", ("CITY-OF-LIGHTS"):lower()), 0, {}
  local function compare(last)
    local first = "city-of-"
    for i = 1, 100 * ROUNDS do
      if ffi.C.strcmp(first .. "lights", expected) ~= 0 then wrong = wrong + 1 end
      if ffi.C.strcmp(first .. last, expected) ~= 0 then wrong = wrong + 1 end
      ring[i % 200000 + 1] = "XXXXXXXXXXXX" .. i % 10
    end
  end
  compare(("LIGHTS"):lower())
  print(wrong)
end
