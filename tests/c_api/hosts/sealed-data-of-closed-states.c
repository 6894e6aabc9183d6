/* Closing a state frees what it has sealed, and spares what others have, strings in common too. */
#include "host.h"

static const char *const SEAL =
    "data = {} for i = 1, 30000 do "
    "data[i] = {'a shared constant', name = 'n' .. i, f = function() return 7 end} end "
    "ujit.seal(data) weak = setmetatable({data[1]}, {__mode = 'v'})";
static const char *const CHECK =
    "collectgarbage() for i = 1, 100000 do junk = {'n' .. i} end collectgarbage() "
    "for i, r in ipairs(data) do "
    "assert(r[1] == 'a shared ' .. 'constant' and r.name == 'n' .. i and r.f() == 7) end "
    "print(#data)";

int main(void)
{
    lua_State *watcher = fresh(), *states[3];
    int first, i, before = 0;
    for (first = 0; first < 3; first++) {
        for (i = 0; i < 3; i++)
            run(states[i] = fresh(), SEAL);
        for (i = 0; i < 3; i++) {
            run(states[(first + i) % 3], CHECK);
            lua_close(states[(first + i) % 3]);
        }
        lua_gc(watcher, LUA_GCCOLLECT, 0);
        if (first == 0)
            before = lua_gc(watcher, LUA_GCCOUNT, 0);
    }
    printf("%s\n", lua_gc(watcher, LUA_GCCOUNT, 0) < before + 4000 ? "freed" : "leaked");
    lua_close(watcher);
    return 0;
}
