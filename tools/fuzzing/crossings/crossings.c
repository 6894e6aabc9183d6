/* The C side of the generated programs: a module, and with -DHOST a host that has it built in.
   It uses only Lua 5.1's API, so the reference says what is right. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>

#define BOX "box"
#define MAX_HEIGHT 14
#define MAX_TEXT 20000

static unsigned draw(unsigned *seed, unsigned count)
{
    *seed = *seed * 1103515245 + 12345;
    return (*seed >> 12) % count;
}

static void require_that(int truth, const char *what)
{
    if (!truth) {
        fprintf(stderr, "crossings: %s\n", what);
        abort();
    }
}

/* Only now and then, since a full collection is slow. */
static void disturb(lua_State *L)
{
    static unsigned calls;
    lua_createtable(L, 200, 0);
    lua_newuserdata(L, 300);
    lua_pop(L, 2);
    if (++calls % 97 == 0)
        lua_gc(L, calls % 2 ? LUA_GCCOLLECT : LUA_GCSTEP, 0);
}

/* Makes the value anew from its form in C, where it has one. */
static void push_copy(lua_State *L, int index)
{
    size_t length;
    const char *text;
    switch (lua_type(L, index)) {
    case LUA_TNIL: lua_pushnil(L); break;
    case LUA_TBOOLEAN: lua_pushboolean(L, lua_toboolean(L, index)); break;
    case LUA_TNUMBER: lua_pushnumber(L, lua_tonumber(L, index)); break;
    case LUA_TLIGHTUSERDATA: lua_pushlightuserdata(L, lua_touserdata(L, index)); break;
    case LUA_TSTRING:
        text = lua_tolstring(L, index, &length);
        require_that(text[length] == '\0', "a string does not end in a zero");
        lua_pushlstring(L, text, length);
        break;
    default: lua_pushvalue(L, index);
    }
}

static int copy(lua_State *L)
{
    int count = lua_gettop(L);
    for (int index = 1; index <= count; index++) {
        push_copy(L, index);
        lua_replace(L, index);
    }
    return count;
}

/* hold(text, f, ...) keeps a pointer while it calls f. */
static int hold(lua_State *L)
{
    size_t length;
    const char *pointer = luaL_checklstring(L, 1, &length);
    char *saved = memcpy(lua_newuserdata(L, length + 1), pointer, length + 1);
    lua_insert(L, 2);
    disturb(L);
    lua_call(L, lua_gettop(L) - 3, LUA_MULTRET);
    require_that(memcmp(pointer, saved, length + 1) == 0, "a string has changed under its pointer");
    lua_remove(L, 2);
    return lua_gettop(L);
}

static int finalize_box(lua_State *L)
{
    int *is_open = luaL_checkudata(L, 1, BOX);
    require_that(*is_open == 1, "a userdata has changed, or is finalized twice");
    *is_open = 0;
    return 0;
}

/* A userdata that gives its value for any key. */
static int box(lua_State *L)
{
    lua_settop(L, 1);
    *(int *)lua_newuserdata(L, sizeof(int)) = 1;
    lua_createtable(L, 1, 0);
    lua_pushvalue(L, 1);
    lua_rawseti(L, -2, 1);
    lua_setfenv(L, 2);
    luaL_getmetatable(L, BOX);
    lua_setmetatable(L, 2);
    return 1;
}

static int unbox(lua_State *L)
{
    require_that(*(int *)luaL_checkudata(L, 1, BOX) == 1, "a living userdata was finalized");
    lua_getfenv(L, 1);
    lua_rawgeti(L, -1, 1);
    return 1;
}

static int swap_upvalue(lua_State *L)
{
    lua_settop(L, 1);
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    lua_replace(L, lua_upvalueindex(1));
    return 1;
}

static int closure(lua_State *L)
{
    lua_settop(L, 1);
    lua_pushcclosure(L, swap_upvalue, 1);
    return 1;
}

static int call(lua_State *L)
{
    lua_call(L, lua_gettop(L) - 1, LUA_MULTRET);
    return copy(L);
}

static int protect(lua_State *L)
{
    lua_pushcfunction(L, copy);
    lua_insert(L, 1);
    lua_pushinteger(L, lua_pcall(L, lua_gettop(L) - 2, LUA_MULTRET, 1));
    lua_replace(L, 1);
    return lua_gettop(L);
}

