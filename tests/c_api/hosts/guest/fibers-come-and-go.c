/* A server always has a call waiting when the next one starts. Their stacks must not pile up. */
#include "host.h"
#include "fibers.h"

static lua_State *threads[3];
static long served;

static int pause_here(lua_State *L)
{
    wait_for_turn();
    return 0;
}

static void serve(int number)
{
    for (int i = 0; i < 100000; i++) {
        lua_getglobal(threads[number], "request");
        served += lua_pcall(threads[number], 0, 0, 0) == 0;
    }
}

int main(void)
{
    lua_State *L = fresh();
    lua_register(L, "pause", pause_here);
    run(L, "require('jit').off() local function f(n) if n > 0 then f(n - 1) else pause() end end "
           "function request() f(20) end");
    for (int i = 0; i < 3; i++)
        threads[i] = lua_newthread(L);
    long before = status_kilobytes("RssAnon");
    run_fibers(3, serve);
    printf("%ld served, %s\n", served, status_kilobytes("RssAnon") - before < 12000 ? "no growth" : "GROWN");
}
