/* lua_sethook is the one function that a signal handler or another thread may call. There it only
 * leaves a request, which the running Lua code finds at its next instruction. */
#include "attention.h"
#include "frostlua_shim.h"

/* c_hooks.py has the same layout. A request is waiting while L is not NULL. */
struct request { volatile long L, hook, mask, count; };

static struct request *request;
static struct attention *attention;

void frostlua_accept_hook_requests(void *place, void *flags)
{
    request = place;
    attention = flags;
}

int lua_sethook(lua_State *L, lua_Hook hook, int mask, int count)
{
    if (frostlua_place == IN_C) {
        if (request->L == (long)L)
            request->L = 0;
        frostlua_set_hook(L, hook, mask, count);
        return 1;
    }
    request->hook = (long)hook;
    request->mask = mask;
    request->count = count;
    __atomic_store_n(&request->L, (long)L, __ATOMIC_SEQ_CST);
    raise_attention(attention);
    return 1;
}