static int fail(lua_State *L)
{
    lua_settop(L, 1);
    return lua_type(L, 1) == LUA_TSTRING ? luaL_error(L, "%s!", lua_tostring(L, 1)) : lua_error(L);
}

static int yield(lua_State *L)
{
    return lua_yield(L, copy(L));
}

/* resume(f, ...) runs f as a coroutine, and answers each yield with the same values. */
static int resume(lua_State *L)
{
    int count = lua_gettop(L), status;
    lua_State *thread = lua_newthread(L);
    lua_insert(L, 1);
    lua_xmove(L, thread, count--);
    while ((status = lua_resume(thread, count)) == LUA_YIELD) {
        disturb(L);
        count = lua_gettop(thread);
    }
    lua_pushinteger(L, status);
    lua_xmove(thread, L, status == 0 ? lua_gettop(thread) : 1);
    return lua_gettop(L) - 1;
}

static void inspect(lua_State *L, lua_Debug *record)
{
    lua_getinfo(L, "nSlf", record);
    require_that(record->what != NULL && record->what[0] != '\0', "a hook sees no function");
    disturb(L);
}

static void stop(lua_State *L, lua_Debug *record)
{
    lua_pushliteral(L, "over quota");
    lua_error(L);
}

/* hooked(mask, count, f, ...). The mask 0 stands for a quota that stops f. */
static int hooked(lua_State *L)
{
    int mask = luaL_checkint(L, 1);
    lua_sethook(L, mask ? inspect : stop, mask ? mask : LUA_MASKCOUNT, luaL_checkint(L, 2));
    int status = lua_pcall(L, lua_gettop(L) - 3, LUA_MULTRET, 0);
    lua_sethook(L, NULL, 0, 0);
    lua_pushinteger(L, status);
    lua_replace(L, 2);
    return lua_gettop(L) - 1;
}

static void push_any(lua_State *L, unsigned *seed)
{
    static const char bytes[300] = "zero\0and more";
    switch (draw(seed, 11)) {
    case 0: lua_pushnil(L); break;
    case 1: lua_pushboolean(L, draw(seed, 3)); break;
    case 2: lua_pushinteger(L, (lua_Integer)draw(seed, 9) * (1L << draw(seed, 2) * 50)); break;
    case 3: lua_pushnumber(L, draw(seed, 100) / -8.0 - 1); break;
    case 4: lua_pushlstring(L, bytes, draw(seed, 2) ? draw(seed, 14) : sizeof bytes); break;
    case 5: lua_pushfstring(L, "%d", (int)draw(seed, 20)); break;
    case 6: lua_pushlightuserdata(L, (void *)(size_t)draw(seed, 4)); break;
    case 7: lua_createtable(L, draw(seed, 4), 0); break;
    case 8: lua_pushcfunction(L, copy); break;
    case 9: lua_newthread(L); break;
    default: lua_newuserdata(L, draw(seed, 40));
    }
}

static int is_short_text(lua_State *L, int index)
{
    return lua_type(L, index) == LUA_TSTRING ? lua_objlen(L, index) < MAX_TEXT
                                             : lua_isstring(L, index) && lua_rawequal(L, index, index);
}

