/* States over one root take little memory, each compiles its loads, and they may come and go. */
#include "sharing.h"

static const char *const WORK =
    "local jit, sum = require 'jit', 0 local before = jit.stats().loops "
    "jit.opt.start 'compile_share=100' " /* or so many short loops would have to wait */
    "for i = 1, 20000 do sum = sum + root.rate(root.records[7].id) end "
    "assert(sum == 20000 * 21 and (jit.stats().loops > before or not jit.status())) "
    "assert(mine == nil and root.records[1e5].name == 'item100000') mine = {}";

int main(void)
{
    lua_State *states[100], *data = data_state(
        "local records = {} for i = 1, 2e5 do records[i] = {id = i, name = 'item' .. i} end "
        "return {records = records, rate = function(n) return 3 * n end}");
    lua_close(over(data));
    long before = resident_megabytes();
    for (int i = 0; i < 100; i++)
        run(states[i] = over(data), WORK);
    luaE_getdataroot(data);
    luaE_getdataroot(states[99]);
    printf("%s root\n", lua_topointer(data, -1) == lua_topointer(states[99], -1) ? "one" : "another");
    printf("%s\n", resident_megabytes() - before < 30 ? "shared" : "copied");
    lua_close(data);
    for (int i = 0; i < 100; i++) {
        run(states[i * 37 % 100], "assert(root.rate(root.records[2e5].id) == 6e5)");
        lua_close(states[i * 37 % 100]);
    }

    data = data_state("return {rate = function(n) return 3 * n end}");
    lua_gc(data, LUA_GCCOLLECT, 0);
    printf("%s\n", lua_gc(data, LUA_GCCOUNT, 0) < 10000 ? "freed" : "leaked");
    for (int i = 0; i < 300; i++) {
        lua_State *L = over(data);
        run(L, "large = ('x'):rep(2e5) for i = 1, 20000 do last = root.rate(i) end");
        lua_close(L);
    }
    lua_gc(data, LUA_GCCOLLECT, 0);
    printf("%s\n", lua_gc(data, LUA_GCCOUNT, 0) < 20000 ? "freed" : "leaked");
    lua_close(data);
    return 0;
}
