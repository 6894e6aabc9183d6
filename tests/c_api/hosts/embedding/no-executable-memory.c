/* As under systemd's MemoryDenyWriteExecute: hot code is specialized and interpreted, in every state. */
#include "host.h"
#include "executable_memory.h"

int main(void)
{
    forbid_executable_memory();
    for (int i = 0; i < 2; i++)
        run(fresh(), "local jit, n, t = require 'jit', 0, {} jit.on() "
                     "for i = 1, 1e5 do n = n + #('abc'):match 'b+' t[i] = i * 7919 % 1000 end "
                     "table.sort(t) table.sort(t, function(a, b) return a > b end) "
                     "local function f(i) if i > 0 then return f(i - 1) end end f(1e5) "
                     "print(n, (('ab'):rep(1e5):gsub('a.', '')), jit.status())");
    run(fresh(), "local rules, sum = {}, 0 for i = 1, 100 do rules[i] = {size = i} end ujit.immutable(rules) "
                 "for size = 1, 1000 do for i, rule in ipairs(rules) do "
                 "if rule.size == size then sum = sum + i end end end "
                 "print(sum, require('jit').stats().residuals)");
}
