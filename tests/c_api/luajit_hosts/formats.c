#include <math.h>

#include <lauxlib.h>
#include <luajit.h>
#include <lualib.h>

#define SHOW(...) puts(lua_pushfstring(L, __VA_ARGS__))

int main(void)
{
    lua_State *L = luaL_newstate();
    SHOW("%-5d|%05i|%+d|% d|%.3d|%8.3d|%99d", 1, -2, 3, 4, 5, 6, 7);
    SHOW("%u %x %#X %o %#o %02x %ui", -1, -1, 255, 8, 8, 13, 5);
    SHOW("%f %.2f %10g %e %a %f %f", 1.5, 1.23456, 1e100, 0.1, 2.0, -NAN, -HUGE_VAL);
    SHOW("%s|%10s|%.1s|%q|%s", "a", "b", "cde", "f", NULL);
    SHOW("%p %p %p", NULL, (void *)0x12, (void *)0x123456789);
    SHOW("%c%3c 100%%", 'a', 'b');
    lua_pushfstring(L, "%c", 0);
    printf("%zu\n", lua_objlen(L, -1));
    lua_close(L);
}
