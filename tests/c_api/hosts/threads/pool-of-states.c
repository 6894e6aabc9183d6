/* One thread makes more states than get a machine of their own. Workers then pass them around. */
#include "host.h"

#define STATES 80
#define WORKERS 8

static struct { lua_State *L; pthread_mutex_t lock; } pool[STATES];

static int check_number(lua_State *L)
{
    lua_pushnumber(L, luaL_checknumber(L, 1));
    return 1;
}

static void *work(void *first)
{
    for (long i = 0; i < 20 * STATES; i++) {
        int chosen = ((long)first * 7 + i) % STATES;
        pthread_mutex_lock(&pool[chosen].lock);
        lua_State *L = pool[chosen].L;
        lua_getglobal(L, "step");
        lua_call(L, 0, 1);
        if (lua_type(L, -1) != LUA_TSTRING || lua_gettop(L) != 1)
            abort();
        lua_pop(L, 1);
        pthread_mutex_unlock(&pool[chosen].lock);
    }
    return NULL;
}

int main(void)
{
    for (int i = 0; i < STATES; i++) {
        pool[i].L = fresh();
        pthread_mutex_init(&pool[i].lock, NULL);
        lua_register(pool[i].L, "check", check_number);
        run(pool[i].L, "total = 0 function step() local t = {} for i = 1, 100 do t[i] = {i} end "
                       "total = total + check(#t) return select(2, pcall(check, t)) end");
    }
    pthread_t threads[WORKERS];
    for (long i = 0; i < WORKERS; i++)
        pthread_create(&threads[i], NULL, work, (void *)i);
    for (int i = 0; i < WORKERS; i++)
        pthread_join(threads[i], NULL);
    long total = 0;
    for (int i = 0; i < STATES; i++) {
        lua_getglobal(pool[i].L, "total");
        total += lua_tointeger(pool[i].L, -1);
        lua_close(pool[i].L);
    }
    printf("%ld\n", total);
}
