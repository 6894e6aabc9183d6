/* Each library is LuaJIT's as soon as it is open, and opening one leaves the others alone. */
#include <stdlib.h>

#include <lauxlib.h>
#include <luajit.h>
#include <lualib.h>

static void *allocate(void *context, void *block, size_t old_size, size_t new_size)
{
    if (new_size > 0)
        return realloc(block, new_size);
    free(block);
    return NULL;
}

static void open_and_run(lua_State *L, lua_CFunction opener, const char *source)
{
    lua_pushcfunction(L, opener);
    lua_call(L, 0, 0);
    if (luaL_dostring(L, source))
        puts(lua_tostring(L, -1));
}

int main(void)
{
    lua_State *L = lua_newstate(allocate, NULL);
    open_and_run(L, luaopen_base, "print(jit, load 'return 0b11'(), coroutine.isyieldable()) load = nil");
    open_and_run(L, luaopen_string, "print(string.gfind, ('%s'):format(nil))");
    open_and_run(L, luaopen_math, "print(math.mod, math.log(8, 2))");
    open_and_run(L, luaopen_package, "");
    open_and_run(L, luaopen_ffi, "print(package.loaded.ffi.sizeof 'int', ffi)");
    open_and_run(L, luaopen_jit, "print(jit.os, load)");
    lua_close(L);
}
