/* A watchdog or a profiler: a signal handler sets a hook that fires once, again and again. */
#include "host.h"
#include <sys/time.h>

static lua_State *L;
static void fire(lua_State *state, lua_Debug *record) { lua_sethook(state, NULL, 0, 0); run(state, "fired = fired + 1"); }
static void on_alarm(int number) { lua_sethook(L, fire, LUA_MASKCOUNT, 1); }

int main(void)
{
    L = fresh();
    run(L, "fired = 0");
    signal(SIGALRM, on_alarm);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 500}, {0, 500}}, NULL);
    run(L, "local s = 0 while fired < 5000 do for j = 1, 100 do s = s + j end end print 'ok'");
}