/* One operation on the values from 2 on. The table at 1 takes the writes. */
static void play_step(lua_State *L, unsigned *seed)
{
    int a = 2 + draw(seed, lua_gettop(L) - 1), b = 2 + draw(seed, lua_gettop(L) - 1), count = 0;
    luaL_Buffer buffer;
    switch (draw(seed, 17)) {
    case 0: push_any(L, seed); break;
    case 1: push_copy(L, a); break;
    case 2: lua_insert(L, a); break;
    case 3: lua_remove(L, a); break;
    case 4: lua_pushvalue(L, b); lua_replace(L, a); break;
    case 5: lua_pushinteger(L, lua_type(L, a) + 10 * lua_isnumber(L, a) + 100 * lua_isstring(L, a) +
                               1000 * lua_isuserdata(L, a) + 10000 * lua_rawequal(L, a, b)); break;
    case 6: lua_pushvalue(L, a); lua_rawseti(L, 1, draw(seed, 6)); break;
    case 7: lua_rawgeti(L, 1, draw(seed, 6)); break;
    case 8: lua_pushvalue(L, a); lua_setfield(L, 1, draw(seed, 2) ? "x" : "zero"); break;
    case 9: lua_pushvalue(L, a); lua_gettable(L, 1); break;
    case 10:
        if (is_short_text(L, a) && lua_tostring(L, a) != NULL) {
            lua_pushvalue(L, a);
            lua_pushvalue(L, b);
            lua_settable(L, 1);
        }
        break;
    case 11:
        if (is_short_text(L, a) && is_short_text(L, b)) {
            lua_pushvalue(L, a);
            lua_pushvalue(L, b);
            lua_concat(L, 2);
        }
        break;
    case 12:
        luaL_buffinit(L, &buffer);
        for (int left = is_short_text(L, a) ? draw(seed, 5) : 0; left > 0; left--) {
            lua_pushvalue(L, a);
            luaL_addvalue(&buffer);
        }
        luaL_pushresult(&buffer);
        break;
    case 13:
        for (lua_pushnil(L); lua_istable(L, a) && lua_next(L, a); lua_pop(L, 1))
            count += lua_type(L, -1) + lua_type(L, -2);
        lua_pushinteger(L, count);
        break;
    case 14:
        lua_pushvalue(L, a);
        count = luaL_ref(L, LUA_REGISTRYINDEX);
        lua_remove(L, a);
        disturb(L);
        lua_rawgeti(L, LUA_REGISTRYINDEX, count);
        luaL_unref(L, LUA_REGISTRYINDEX, count);
        break;
    case 15:
        lua_pushcfunction(L, draw(seed, 2) ? fail : box);
        lua_pushvalue(L, a);
        lua_pcall(L, 1, 1, 0);
        break;
    default: lua_pushnumber(L, lua_tonumber(L, a));
    }
}

/* play(seed, ...) */
static int play(lua_State *L)
{
    unsigned seed = luaL_checkint(L, 1);
    luaL_checkstack(L, 2 * MAX_HEIGHT, "play");
    lua_newtable(L);
    lua_replace(L, 1);
    for (int steps = draw(&seed, 30); steps > 0; steps--) {
        while (lua_gettop(L) < 3)
            push_any(L, &seed);
        play_step(L, &seed);
        if (lua_gettop(L) > MAX_HEIGHT)
            lua_settop(L, MAX_HEIGHT / 2);
    }
    return lua_gettop(L);
}

/* drive(step, rounds) calls step(round, a, b), where b is what the last round returned. */
static int drive(lua_State *L)
{
    unsigned seed = 1;
    int rounds = luaL_checkint(L, 2);
    lua_pushnil(L);
    for (int round = 1; round <= rounds; round++) {
        lua_pushvalue(L, 1);
        lua_pushinteger(L, round);
        push_any(L, &seed);
        push_copy(L, -4);
        lua_pcall(L, 3, 1, 0);
        lua_replace(L, -2);
    }
    return 0;
}

int luaopen_crossings(lua_State *L)
{
    static const luaL_Reg methods[] = {{"__gc", finalize_box}, {"__index", unbox}, {NULL, NULL}};
    static const luaL_Reg functions[] = {
        {"copy", copy}, {"hold", hold}, {"box", box}, {"closure", closure}, {"call", call},
        {"protect", protect}, {"fail", fail}, {"yield", yield}, {"resume", resume},
        {"hooked", hooked}, {"play", play}, {"drive", drive}, {NULL, NULL}};
    luaL_newmetatable(L, BOX);
    luaL_register(L, NULL, methods);
    lua_newtable(L);
    luaL_register(L, NULL, functions);
    return 1;
}

#ifdef HOST
static void *drive_and_report(void *L)
{
    lua_pushvalue(L, 3);
    lua_setglobal(L, "report");
    lua_settop(L, 2);
    drive(L);
    lua_getglobal(L, "report");
    lua_call(L, 0, 0);
    return NULL;
}

/* The arguments are settings of the JIT. The program comes on standard input, and runs in the
   second state of the process, which moves to another thread half way. */
int main(int count, char **settings)
{
    luaL_newstate();
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    luaL_loadstring(L, "package.preload.crossings, hosted = ..., true "
                       "require 'jit.opt'.start(select(2, ...))");
    lua_pushcfunction(L, luaopen_crossings);
    for (int i = 1; i < count; i++)
        lua_pushstring(L, settings[i]);
    lua_call(L, count, 0);
    if (luaL_loadfile(L, NULL) != 0)
        lua_error(L);
    lua_call(L, 0, 3);
    pthread_t thread;
    pthread_create(&thread, NULL, drive_and_report, L);
    pthread_join(thread, NULL);
    lua_close(L);
    return 0;
}
#endif
