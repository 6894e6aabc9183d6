/* Two states give the host a callback each, and one reaches the other through the FFI. */
#include "host.h"

static int (*callbacks[2])(int);
static lua_State *states[2];

void keep(int number, int (*callback)(int))
{
    callbacks[number] = callback;
}

int use_other_state(void)
{
    run(states[1], "garbage = {{}, {}, ('x'):rep(100)}");
    return 3;
}

int main(void)
{
    for (int i = 0; i < 2; i++) {
        states[i] = fresh();
        run(states[i], "ffi = require 'ffi'"
                       "ffi.cdef 'void keep(int, int (*)(int)); int use_other_state(void);'");
    }
    run(states[0], "value = 1LL");
    lua_getglobal(states[0], "value");
    printf("%s %d\n", luaL_typename(states[0], -1), lua_type(states[0], -1));
    run(states[0], "value = ffi.cast('char *', 4096)");
    lua_getglobal(states[0], "value");
    printf("%ld\n", *(const long *)lua_topointer(states[0], -1));
    run(states[0], "local list = {0} for i = 1, 100000 do"
                   "  list = {list[1] + ffi.C.use_other_state()} end print(list[1])");
    run(states[0], "ffi.C.keep(0, function(n) collectgarbage() return n + 1 end)");
    run(states[1], "ffi.C.keep(1, function(n) collectgarbage() return n + 2 end)");
    printf("%d %d\n", callbacks[0](40), callbacks[1](40));
    lua_close(states[0]);
    lua_close(states[1]);
    return 0;
}
