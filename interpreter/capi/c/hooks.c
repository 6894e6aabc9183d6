/* `lua_sethook` may be called from a signal handler or from another thread. So it only leaves a
 * request in the state, which c_hooks.py finds before any more Lua code runs. */
#include "frostlua_shim.h"

#define STORE(place, value) __atomic_store_n(&(place), (value), __ATOMIC_RELEASE)

int lua_sethook(lua_State *L, lua_Hook hook, int mask, int count)
{
    if (count <= 0)
        mask &= ~LUA_MASKCOUNT;
    STORE(L->hook, (long)hook);
    STORE(L->hook_mask, mask);
    STORE(L->hook_count, count);
    STORE(L->hook_is_new, 1);
    STORE(L->main->new_hooks, 1);
    raise_attention(L->machine->attention);
    return 1;
}
