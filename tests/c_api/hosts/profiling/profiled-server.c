/* Workers with every signal blocked take turns at two states that are being profiled. The host has
 * its own use for SIGPROF, and none of its system calls may be interrupted. */
#include "host.h"

#include <errno.h>
#include <poll.h>
#include <time.h>

static lua_State *states[2];
static pthread_mutex_t locks[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
static _Atomic int interruptions, own_signals;

static void count_signal(int number)
{
    own_signals++;
}

static void spin(double seconds)
{
    struct timespec from, now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &from);
    do
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    while (now.tv_sec - from.tv_sec + (now.tv_nsec - from.tv_nsec) / 1e9 < seconds);
}

static int wait_and_work(lua_State *L)
{
    interruptions += poll(NULL, 0, 1) != 0;
    spin(0.003);
    interruptions += nanosleep(&(struct timespec){0, 100000}, NULL) != 0;
    return 0;
}

static void *serve(void *unused)
{
    for (int request = 0; request < 60; request++) {
        pthread_mutex_lock(&locks[request % 2]);
        lua_getglobal(states[request % 2], "handle");
        lua_call(states[request % 2], 0, 0);
        pthread_mutex_unlock(&locks[request % 2]);
        spin(0.006);
        interruptions += poll(NULL, 0, 1) != 0;
    }
    return NULL;
}

int main(void)
{
    signal(SIGPROF, count_signal);
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    for (int i = 0; i < 2; i++) {
        states[i] = fresh();
        lua_register(states[i], "wait_and_work", wait_and_work);
        lua_pushfstring(states[i], "=state%d", i);
        lua_setglobal(states[i], "name");
        run(states[i], "handle = loadstring('wait_and_work()', name)"
                       "require('jit.profiler').start()");
    }
    pthread_t workers[3];
    for (int i = 0; i < 3; i++)
        pthread_create(&workers[i], NULL, serve, NULL);
    for (int i = 0; i < 3; i++)
        pthread_join(workers[i], NULL);
    /* Each state was in C for 270 ms. The workers' own 1,080 ms are no part of a profile. */
    for (int i = 0; i < 2; i++)
        run(states[i], "local _, folded = require('jit.profiler').stop()"
                       "local stack, time = folded:match '^(%S+) (%d+)'"
                       "print(stack, time + 0 > 100 and time + 0 < 600)");
    /* The next state on that machine does not inherit a profile. */
    run(states[0], "require('jit.profiler').start()");
    lua_close(states[0]);
    run(fresh(), "print(require('jit.profiler').running())");
    pthread_sigmask(SIG_UNBLOCK, &all, NULL);
    raise(SIGPROF);
    printf("%d interruptions, %d signal of the host\n", interruptions, own_signals);
}
