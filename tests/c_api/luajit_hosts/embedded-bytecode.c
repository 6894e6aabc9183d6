/* LuaJIT's require finds a module in the symbol luaJIT_BC_<name> of the
 * program, as wrk's "wrk". This is `luajit -b` of "return 42". */
#include <stdio.h>
#include <lauxlib.h>
#include <lualib.h>
const unsigned char luaJIT_BC_answer[] = {27, 76, 74, 2, 10, 15, 2, 0, 1, 0, 0, 0, 2, 41, 0, 42, 0, 76, 0, 2, 0, 0};
int main(void) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    return luaL_dostring(L, "local ok, v = pcall(require, 'answer') print(ok, ok and v)");
}
