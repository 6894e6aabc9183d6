/* Workers with a state each, all open at once. The argument is their number: time it with 1 and with 2. */
#include "host.h"

static pthread_barrier_t all_open;

static void *work(void *result)
{
    lua_State *L = fresh();
    pthread_barrier_wait(&all_open);
    luaL_dostring(L, "local s, t = 0, {} for i = 1, 2e7 do t[i % 100] = {i} s = (s + t[i % 100][1]) % 1000003 end return s");
    *(long *)result = lua_tointeger(L, -1);
    lua_close(L);
    return NULL;
}

int main(int count, char **arguments)
{
    int workers = count > 1 ? atoi(arguments[1]) : 4;
    pthread_t threads[workers];
    long results[workers];
    pthread_barrier_init(&all_open, NULL, workers);
    for (int i = 0; i < workers; i++)
        pthread_create(&threads[i], NULL, work, &results[i]);
    for (int i = 0; i < workers; i++) {
        pthread_join(threads[i], NULL);
        printf("%ld\n", results[i]);
    }
}
