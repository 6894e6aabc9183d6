/* Each fiber has a thread of one state, as in Tarantool. They wait in compiled code, in recordings,
   in coroutines and in nested calls, while the others collect garbage and raise errors. */
#include "host.h"
#include "fibers.h"

#define SOURCE(...) #__VA_ARGS__, sizeof #__VA_ARGS__ - 1

enum { COUNT = 20 };
static lua_State *threads[COUNT];
static int rounds, right;

static int pause_here(lua_State *L)
{
    wait_for_turn();
    lua_pushinteger(L, luaL_checkinteger(L, 1));
    return 1;
}

static int fail_later(lua_State *L)
{
    wait_for_turn();
    luaL_where(L, 1);
    return luaL_error(L, "%s%d", lua_tostring(L, -1), (int)lua_tointeger(L, 1));
}

static int call_back(lua_State *L)
{
    wait_for_turn();
    lua_call(L, 1, 1);
    wait_for_turn();
    return 1;
}

static void work(int number)
{
    lua_State *L = threads[number];
    for (int task = 0; task < 3; task++) {
        lua_getglobal(L, "work");
        lua_pushinteger(L, number);
        lua_pushinteger(L, rounds);
        if ((number % 2 == 1 ? lua_resume(L, 2) : lua_pcall(L, 2, 1, 0)) != 0)
            puts(lua_tostring(L, -1));
        right += lua_tointeger(L, -1) == rounds * (4 * number + (rounds + 1) / 2.0);
        lua_settop(L, 0);
    }
}

int main(void)
{
    lua_State *L = threads[0] = fresh();
    rounds = getenv("PYPY_GC_NURSERY") != NULL ? 5 : 1500;
    lua_register(L, "pause", pause_here);
    lua_register(L, "fail", fail_later);
    lua_register(L, "call_back", call_back);
    luaL_loadbuffer(L, SOURCE(
        local function deep(n, id) if n == 0 then return pause(id) end return 0 + deep(n - 1, id) end
        function work(id, rounds)
            local sum, own = 0, coroutine.running()
            for i = 1, rounds do
                local kept = {tostring(i)}
                sum = sum + deep(i % 7, id) + call_back(pause, id) + coroutine.wrap(deep)(2, id)
                local _, message = pcall(function() fail(id) end)
                sum = sum + message:match("^work:1: work:1: (%d+)$") + kept[1]
                assert(coroutine.running() == own)
                if i % 500 == 0 then collectgarbage() assert(debug.traceback():find "work:1") end
            end
            return sum
        end), "=work");
    lua_call(L, 0, 0);
    for (int i = 1; i < COUNT; i++) {
        threads[i] = lua_newthread(L);
        luaL_ref(L, LUA_REGISTRYINDEX);
    }
    run_fibers(COUNT, work);
    printf("%d right\n", right);
    run(L, "local function f(n) return n == 0 and 0 or 1 + f(n - 1) end print(f(20000), coroutine.running())");
    lua_close(L);
}
