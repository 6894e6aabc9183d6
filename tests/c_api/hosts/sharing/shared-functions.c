/* A shared function keeps its environment, and runs in the state that calls it. */
#include "sharing.h"

static const char *const DATA =
    "NAME = 'data' local calls = 0 function count() calls = calls + 1 return calls end "
    "waiting = coroutine.wrap(function() coroutine.yield() return 'finished' end) waiting() "
    "return {name = function() return NAME end, count = function() return count() end, "
    "fail = function() error('refused', 2) end, spin = function() while true do end end, "
    "each = function(f) for i = 1, 3 do f(i) end end, shout = function(s) return s:shout() end, "
    "pause = function(n) return coroutine.yield(n) + 1 end, resume = function() return waiting() end, "
    "adder = function(a) return function(b) return a + b end end, upper = string.upper, "
    "keep = function(f) kept = f end, call_kept = function() return kept() end, "
    "less = function(a, b) return a > b end, write = function(s) io.write(s, '\\n') end, "
    "class = {__call = function(self, n) return n + 1 end, __add = function() return 'sum' end}}";

int main(void)
{
    lua_State *data = data_state(DATA), *first = over(data), *second = over(data);
    run(first, "NAME = 'first' print(root.name(), root.count(), root.upper 'a', root.adder(1)(2))");
    run(second, "print(NAME, root.count(), getfenv(root.name).NAME)");
    run(first, "print(pcall(loadstring('root.fail()', '=caller')))");
    run(first, "print(select(2, xpcall(function() root.each(error) end, function() "
               "return select(2, debug.traceback():gsub('NAME = ', '')) end)))");
    run(first, "function string.shout(s) return s .. '!' end print(root.shout 'mine')");
    run(second, "print((pcall(root.shout, 'mine')))");
    run(first, "local go = coroutine.wrap(function() root.each(coroutine.yield) "
               "return root.pause(4) end) print(go(), go(), go(), go(), go(4))");
    run(first, "local t = {1, 3, 2} table.sort(t, root.less) local o = setmetatable({}, root.class) "
               "print(t[1], o(1), o + o, (function() return o(2) end)())");
    run(first, "debug.sethook(function() error('stopped', 0) end, '', 1e5) "
               "local _, message = pcall(root.spin) debug.sethook() print(message)");
    run(first, "print(require('frostlua.sandbox').call(root.spin, {max_time = 0.05}))");
    run(first, "local sum = 0 for i = 1, 1e5 do sum = sum + root.adder(i)(1) end print(sum)");
    run(first, "print(root.resume())");
    run(first, "local t = {'from the first'} root.keep(function() return t[1] end)");
    lua_close(first);
    run(data, "print(kept())");

    /* A metatable that is a clone of shared data gets its mode late. */
    run(second, "local mode = table.clone(root.class) local t = setmetatable({{}}, mode) "
                "mode.__mode = 'v' collectgarbage() print(t[1])");

    lua_State *bare = luaE_createstate(&(struct luae_Options){data});
    lua_close(data);
    run(second, "collectgarbage() print(root.name(), root.count(), root.call_kept())");
    luaE_getdataroot(bare);
    lua_getfield(bare, -1, "write");
    lua_pushliteral(bare, "without libraries");
    lua_call(bare, 1, 0);
    lua_close(second);
    lua_close(bare);
    return 0;
}
