/* A server loads its scripts, and then forbids executable memory. One state has compiled by then. */
#include "host.h"
#include "executable_memory.h"

int main(void)
{
    const char *sum = "local s = 0 for i = 1, 1e6 do s = s + i end print(s, (require('jit').status()))";
    lua_State *cold = fresh(), *warm = fresh();
    run(warm, "function f(n) local s = 0 for i = 1, 1e5 do s = s + (i > n and 2 or 1) end return s end f(1e5)");
    forbid_executable_memory();
    run(cold, sum);
    run(warm, "print(f(5e4))");
    run(warm, sum);
}
