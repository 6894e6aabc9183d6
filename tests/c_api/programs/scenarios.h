/* A test program is a list of scenarios. Its argument names the one to run. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>

#define SCENARIO(name) static void name(lua_State *L)
#define NUMBER(expression) printf("%s = %.14g\n", #expression, (double)(expression))
#define TEXT(expression) print_text(#expression, (expression))
#define STEP(statement) do { statement; print_stack(L, #statement); } while (0)

struct scenario { const char *name; void (*run)(lua_State *L); };

static inline void print_text(const char *label, const char *text)
{
    printf("%s = %s\n", label, text != NULL ? text : "NULL");
}

static inline void print_stack(lua_State *L, const char *label)
{
    printf("%s:", label);
    for (int index = 1; index <= lua_gettop(L); index++) {
        if (lua_type(L, index) == LUA_TNUMBER)
            printf(" %.14g", lua_tonumber(L, index));
        else if (lua_type(L, index) == LUA_TSTRING)
            printf(" '%s'", lua_tostring(L, index));
        else if (lua_isboolean(L, index))
            printf(lua_toboolean(L, index) ? " true" : " false");
        else
            printf(" %s", luaL_typename(L, index));
    }
    printf("\n");
}

/* Leaves the results on the stack. */
static inline void run(lua_State *L, const char *source)
{
    if (luaL_loadbuffer(L, source, strlen(source), "=chunk") || lua_pcall(L, 0, LUA_MULTRET, 0)) {
        fprintf(stderr, "%s\n", lua_tostring(L, -1));
        exit(2);
    }
}

static inline lua_State *open_state(void)
{
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    return L;
}

static inline int run_scenario(const struct scenario *scenario, const char *name)
{
    while (scenario->name != NULL && strcmp(scenario->name, name) != 0)
        scenario++;
    if (scenario->name == NULL)
        return 3;
    lua_State *L = open_state();
    scenario->run(L);
    lua_close(L);
    return 0;
}
