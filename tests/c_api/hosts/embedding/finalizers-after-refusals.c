/* However often memory is refused, each userdata is finalized once, at the latest by lua_close. */
#include "host.h"

#define MEGABYTE (1L << 20)

static long used, made, finalized;

static void *capped(void *cap, void *block, size_t old_size, size_t new_size)
{
    if (new_size > old_size && used + (long)(new_size - old_size) > *(long *)cap)
        return NULL;
    used += new_size - old_size;
    if (new_size > 0)
        return realloc(block, new_size);
    free(block);
    return NULL;
}

static int finalize(lua_State *L)
{
    finalized++;
    return 0;
}

/* As in any binding, nothing may fail between taking the resource and setting the metatable. */
static int make(lua_State *L)
{
    lua_newuserdata(L, 16);
    made++;
    lua_pushvalue(L, 1);
    lua_setmetatable(L, -2);
    return 1;
}

static void try(const char *finalizer, long cap, const char *work)
{
    lua_State *L = lua_newstate(capped, &cap);
    luaL_openlibs(L);
    lua_register(L, "make", make);
    lua_register(L, "finalize", finalize);
    made = finalized = 0;
    run(L, finalizer);
    run(L, work);
    run(L, "local refusals = 0 "
           "for round = 1, 8 do if not pcall(work) then refusals = refusals + 1 end end "
           "io.write(refusals, ' refusals, ')");
    lua_close(L);
    printf("%ld lost\n", made - finalized);
}

int main(void)
{
    const char *finalizers[] = {
        "class = {__gc = finalize}",
        "class = {__gc = function(object) local garbage = {object} finalize(garbage) end}"};
    for (int i = 0; i < 2; i++) {
        try(finalizers[i], 2 * MEGABYTE,
            "function work() local list while true do list = {list} make(class) end end");
        /* The heap stays full. */
        try(finalizers[i], 2 * MEGABYTE,
            "function work() while true do list = {list, make(class)} make(class) end end");
        /* So many that a list of them is a large object. */
        try(finalizers[i], 40 * MEGABYTE,
            "function work() local list while true do list = {list, make(class)} end end");
    }
}
