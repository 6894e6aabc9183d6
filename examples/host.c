/* Embeds frostlua: loads rules, makes them immutable, and calls them in a loop.
 *
 *     cc examples/host.c -o host $(pkg-config --cflags --libs frostlua)
 *     ./host examples/shipping.lua
 */
#include <stdio.h>

#include <lauxlib.h>
#include <lextlib.h>
#include <lua.h>
#include <lualib.h>

#define PARCELS 1000000

static lua_Integer price(lua_State *L, int rules, const char *zone, int grams)
{
    lua_getfield(L, rules, "price");
    lua_pushvalue(L, rules);
    lua_pushstring(L, zone);
    lua_pushinteger(L, grams);
    lua_call(L, 3, 1);
    lua_Integer cents = lua_tointeger(L, -1);
    lua_pop(L, 1);
    return cents;
}

static int remove_surcharges(lua_State *L)
{
    lua_pushnil(L);
    lua_setfield(L, 1, "surcharges");
    return 0;
}

static int run(lua_State *L)
{
    luaL_openlibs(L);
    if (luaL_loadfile(L, lua_touserdata(L, 1)) != 0)
        return lua_error(L);
    lua_call(L, 0, 1);
    int rules = lua_gettop(L);

    /* From here on nothing can change the rules, so the JIT compiles their values into `price`. */
    luaE_immutable(L, rules);

    lua_Integer total = 0;
    for (int parcel = 0; parcel < PARCELS; parcel++)
        total += price(L, rules, parcel % 5 == 0 ? "abroad" : "home", parcel % 30000);
    printf("%d parcels cost %ld cents\n", PARCELS, (long)total);

    lua_pushcfunction(L, remove_surcharges);
    lua_pushvalue(L, rules);
    if (lua_pcall(L, 1, 0, 0) != 0)
        printf("a write from C: %s\n", lua_tostring(L, -1));
    return 0;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fprintf(stderr, "usage: %s RULES.lua\n", argv[0]);
        return 1;
    }
    lua_State *L = luaL_newstate();
    if (L == NULL)
        return 1;
    int status = lua_cpcall(L, run, argv[1]);
    if (status != 0)
        fprintf(stderr, "%s\n", lua_tostring(L, -1));
    lua_close(L);
    return status != 0;
}
