/* The allocator of a state over shared data answers for that state alone. */
#include "sharing.h"

#define MEGABYTE (1 << 20)

struct budget {
    size_t used, limit;
};

static void *allocate(void *context, void *block, size_t old_size, size_t new_size)
{
    struct budget *budget = context;
    if (new_size > old_size && budget->used + new_size - old_size > budget->limit)
        return NULL;
    budget->used += new_size - old_size;
    if (new_size > 0)
        return realloc(block, new_size);
    free(block);
    return NULL;
}

int main(void)
{
    struct budget budgets[3] = {{0, 4 * MEGABYTE}, {0, 4 * MEGABYTE}, {0, 0}};
    lua_State *data = data_state("local t = {} for i = 1, 1e5 do t[i] = {i} end return t");
    lua_State *first = over_with((struct luae_Options){data, allocate, &budgets[0]});
    lua_State *second = over_with((struct luae_Options){data, allocate, &budgets[1]});
    lua_State *unlimited = over(data);
    void *context;
    printf("%d %d\n", lua_getallocf(second, &context) == allocate && context == &budgets[1],
           lua_getallocf(unlimited, NULL) == allocate);
    printf("%d\n", luaE_createstate(&(struct luae_Options){data, allocate, &budgets[2]}) == NULL);

    const char *refill = "list = nil list = {} for i = 1, 15000 do list[i] = {root[i]} end";
    run(unlimited, "large = {} for i = 1, 1e5 do large[i] = {} end");
    for (int i = 0; i < 40; i++) {
        run(first, refill);
        run(unlimited, refill);
        run(second, "for i = 1, 1e4 do junk = {i} end");
    }
    lua_gc(first, LUA_GCCOLLECT, 0);
    lua_gc(second, LUA_GCCOLLECT, 0);
    printf("%d %d\n", budgets[0].used > MEGABYTE, budgets[1].used < MEGABYTE);
    run(second, "local t = {} for i = 1, 1e6 do t[i] = {} end");
    lua_gc(second, LUA_GCCOLLECT, 0);
    run(second, "local s = ('x'):rep(8e6)");
    run(first, refill);
    run(second, refill);

    budgets[2].limit = 2 * MEGABYTE;
    lua_setallocf(unlimited, allocate, &budgets[2]);
    run(unlimited, "local s = ('x'):rep(8e6)");
    lua_close(data);
    lua_close(first);
    lua_close(unlimited);
    lua_close(second);
    printf("%zu %zu\n", budgets[0].used, budgets[1].used);

    budgets[0].used = 0;
    run(first = over_with((struct luae_Options){NULL, allocate, &budgets[0]}), "print(root)");
    run(first, "local s = ('x'):rep(8e6)");
    lua_close(first);
    return 0;
}
