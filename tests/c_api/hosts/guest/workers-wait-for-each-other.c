/* One thread makes the states of all workers, as Lanes does. Those that share a machine must not
   keep it while they wait in C. */
#include "host.h"

enum { COUNT = 80 };
static pthread_barrier_t barrier;

static int meet(lua_State *L)
{
    pthread_barrier_wait(&barrier);
    return luaL_error(L, "%d", (int)lua_tointeger(L, 1));
}

static void *work(void *L)
{
    run(L, "for i = 1, 200 do local t = {id} assert(select(2, pcall(meet, id)) == tostring(t[1])) end");
    lua_close(L);
    return NULL;
}

int main(void)
{
    pthread_t threads[COUNT];
    pthread_barrier_init(&barrier, NULL, COUNT);
    for (int i = 0; i < COUNT; i++) {
        lua_State *L = fresh();
        lua_register(L, "meet", meet);
        lua_pushinteger(L, i);
        lua_setglobal(L, "id");
        pthread_create(&threads[i], NULL, work, L);
    }
    for (int i = 0; i < COUNT; i++)
        pthread_join(threads[i], NULL);
    puts("all met");
}
