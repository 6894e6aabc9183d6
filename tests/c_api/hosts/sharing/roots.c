/* When a root is sealed, which one a state gets, and what becomes of one that cannot be shared. */
#include "sharing.h"

static int set_root(lua_State *L)
{
    luaE_setdataroot(L, 1);
    return 0;
}

static int push_root(lua_State *L)
{
    luaE_getdataroot(L);
    return 1;
}

int main(void)
{
    lua_State *data = luaE_createstate(NULL), *L = luaE_createstate(&(struct luae_Options){0});
    luaE_getdataroot(L);
    puts(luaL_typename(L, -1));
    lua_close(L);

    luaL_openlibs(data);
    lua_register(data, "set_root", set_root);
    L = over(data);
    lua_register(L, "current_root", push_root);
    run(L, "print(root)");
    run(data, "print(pcall(set_root, 1)) t = {io.stdout} set_root(t) t.filled = 'later'");
    dup2(1, 2);
    puts(luaE_createstate(&(struct luae_Options){data}) == NULL ? "refused" : "made");
    run(L, "print(pcall(current_root))");
    run(data, "t[1] = nil");
    run(L, "old = current_root() print(old.filled, pcall(rawset, old, 1, 1))");
    run(data, "set_root {filled = 'anew'}");
    lua_close(data);
    run(L, "print(old.filled, current_root().filled)");
    lua_close(L);

    /* Sealing keeps one of equal strings, but also one whose pointer C has. */
    run(L = fresh(), "t = {" BALLAST ", ('ab'):rep(20), ('ab'):rep(20)} return t[3]");
    const char *text = lua_tostring(L, -1);
    lua_pop(L, 1);
    run(L, "ujit.seal(t) collectgarbage() u = {} for i = 1, 1e5 do u[i] = ('xy'):rep(20) end");
    puts(text);
    lua_close(L);
    return 0;
}
