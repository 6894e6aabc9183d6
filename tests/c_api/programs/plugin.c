/* A plugin that embeds Lua, and with -DHOST a program that loads it with RTLD_LOCAL. Before the
   states are made, the program closes its descriptors and the library's file is replaced. */
#include <stdio.h>

#ifdef HOST
#include <dlfcn.h>
#include <unistd.h>

int main(int count, char **arguments)
{
    void *plugin = dlopen(arguments[1], RTLD_NOW | RTLD_LOCAL);
    for (int descriptor = 3; descriptor < 1024; descriptor++)
        close(descriptor);
    if (plugin == NULL || rename(arguments[2], arguments[3]) != 0)
        return 1;
    for (int i = 0; i < 3; i++)
        ((void (*)(void))dlsym(plugin, "run_state"))();
}
#else
#include <lauxlib.h>
#include <lualib.h>

int answer_of_plugin(void)
{
    return 42;
}

void run_state(void)
{
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    (void)luaL_dostring(L, "local ffi = require 'ffi' ffi.cdef 'int answer_of_plugin(void);' "
                           "return ffi.C.answer_of_plugin()");
    puts(lua_tostring(L, -1));
}
#endif
