/* Threads make, use and close states over one root. They start while its C function still runs. */
#include "sharing.h"

#define THREADS 4

static pthread_t threads[THREADS];

static void *work(void *data)
{
    long total = 0;
    for (int round = 0; round < 5; round++) {
        lua_State *L = over(data);
        for (int i = 0; i < 50; i++) {
            run(L, "local sum = 0 for _, item in ipairs(root.items) do "
                   "sum = sum + root.wrap(item[1]).value end return sum");
            total += lua_tointeger(L, -1);
            lua_pop(L, 1);
        }
        lua_close(L);
    }
    return (void *)total;
}

static int publish(lua_State *L)
{
    luaE_setdataroot(L, 1);
    for (int i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, work, L);
    return 0;
}

int main(void)
{
    lua_State *data = fresh();
    lua_register(data, "publish", publish);
    run(data, "publish {items = " BALLAST ", wrap = function(n) return {value = n} end} "
              "for i = 1, 1e6 do junk = {i} end");
    for (int i = 0; i < 100; i++)
        run(data, "junk = {} for i = 1, 1000 do junk[i] = {i} end");
    for (int i = 0; i < THREADS; i++) {
        void *total;
        pthread_join(threads[i], &total);
        printf("%ld\n", (long)total);
    }
    lua_close(data);
    return 0;
}
