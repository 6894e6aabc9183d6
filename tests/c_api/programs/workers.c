/* A module that runs a chunk in several threads at once, each with a new state. */
#include <pthread.h>

#include "scenarios.h"

static pthread_barrier_t all_inside;

static int meet(lua_State *L)
{
    if (lua_gettop(L) > 0)
        return luaL_error(L, "no arguments");
    pthread_barrier_wait(&all_inside);
    return 0;
}

static void *work(void *source)
{
    lua_State *L = open_state();
    lua_register(L, "meet", meet);
    run(L, source);
    return L;
}

static int run_workers(lua_State *L)
{
    int count = luaL_checkint(L, 1);
    pthread_t threads[count];
    pthread_barrier_init(&all_inside, NULL, count);
    for (int i = 0; i < count; i++)
        pthread_create(&threads[i], NULL, work, (void *)luaL_checkstring(L, 2));
    for (int i = 0; i < count; i++) {
        void *worker;
        pthread_join(threads[i], &worker);
        lua_pushstring(L, lua_tostring(worker, -1));
        lua_close(worker);
    }
    return count;
}

int luaopen_workers(lua_State *L)
{
    lua_pushcfunction(L, run_workers);
    return 1;
}
