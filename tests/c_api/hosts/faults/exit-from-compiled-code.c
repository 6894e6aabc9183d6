/* What runs at exit may use the state, collect and close it, while compiled code is on the stack. */
#include "host.h"

static lua_State *L;

static void cleanup(void)
{
    run(L, "collectgarbage() debug.traceback() print(kept[1])");
    lua_close(L);
}

int main(void)
{
    L = fresh();
    atexit(cleanup);
    run(L, "proxy = newproxy(true) getmetatable(proxy).__gc = function() print 'finalized' end "
           "local steps = {} for i = 1, 1e5 do steps[i] = i < 1e5 and os.time or os.exit end "
           "for i = 1, 1e5 do kept = {i} steps[i]() end");
}
