local expect = require "outcomes"
local results, failure = expect.results, expect.failure

local moment = 951827696
results(os.date("!%Y-%m-%d %H:%M:%S %j %a %% 100%", moment))("2000-02-29 12:34:56 060 Tue % 100%")
results(os.date("!%c", 0), os.date("", 0), os.date("!", 0))("Thu Jan  1 00:00:00 1970", "", "")
results(os.date("!%Y\0%m", 0), os.date("!%Y", 2^62))("1970", nil)
assert(os.date("!" .. ("%Y"):rep(100), 0) == ("1970"):rep(100))

local date = os.date("!*t", moment)
results(date.year, date.month, date.day, date.hour, date.min, date.sec)(2000, 2, 29, 12, 34, 56)
results(date.wday, date.yday, date.isdst)(3, 60, false)
assert(os.time(os.date("*t", moment)) == moment)
assert(math.abs(os.time() - os.time(os.date("*t"))) <= 2)

local noon = os.time{year = 2001, month = 2, day = 1}
assert(os.date("*t", noon).hour == 12)
assert(os.time{year = "2000", month = 13, day = 32, hour = 12.9} == noon)
assert(os.time(setmetatable({day = 1}, {__index = {year = 2001, month = 2}})) == noon)
failure("field 'day' missing in date table", os.time, {year = 2000})
failure("bad argument #1 to 'time' (table expected, got number)", function() os.time(1) end)
failure("bad argument #2 to 'date' (number expected, got table)", function() os.date("", {}) end)
results(os.difftime(10.9, 4), os.difftime(3))(6, 3)

local start = os.clock()
assert(start >= 0)
repeat until os.clock() > start

results(os.execute("exit 3"), os.execute("true"), os.execute())(3 * 256, 0, 1)
results(type(os.getenv("PATH")), os.getenv("NO SUCH VARIABLE"))("string", nil)

local path, other = os.tmpname(), os.tmpname()
assert(path ~= other)
results(os.rename(path, other), os.remove(other))(true, true)
results(os.remove(path))(nil, path .. ": No such file or directory", 2)
results(os.rename(path, other))(nil, path .. ": No such file or directory", 2)

results(os.setlocale("C"), os.setlocale(), os.setlocale(nil, "time"))("C", "C", "C")
results(os.setlocale("no such locale"))(nil)
failure("bad argument #2 to 'setlocale' (invalid option 'x')",
        function() os.setlocale("C", "x") end)
