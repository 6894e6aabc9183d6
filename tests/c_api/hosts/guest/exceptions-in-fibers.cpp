// Each fiber has its own state. An exception, or an error, stays in the fiber that has raised it.
#include "host.h"
#include "fibers.h"
#include <stdexcept>

static int destroyed, right;

struct Waits {
    ~Waits() { destroyed++; }
};

static int throw_later(lua_State *L)
{
    Waits guard;
    wait_for_turn();
    if (lua_toboolean(L, 1))
        throw std::runtime_error("thrown");
    return luaL_error(L, "raised");
}

static void work(int)
{
    lua_State *L = fresh();
    lua_register(L, "throw_later", throw_later);
    right += !luaL_dostring(L, "for i = 1, 10 do "
                               "assert(select(2, pcall(throw_later, true)) == 'C++ exception') "
                               "assert(select(2, pcall(throw_later)) == 'raised') end");
    lua_close(L);
}

int main()
{
    run_fibers(10, work);
    printf("%d right, %d destroyed\n", right, destroyed);
}
