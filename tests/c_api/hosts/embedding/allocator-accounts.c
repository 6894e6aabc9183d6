/* An allocator sees the heap grow and shrink, can refuse in any kind of code, and gets all back. */
#include "host.h"

#define MEGABYTE (1L << 20)

struct account { long used, cap; };

static void *capped(void *context, void *block, size_t old_size, size_t new_size)
{
    struct account *account = context;
    if (new_size > old_size && account->used + (long)(new_size - old_size) > account->cap)
        return NULL;
    account->used += new_size - old_size;
    if (new_size > 0)
        return realloc(block, new_size);
    free(block);
    return NULL;
}

int main(void)
{
    struct account nothing = {0, 0}, first = {0, 16 * MEGABYTE}, second = {0, 4 * MEGABYTE};
    printf("refused at once: %d\n", lua_newstate(capped, &nothing) == NULL);

    lua_State *L = lua_newstate(capped, &first), *other = fresh();
    luaL_openlibs(L);
    long with_libraries = first.used;
    lua_newuserdata(L, 8);
    printf("young objects stay charged: %d\n", first.used >= with_libraries);
    lua_setallocf(other, capped, &second);
    void *context;
    printf("same allocator: %d\n", lua_getallocf(L, &context) == capped && context == &first);

    run(L, "kept = ('x'):rep(10 * 2^20) collectgarbage()");
    printf("%ld and %ld MB\n", first.used / MEGABYTE, second.used / MEGABYTE);
    run(L, "kept = nil collectgarbage()");
    printf("%ld MB\n", first.used / MEGABYTE);
    run(L, "for i = 1, 3e6 do kept = {i} end print 'garbage is free'");
    for (int i = 0; i < 2; i++)
        run(i ? other : L,
            "for _, grow in ipairs{"
            "  function() local list while true do list = {list} end end,"
            "  function() local t = {} for i = 1, 1e9 do t[i] = i end end,"
            "  function() local t = {} for i = 1, 1e9 do t[i] = ('x'):rep(2e5) end end,"
            "  function() return ('x'):rep(1e8) end} "
            "do io.write(select(2, pcall(grow)), '; ') end print 'alive'");
    lua_close(L);
    printf("%ld left\n", first.used);
}
