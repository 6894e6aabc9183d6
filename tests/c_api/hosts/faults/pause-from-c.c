/* A pause that C sets decides when the next cycle comes, as one from Lua does. */
#include "host.h"

static int peak_with(int pause)
{
    lua_State *L = fresh();
    lua_gc(L, LUA_GCSETPAUSE, pause);
    run(L, "local t, peak = {}, 0 collectgarbage() for i = 1, 2e6 do t[i % 1e5] = {i} "
           "if i % 1000 == 0 then peak = math.max(peak, collectgarbage 'count') end end return peak");
    int peak = lua_tointeger(L, -1);
    lua_close(L);
    return peak;
}

int main(void)
{
    int eager = peak_with(100), lazy = peak_with(1000);
    puts(lazy > 1.5 * eager ? "it takes effect" : "it has no effect");
    return 0;
}
