-- native only
local expect = require "outcomes"
local results, failure = expect.results, expect.failure

-- Matching takes no stack, however many items may backtrack.
local count = 300000
local text = ("a"):rep(count)
results(text:find(("a?"):rep(count) .. "$"))(1, count)
results(text:find(("a-"):rep(count) .. "a"))(1, 1)

-- Each of these is quadratic if the search restarts inside the run that has just failed.
text = ("a"):rep(3000000)
results(text:find("a*b"), text:find("(.-)\n"), text:find("%w+%s"))(nil, nil, nil)

local function nested() return (("x"):gsub(".", nested)) end
local succeeded, message = pcall(nested)
assert(not succeeded and message:find("stack overflow"), message)

for _ = 1, 2 do failure("not enough memory", string.rep, text, 2^31 - 1) end
