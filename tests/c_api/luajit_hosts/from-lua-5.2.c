#include <errno.h>
#include <signal.h>
#include <string.h>

#include <lauxlib.h>
#include <luajit.h>
#include <lualib.h>

static lua_State *L;

/* Prints the stack, and empties it. */
static void show(const char *label)
{
    printf("%s:", label);
    for (int i = 1; i <= lua_gettop(L); i++)
        printf(" %s", lua_isstring(L, i) ? lua_tostring(L, i)
                      : lua_isboolean(L, i) && lua_toboolean(L, i) ? "true" : luaL_typename(L, i));
    puts("");
    lua_settop(L, 0);
}

static void run(const char *source)
{
    if (luaL_dostring(L, source))
        show("error");
}

static int upvalue(lua_State *L)
{
    lua_pushnil(L);
    lua_copy(L, lua_upvalueindex(1), -1);
    lua_copy(L, 1, lua_upvalueindex(1));
    return 1;
}

static int yieldable(lua_State *L)
{
    lua_pushinteger(L, lua_isyieldable(L));
    return 1;
}

static const char *read_once(lua_State *L, void *context, size_t *size)
{
    const char *text = *(const char **)context;
    *(const char **)context = NULL;
    *size = text != NULL ? strlen(text) : 0;
    return text;
}

static void numbers(void)
{
    run("return 0, '0x10', 2.5, 'x', nil, '0'");
    for (int i = 1; i <= 7; i++) {
        int is_number = -1, is_integer = -1;
        double number = lua_tonumberx(L, i, &is_number);
        long integer = lua_tointegerx(L, i, &is_integer);
        printf("%g %d %ld %d %g\n", number, is_number, integer, is_integer, lua_tonumberx(L, i, NULL));
    }
    lua_copy(L, -3, 1);
    show("copy");
    printf("version %g, collecting %d", *lua_version(L), lua_gc(L, LUA_GCISRUNNING, 0));
    lua_gc(L, LUA_GCSTOP, 0);
    printf(" %d\n", lua_gc(L, LUA_GCISRUNNING, 0));
}

static void libraries(void)
{
    static const luaL_Reg functions[] = {{"swap", upvalue}, {"yieldable", yieldable}, {NULL, NULL}};
    luaL_pushmodule(L, "a.b", 0);
    lua_pushstring(L, "first");
    luaL_setfuncs(L, functions, 1);
    luaL_newlib(L, functions);
    show("libraries");
    run("return a.b.swap 'second', require 'a.b'.swap 'third'");
    show("upvalue");
    run("local f = a.b.yieldable\n"
        "return f(), coroutine.wrap(function()\n"
        "  return f(), select(2, pcall(f)), (('x'):gsub('x', f)) end)()");
    lua_pushinteger(L, lua_isyieldable(L));
    show("yieldable");
    void *block = lua_newuserdata(L, 1);
    luaL_newmetatable(L, "mine");
    lua_pop(L, 1);
    printf("userdata %d", luaL_testudata(L, 1, "mine") == NULL);
    luaL_setmetatable(L, "mine");
    printf(" %d %d %d\n", luaL_testudata(L, -1, "mine") == block, !luaL_testudata(L, 1, "FILE*"),
           !luaL_testudata(L, 2, "mine"));
    lua_settop(L, 0);
}

static void upvalues(void)
{
    run("local a, b = 1, 2 return function() return a end, function() return b, a end");
    printf("same %d %d", lua_upvalueid(L, 1, 1) == lua_upvalueid(L, 2, 2),
           lua_upvalueid(L, 1, 1) == lua_upvalueid(L, 2, 1));
    lua_upvaluejoin(L, -2, 1, -1, 1);
    printf(" %d\n", lua_upvalueid(L, 1, 1) == lua_upvalueid(L, 2, 1));
    lua_pop(L, 1);
    lua_call(L, 0, 1);
    show("joined");
}

static void loading(void)
{
    FILE *file = fopen("chunk.lua", "w");
    fputs("return 1", file);
    fclose(file);
    const char *modes[] = {"t", "b", "bt", NULL};
    for (int i = 0; i < 4; i++) {
        const char *text = "return 1";
        printf("%d ", luaL_loadbufferx(L, text, 8, "=buffer", modes[i]));
        printf("%d ", lua_loadx(L, read_once, &text, "=reader", modes[i]));
        printf("%d ", luaL_loadfilex(L, "chunk.lua", modes[i]));
        show("loaded");
    }
    size_t size;
    run("return string.dump(function() end)");
    const char *dump = lua_tolstring(L, 1, &size);
    printf("dump %d", luaL_loadbufferx(L, dump, size, "=dump", "t"));
    printf(" %d\n", luaL_loadbufferx(L, dump, size, "=dump", "b"));
    lua_settop(L, 0);
}

static void results(void)
{
    luaL_fileresult(L, 1, "name");
    errno = ENOENT;
    luaL_fileresult(L, 0, "name");
    errno = EACCES;
    luaL_execresult(L, -1);
    show("files");
    luaL_execresult(L, 0);
    luaL_execresult(L, 3 << 8);
    luaL_execresult(L, SIGTERM);
    show("commands");
}

static void tracebacks(void)
{
    lua_State *thread = lua_newthread(L);
    luaL_loadbuffer(thread, "coroutine.yield(1)", 18, "=body");
    lua_resume(thread, 0);
    luaL_traceback(L, thread, "where", 1);
    luaL_traceback(L, L, NULL, 0);
    lua_pushinteger(L, lua_gettop(thread));
    show("tracebacks");
}

int main(void)
{
    luaL_openlibs(L = luaL_newstate());
    numbers();
    libraries();
    upvalues();
    loading();
    results();
    tracebacks();
    lua_close(L);
}
