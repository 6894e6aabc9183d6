/* A host calls a walk over shared rules. Each state gets a residual, which sees its own globals. */
#include "sharing.h"

static const char WALK[] =
    "function first(rules, name) "
    "  for i, rule in ipairs(rules) do if rule.name == name then return scale(i) end end "
    "end";

static double total(lua_State *L)
{
    double sum = 0;
    for (int i = 1; i <= 300; i++) {
        lua_getglobal(L, "first");
        luaE_getdataroot(L);
        lua_pushfstring(L, "n%d", i);
        lua_call(L, 2, 1);
        sum += lua_tonumber(L, -1);
        lua_pop(L, 1);
    }
    return sum;
}

static int negated(lua_State *L)
{
    lua_pushnumber(L, -lua_tonumber(L, 1));
    return 1;
}

int main(void)
{
    lua_State *data = fresh(), *states[2];
    run(data, "rules = {} for i = 1, 200 do rules[i] = {name = 'n' .. i} end");
    lua_getglobal(data, "rules");
    luaE_setdataroot(data, -1);
    for (int i = 0; i < 2; i++) {
        states[i] = luaE_createstate(&(struct luae_Options){.datastate = data});
        luaL_openlibs(states[i]);
        run(states[i], WALK);
        run(states[i], i ? "function scale(i) return 2 * i end" : "function scale(i) return i end");
        printf("%g\n", total(states[i]));
    }
    run(data, "print(require('jit').stats().residuals >= 2)");
    lua_register(states[0], "scale", negated);
    printf("%g ", total(states[0]));
    lua_close(states[0]);
    lua_close(data);
    printf("%g\n", total(states[1]));
}
