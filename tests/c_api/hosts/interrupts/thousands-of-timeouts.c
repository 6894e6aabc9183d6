/* Every kind of endless code runs out of time, again and again, and never a later script. */
#include "host.h"

int main(void)
{
    run(fresh(),
        "local run, stopped = require'frostlua.sandbox'.run, 0 "
        "local endless = {"
        "  'while true do end', 'for i = 1, math.huge do local t = {i} end',"
        "  'local function f() return f() end f()',"
        "  'local function f(n) if n > 0 then f(n - 1) f(n - 1) end end f(90)',"
        "  'for _ in function() return 1 end do end',"
        "  'local f = coroutine.wrap(function() while true do coroutine.yield() end end) while true do f() end'} "
        "for i = 1, 3000 do "
        "  local _, message = run(endless[i % #endless + 1], {max_time = i % 50 < 6 and 0.02 or 0.0005}) "
        "  if message == 'time limit exceeded' then stopped = stopped + 1 end "
        "  assert(run('for i = 1, 100 do end', {max_time = 100})) "
        "end print(stopped)");
}
