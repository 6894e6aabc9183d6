/* 64 threads are all inside Lua at once, each with its own time limit. Later ones reuse their memory. */
#include "host.h"
#include <sys/resource.h>

#define THREADS 64

static pthread_barrier_t all_inside;
static _Atomic int stopped;

static int meet(lua_State *L)
{
    pthread_barrier_wait(&all_inside);
    return 0;
}

static void *work(void *unused)
{
    lua_State *L = fresh();
    lua_register(L, "meet", meet);
    run(L, "meet() return select(2, require'frostlua.sandbox'.run('while true do end', {max_time = 0.01}))");
    stopped += strcmp(lua_tostring(L, -1), "time limit exceeded") == 0;
    lua_close(L);
    return NULL;
}

static long peak_after_a_wave(void)
{
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, work, NULL);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

int main(void)
{
    pthread_barrier_init(&all_inside, NULL, THREADS);
    long first = peak_after_a_wave(), last = 0;
    for (int i = 0; i < 9; i++)
        last = peak_after_a_wave();
    printf("%d stopped, tripled: %d\n", stopped, last > 3 * first);
}
