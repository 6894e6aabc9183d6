/* A fiber's bounds cannot be known, so calls through C nest as deep as in Lua 5.1. */
#include "host.h"
#include "fibers.h"

static int call_back(lua_State *L)
{
    lua_call(L, 0, 0);
    return 0;
}

static void work(int number)
{
    lua_State *L = fresh();
    lua_register(L, "call_back", call_back);
    run(L, "local depth = 0 local function f() depth = depth + 1 call_back(f) end "
           "print(select(2, pcall(f)):match 'stack overflow', depth >= 200) "
           "local function g(n) return n == 0 and 0 or 1 + math.abs(g(n - 1)) end print(g(20000))");
}

int main(void)
{
    run_fibers(1, work);
}
