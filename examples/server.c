/* A threaded host that serves untrusted rules over frozen data. Each worker has a state of its own.
 *
 *     server [WORKERS [REQUESTS FOR EACH]]
 *
 * It also compiles for Lua 5.1 and LuaJIT, where it does what hosts do there: an environment, and a
 * count hook for each call. That protects less, and has no limit on memory. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>

/* The host's own data. It returns the globals of a rule. */
static const char catalog[] =
    "local tiers = {} "
    "for i = 1, 12 do tiers[i] = {field = i % 2 == 0 and 'units' or 'weight', from = 4 * i, fee = i} end "
    "local data = {tiers = tiers, zones = {100, 250, 400}, free_from = 90} "
    "return {catalog = ujit and ujit.immutable(data) or data, ipairs = ipairs}";

/* What customers have sent. */
static const char *const rules[] = {
    "local order, fee = ..., 0 "
    "for _, tier in ipairs(catalog.tiers) do "
    "  if order[tier.field] > tier.from then fee = fee + tier.fee end "
    "end return fee",
    "local order = ... "
    "return order.units >= catalog.free_from and 0 or catalog.zones[order.zone] + order.weight"};
static const char *const hostile_rules[] = {"while true do end", "catalog.free_from = 0"};

#ifdef FROSTLUA_VERSION
#include <lextlib.h>

static int load_rule(lua_State *L, const char *source)
{
    return luaE_loadsandboxed(L, source, strlen(source), "=rule");
}

static int call_rule(lua_State *L, double seconds)
{
    return luaE_calllimited(L, 1, 1, seconds, 16);
}
#else
static int load_rule(lua_State *L, const char *source)
{
    int status = luaL_loadbuffer(L, source, strlen(source), "=rule");
    lua_insert(L, -2);
    lua_setfenv(L, -2);
    return status;
}

static void stop(lua_State *L, lua_Debug *record)
{
    luaL_error(L, "time limit exceeded");
}

static int call_rule(lua_State *L, double seconds)
{
    lua_sethook(L, stop, LUA_MASKCOUNT, seconds * 1e8);
    int status = lua_pcall(L, 1, 1, 0);
    lua_sethook(L, NULL, 0, 0);
    return status;
}
#endif

static long requests = 1000000;

/* With the rules at the bottom of its stack. */
static lua_State *open_state(const char *const sources[2])
{
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    for (int i = 0; i < 2; i++)
        if (luaL_dostring(L, catalog) || load_rule(L, sources[i]))
            lua_error(L);
    return L;
}

static long serve(lua_State *L, long request, double seconds)
{
    lua_pushvalue(L, 1 + request % 2);
    lua_createtable(L, 0, 3);
    lua_pushinteger(L, request % 101);
    lua_setfield(L, -2, "units");
    lua_pushinteger(L, request % 53);
    lua_setfield(L, -2, "weight");
    lua_pushinteger(L, 1 + request % 3);
    lua_setfield(L, -2, "zone");
    if (call_rule(L, seconds) != 0)
        printf("refused: %s\n", lua_isstring(L, -1) ? lua_tostring(L, -1) : "an error");
    long fee = lua_tointeger(L, -1);
    lua_pop(L, 1);
    return fee;
}

static void *work(void *result)
{
    lua_State *L = open_state(rules);
    long total = 0;
    for (long request = 0; request < requests; request++)
        total += serve(L, request, 5);
    lua_close(L);
    *(long *)result = total;
    return NULL;
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **arguments)
{
    int workers = count > 1 ? atoi(arguments[1]) : 2;
    if (count > 2)
        requests = atol(arguments[2]);
    if (workers < 1 || workers > 1000 || requests < 1) {
        fputs("usage: server [WORKERS [REQUESTS FOR EACH]]\n", stderr);
        return 2;
    }
#ifdef FROSTLUA_VERSION /* LuaJIT would compile the endless loop, and never call the hook. */
    lua_State *L = open_state(hostile_rules);
    serve(L, 0, 0.05);
    serve(L, 1, 5);
    lua_close(L);
#endif
    pthread_t threads[workers];
    long totals[workers], total = 0;
    double start = now();
    for (int i = 0; i < workers; i++)
        pthread_create(&threads[i], NULL, work, &totals[i]);
    for (int i = 0; i < workers; i++) {
        pthread_join(threads[i], NULL);
        total += totals[i];
    }
    printf("%ld requests, total %ld\n", workers * requests, total);
    printf("%.0f requests a second\n", workers * requests / (now() - start));
    return 0;
}
