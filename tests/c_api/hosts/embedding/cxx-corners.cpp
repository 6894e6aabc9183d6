// Errors and exceptions in destructors, handlers, hooks, coroutines, and a second state.
#include "host.h"
#include <exception>
#include <stdexcept>

static int fail(lua_State *L) { return luaL_error(L, "%s", lua_tostring(L, 1)); }

struct Busy {
    lua_State *L;
    ~Busy() { run(L, "print(pcall(fail, 'inner'))"); }
};

static int with_busy_destructor(lua_State *L) { Busy busy{L}; lua_call(L, 0, 0); return 0; }
static int swallow(lua_State *L) { try { fail(L); } catch (...) { puts("swallowed"); } return 0; }
static int rethrow(lua_State *L) { try { fail(L); } catch (...) { puts("seen"); throw; } return 0; }
static int written_for_longjmp(lua_State *L) noexcept { return fail(L); }

struct Noisy { ~Noisy() { puts("exception destroyed"); } };
static int thrower(lua_State *L) { throw Noisy(); }
static void throwing_hook(lua_State *L, lua_Debug *) { lua_sethook(L, NULL, 0, 0); throw 1; }

int main()
{
    fresh();
    lua_State *L = fresh();
    lua_register(L, "fail", fail);
    lua_register(L, "busy", with_busy_destructor);
    lua_register(L, "swallow", swallow);
    lua_register(L, "rethrow", rethrow);
    lua_register(L, "written_for_longjmp", written_for_longjmp);
    lua_register(L, "thrower", thrower);
    run(L, "print(pcall(busy, function() error('outer', 0) end)) print(pcall(swallow, 'a')) "
           "print(pcall(rethrow, 'b')) print(pcall(written_for_longjmp, 'c')) "
           "print(coroutine.resume(coroutine.create(function() thrower() end)))");
    int before = std::uncaught_exceptions();
    lua_sethook(L, throwing_hook, LUA_MASKCOUNT, 1000);
    run(L, "while true do end");
    printf("in flight: %d\n", std::uncaught_exceptions() - before);
}
