/* Limited calls end in another order than they began. No limit may outlive its call. */
#include "host.h"
#include "fibers.h"
#include <lextlib.h>

static lua_State *threads[8];

static int pause_here(lua_State *L)
{
    wait_for_turn();
    return 0;
}

static void work(int number)
{
    lua_getglobal(threads[number], "work");
    if (luaE_calllimited(threads[number], 0, 0, 1000, 20) != 0)
        puts(lua_tostring(threads[number], -1));
}

int main(void)
{
    lua_State *L = fresh();
    lua_register(L, "pause", pause_here);
    run(L, "function work() for i = 1, 5 do pause() end end");
    for (int i = 0; i < 8; i++)
        threads[i] = lua_newthread(L);
    run_fibers(8, work);
    run(L, "print(#('x'):rep(1e8))");
}
