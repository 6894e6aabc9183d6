/* A state is entered again while it waits in C: through another state, and from another thread. */
#include "host.h"

static lua_State *states[2];

static int ask_other(lua_State *L)
{
    lua_State *other = states[L == states[0]];
    lua_getglobal(other, "bounce");
    lua_pushinteger(other, lua_tointeger(L, 1));
    int failed = lua_pcall(other, 1, 1, 0);
    lua_pushstring(L, lua_tostring(other, -1));
    lua_pop(other, 1);
    return failed ? lua_error(L) : 1;
}

static void *visit(void *L)
{
    run(L, "print(depth(15000), io.open('/no such file'))");
    return NULL;
}

static int lend(lua_State *L)
{
    pthread_t thread;
    pthread_create(&thread, NULL, visit, L);
    return pthread_join(thread, NULL);
}

int main(void)
{
    for (int i = 0; i < 2; i++) {
        states[i] = fresh();
        lua_register(states[i], "ask", ask_other);
        lua_register(states[i], "lend", lend);
        run(states[i], "function depth(n) return n == 0 and 0 or 1 + depth(n - 1) end "
                       "function bounce(n) return n == 0 and depth(100) or 1 + ask(n - 1) end");
    }
    run(states[0], "print(bounce(150)) print(select(2, pcall(bounce, -1)):match 'stack overflow') "
                   "lend() print(depth(15000))");
}
