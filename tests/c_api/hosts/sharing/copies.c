/* Deep copies to another state, to another thread and to the same one; and the shallow ones. */
#include "sharing.h"

static const char *const SOURCE =
    "local shared, chain = {'a\\0b'}, {} for i = 1, 1e5 do chain = {chain} end "
    "local function twice(n) return 2 * n end "
    "t = setmetatable({1.5, false, shared, [shared] = shared, f = twice, [twice] = @{7}, "
    "chain = chain}, {__index = error}) t.self = t return ujit.immutable(t)";
static const char *const CHECK =
    "local depth, link = 0, copy.chain while link[1] do depth, link = depth + 1, link[1] end "
    "copy.new = copy.absent print(copy ~= t, copy[1], copy[2], #copy[3][1], copy[copy[3]] == copy[3], "
    "copy.f(4), copy[copy.f][1], copy.self == copy, depth)";

static lua_State *other;

static int send(lua_State *L)
{
    luaE_deepcopytable(other, L, 1);
    return 0;
}

static int fetch(lua_State *L)
{
    luaE_deepcopytable(L, other, LUA_GLOBALSINDEX);
    return 1;
}

static int shallow(lua_State *L)
{
    luaE_shallowcopytable(L, -1);
    luaE_tablekeys(L, 1);
    luaE_tablevalues(L, -3);
    luaE_tabletoset(L, 1);
    return 4;
}

int main(void)
{
    lua_State *L = fresh(), *thread = lua_newthread(L);
    lua_State *targets[] = {other = fresh(), thread, L};
    run(L, SOURCE);
    for (int i = 0; i < 3; i++) {
        luaE_deepcopytable(targets[i], L, -1);
        lua_setglobal(targets[i], "copy");
        printf("%d %d\n", lua_gettop(targets[i]), lua_gettop(L));
        run(targets[i], CHECK);
    }
    lua_register(L, "send", send);
    lua_register(L, "fetch", fetch);
    lua_register(L, "shallow", shallow);
    run(L, "for _, value in ipairs {io.stdout, coroutine.create(function() end), print, "
           "function() return x end} do print(pcall(send, {{value}})) end "
           "print(pcall(send, 1)) print((pcall(fetch)))");
    printf("%d\n", lua_gettop(other));
    run(L, "local copy, keys, values, set = shallow(ujit.seal(setmetatable({'a', k = 'v'}, {}))) "
           "copy[2] = 'b' print(copy.k, getmetatable(copy), keys[1], keys[2], values[2], set.a, set.v) "
           "print(pcall(shallow, 1))");
    lua_close(L);
    lua_close(other);
    return 0;
}
