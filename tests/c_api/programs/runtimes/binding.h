/* The C half of a binding, which each language completes with `call_host`. */
#include <lauxlib.h>
#include <lualib.h>
#include <string.h>

/* Has the host's language call `negate`. Returns what that has, or -1 if the language failed. */
static int call_host(lua_State *L, int number);

/* Leaves the result or the error on the stack. */
static int negate(lua_State *L, int number)
{
    lua_getglobal(L, "negate");
    lua_pushinteger(L, number);
    return lua_pcall(L, 1, 1, 0);
}

static int host(lua_State *L)
{
    int status = call_host(L, luaL_checkint(L, 1));
    return status == 0 ? 1 : status > 0 ? lua_error(L) : luaL_error(L, "the host has failed");
}

/* The state stays open, so that the next gets another machine. */
static const char *run_script(const char *path)
{
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    lua_register(L, "host", host);
    if (luaL_loadfile(L, path) == 0)
        lua_pcall(L, 0, 1, 0);
    return lua_tostring(L, -1);
}
