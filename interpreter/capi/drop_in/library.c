/* libluajit-5.1.so.2: the functions that make a state. libfrostlua.so, behind it, has the rest. */
#define _GNU_SOURCE 1
#include <dlfcn.h>

#include <lauxlib.h>
#include <lextlib.h>

lua_State *luaE_createstate(const struct luae_Options *options)
{
    lua_State *L = ((__typeof__(&luaE_createstate))dlsym(RTLD_NEXT, __func__))(options);
    if (L != NULL)
        luaE_followluajit(L);
    return L;
}

lua_State *luaL_newstate(void)
{
    return luaE_createstate(NULL);
}

lua_State *lua_newstate(lua_Alloc allocator, void *context)
{
    lua_State *L = luaE_createstate(&(struct luae_Options){NULL, allocator, context});
    if (L != NULL)
        lua_atpanic(L, NULL);
    return L;
}
