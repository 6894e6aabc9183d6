/* LuaJIT's lua_pushfstring and luaL_error take flags, widths, %x and %u. nginx's
 * ngx.redirect and ngx.req.set_uri use the first format below to refuse a URI. */
#include <stdio.h>
#include <lauxlib.h>
#include <lualib.h>
static int refuse(lua_State *L) { return luaL_error(L, "byte 0x%02x in %s", 13, "text"); }
int main(void) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    setvbuf(stdout, NULL, _IONBF, 0);
    puts(lua_pushfstring(L, "%u %x %5d", 7u, 255, 42));
    lua_cpcall(L, refuse, NULL);
    puts(lua_tostring(L, -1));
    return 0;
}
