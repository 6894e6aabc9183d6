/* The API of Lua 5.1. Each scenario prints the same with frostlua as with the reference. */
#include <setjmp.h>

#include "scenarios.h"

SCENARIO(arranging)
{
    STEP(run(L, "return 1, 2, 3, 4, 5"));
    STEP(lua_insert(L, 2));
    STEP(lua_insert(L, -1));
    STEP(lua_remove(L, -3));
    STEP(lua_pushvalue(L, 1));
    STEP(lua_replace(L, 3));
    STEP(lua_replace(L, -1));
    STEP(lua_settop(L, 6));
    STEP(lua_settop(L, -5));
    STEP(lua_settop(L, 4));
    NUMBER(lua_type(L, 4));
    NUMBER(lua_type(L, 5));
    NUMBER(lua_checkstack(L, 7000));
    NUMBER(lua_checkstack(L, 1000000));
    for (int i = 0; i < 7000; i++)
        lua_pushinteger(L, i);
    NUMBER(lua_gettop(L) + lua_tonumber(L, 100) + lua_tonumber(L, -100));
}

SCENARIO(conversions)
{
    run(L, "return nil, false, true, 0, -7.9, 2^53, '', ' 0x10 ', '1e1x', {}, print, function() end,"
           "newproxy(), coroutine.create(function() end)");
    lua_pushlightuserdata(L, L);
    for (int i = 1; i <= 16; i++)
        printf("%s %d%d%d%d%d %g %ld %d%d%d\n", luaL_typename(L, i), lua_isnumber(L, i),
               lua_isstring(L, i), lua_iscfunction(L, i), lua_isuserdata(L, i), lua_toboolean(L, i),
               lua_tonumber(L, i), (long)lua_tointeger(L, i), lua_touserdata(L, i) != NULL,
               lua_topointer(L, i) != NULL, lua_tothread(L, i) != NULL);
    for (int i = 1; i <= 16; i++) {
        size_t length = 99;
        TEXT(lua_tolstring(L, i, &length));
        NUMBER(length + 100 * lua_objlen(L, i));
    }
    print_stack(L, "numbers have become strings");
    lua_settop(L, 0);
    STEP(lua_pushnumber(L, -0.0); lua_pushinteger(L, (lua_Integer)1 << 60); lua_pushboolean(L, 8));
    STEP(lua_pushstring(L, NULL); lua_pushlstring(L, NULL, 0); lua_pushlstring(L, "a\0b", 3));
    NUMBER(lua_objlen(L, -1));
    TEXT(lua_pushfstring(L, "%s %s %d %f %c %% %q", "text", NULL, -3, 0.1 + 0.2, 'c'));
}

SCENARIO(string_pointers_last)
{
    enum { COUNT = 3000 };
    const char *pointers[COUNT];
    run(L, "local t = {} for i = 1, 3000 do t[i] = ('x'):rep(i % 300) .. i end return t");
    for (int i = 0; i < COUNT; i++) {
        lua_rawgeti(L, 1, i + 1);
        pointers[i] = lua_tostring(L, -1);
        lua_pop(L, 1);
    }
    run(L, "for round = 1, 3 do for i = 1, 2e5 do G = {i .. ''} end collectgarbage() end");
    int intact = 0;
    for (int i = 0; i < COUNT; i++) {
        lua_rawgeti(L, 1, i + 1);
        intact += pointers[i] == lua_tostring(L, -1) && strlen(pointers[i]) == lua_objlen(L, -1)
                  && atoi(pointers[i] + (i + 1) % 300) == i + 1;
        lua_pop(L, 1);
    }
    NUMBER(intact);
}

SCENARIO(operators)
{
    run(L, "local m = {__eq = function() return 1 end, __lt = function() return nil end,"
           "__concat = function(a, b) return type(a) .. type(b) end}"
           "return setmetatable({}, m), setmetatable({1, 2}, m), 1, 1.0, 'a', 'b'");
    for (int i = 1; i <= 7; i += 2)
        printf("%d %d %d\n", lua_rawequal(L, i, i + 1), lua_equal(L, i, i + 1),
               lua_lessthan(L, i, i + 1));
    STEP(lua_concat(L, 1));
    STEP(lua_concat(L, 0));
    STEP(lua_concat(L, 4));
    STEP(lua_concat(L, 3));
}

SCENARIO(tables)
{
    run(L, "return setmetatable({}, {__index = function(_, k) return k .. '?' end,"
           "__newindex = function(t, k, v) rawset(t, k, v .. '!') end})");
    STEP(lua_getfield(L, 1, "a"));
    STEP(lua_setfield(L, 1, "b"));
    STEP(lua_pushliteral(L, "b"); lua_rawget(L, -2));
    STEP(lua_pushinteger(L, 5); lua_settable(L, -3));
    STEP(lua_pushliteral(L, "a?!"); lua_gettable(L, 1));
    STEP(lua_rawseti(L, -2, 1); lua_rawgeti(L, 1, 1); lua_rawgeti(L, 1, 2));
    STEP(lua_rawset(L, 1));
    char name[8];
    lua_createtable(L, 100, 100);
    for (int i = 1; i <= 200; i++) {
        sprintf(name, "k%d", i / 2);
        lua_pushinteger(L, i);
        lua_setfield(L, 2, name);
        lua_pushnumber(L, i + 0.5);
        lua_rawseti(L, 2, i);
    }
    NUMBER(lua_objlen(L, 2));
    double sum = 0;
    for (lua_pushnil(L); lua_next(L, 2);) {
        sum += lua_tonumber(L, -1);
        lua_pop(L, 1);
        lua_pushvalue(L, -1);
        lua_pushnil(L);
        lua_rawset(L, 2);
    }
    NUMBER(sum);
    STEP(lua_pushnil(L); NUMBER(lua_next(L, 2)));
    STEP(NUMBER(lua_getmetatable(L, 2)); NUMBER(lua_getmetatable(L, 1)));
    STEP(lua_setmetatable(L, 2); lua_getfield(L, 2, "c"));
    STEP(lua_pushnil(L); lua_setmetatable(L, 2); lua_getfield(L, 2, "c"));
    STEP(lua_pushinteger(L, 0); lua_getmetatable(L, 1); lua_setmetatable(L, -2));
    STEP(run(L, "return (3).d"));
}

static int count(lua_State *L)
{
    lua_pushnumber(L, lua_tonumber(L, lua_upvalueindex(1)) + 1);
    lua_replace(L, lua_upvalueindex(1));
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_pushvalue(L, lua_upvalueindex(2));
    lua_pushinteger(L, lua_type(L, lua_upvalueindex(3)));
    lua_getfield(L, LUA_ENVIRONINDEX, "where");
    return 4;
}

static int make_in_private(lua_State *L)
{
    run(L, "return {where = 'private'}");
    lua_replace(L, LUA_ENVIRONINDEX);
    lua_pushinteger(L, 10);
    lua_pushliteral(L, "second");
    lua_pushcclosure(L, count, 2);
    lua_newuserdata(L, 0);
    return 2;
}

SCENARIO(closures_and_environments)
{
    lua_register(L, "make", make_in_private);
    run(L, "f, u = make() print(f()) print(f()) print(debug.getfenv(u).where, getfenv(f) == _G)"
           "print(debug.getinfo(f).nups, debug.getupvalue(f, 1))"
           "debug.setfenv(f, {where = 'moved'}) print(f()) local v = 1 return f, function() return v, x end");
    NUMBER(lua_tocfunction(L, 1) == count && lua_tocfunction(L, 2) == NULL);
    for (int function = 1; function <= 2; function++) {
        STEP(TEXT(lua_getupvalue(L, function, 1)); TEXT(lua_getupvalue(L, function, 3)));
        STEP(lua_pushinteger(L, 50); TEXT(lua_setupvalue(L, function, 1)));
    }
    STEP(run(L, "return {x = 'set'}"); NUMBER(lua_setfenv(L, 2)));
    STEP(lua_newtable(L); NUMBER(lua_setfenv(L, 3)); lua_getfenv(L, 3); lua_getfenv(L, 2));
    STEP(lua_pushvalue(L, 1); lua_call(L, 0, 1); lua_pushvalue(L, 2); lua_call(L, 0, LUA_MULTRET));
    STEP(lua_settop(L, 0); run(L, "return {x = 'new globals'}"); lua_replace(L, LUA_GLOBALSINDEX));
    STEP(run(L, "return x"); lua_getglobal(L, "print"));
}

static int echo(lua_State *L)
{
    return lua_gettop(L);
}

static int call_first(lua_State *L)
{
    lua_call(L, lua_gettop(L) - 1, LUA_MULTRET);
    return lua_gettop(L);
}

SCENARIO(calls)
{
    lua_register(L, "echo", echo);
    lua_register(L, "call", call_first);
    for (int wanted = LUA_MULTRET; wanted <= 4; wanted++)
        STEP(lua_settop(L, 0); run(L, "return 0, function(...) return ... end, 1, nil, 3");
             lua_call(L, 3, wanted));
    run(L, "print(echo()) print(echo(nil)) print(echo(1, nil, nil))"
           "print(select('#', echo(unpack({}, 1, 5000))))"
           "print(call(call, call, setmetatable({}, {__call = function(_, x) return x, x end}), 7))"
           "local sum = 0 for i = 1, 1e5 do sum = sum + call(function(x) return echo(x) + i end, 1) end "
           "print(sum) local function deep() return 1 + call(deep) end print((pcall(deep)))");
}

static int fail(lua_State *L)
{
    switch (lua_tointeger(L, 1)) {
    case 1: return luaL_error(L, "formatted %d", 42);
    case 2: lua_pushliteral(L, "plain"); return lua_error(L);
    case 3: lua_pushnil(L); return lua_error(L);
    case 4: lua_getfield(L, 1, "x"); break;
    case 5: lua_call(L, 0, 0); break;
    case 6: lua_newtable(L); lua_concat(L, 2); break;
    case 7: lua_newtable(L); lua_lessthan(L, 1, 2); break;
    case 8: lua_newtable(L); lua_pushnil(L); lua_pushnil(L); lua_rawset(L, 2); break;
    case 9: lua_newtable(L); lua_pushliteral(L, "absent"); lua_next(L, 2); break;
    case 10: luaL_checkstack(L, 100000, "on purpose"); break;
    case 11: luaL_where(L, 0); luaL_where(L, 1); luaL_where(L, 2); lua_concat(L, 3); lua_error(L);
    case 12: lua_newuserdata(L, (size_t)1 << 60); break;
    }
    return 0;
}

static int fail_with_context(lua_State *L)
{
    return luaL_error(L, "%s with %d argument", (char *)lua_touserdata(L, 1), lua_gettop(L));
}

SCENARIO(errors)
{
    lua_register(L, "fail", fail);
    lua_register(L, "call", call_first);
    run(L, "for kind = 1, 12 do\n print(pcall(function()\n fail(kind) end)) print(pcall(fail, kind)) end\n"
           "for level = 1, 3 do print(pcall(function()\n call(function()\n error('up', level) end) end)) end\n"
           "print(xpcall(function() call(function() fail(1) end) end, debug.traceback))\n"
           "local n = 0 for i = 1, 2e4 do n = n + #select(2, pcall(call, fail, i % 2 + 1)) end print(n)");
    const char *handlers[] = {"function(e) return 'handled ' .. e end", "error", "nil"};
    for (int i = 0; i < 3; i++) {
        run(L, lua_pushfstring(L, "return %s, fail, 2", handlers[i]));
        STEP(NUMBER(lua_pcall(L, 1, 3, -3)));
        lua_settop(L, 0);
    }
    STEP(run(L, "return fail, 12"); NUMBER(lua_pcall(L, 1, 0, 0)));
    STEP(lua_pushnil(L); NUMBER(lua_pcall(L, 0, 0, 0)));
    STEP(NUMBER(lua_cpcall(L, fail_with_context, "context")); NUMBER(lua_cpcall(L, echo, NULL)));
}

static jmp_buf recovery;

static int recover(lua_State *L)
{
    print_stack(L, "panic");
    longjmp(recovery, 1);
}

SCENARIO(panic)
{
    lua_CFunction first = lua_atpanic(L, recover);
    if (!setjmp(recovery)) {
        run(L, "return 1, function() error('unprotected') end");
        lua_call(L, 0, 0);
    }
    STEP(lua_settop(L, 0); run(L, "return 'still works'"));
    NUMBER(lua_atpanic(L, first) == recover);
    luaL_error(L, "fatal");
}

static int check(lua_State *L)
{
    static const char *const choices[] = {"red", "green", NULL};
    size_t length = 0;
    switch (lua_tointeger(L, lua_upvalueindex(1))) {
    case 0: lua_pushnumber(L, luaL_checknumber(L, 1)); break;
    case 1: lua_pushinteger(L, luaL_checkinteger(L, 1)); break;
    case 2: lua_pushstring(L, luaL_checkstring(L, 1)); break;
    case 3: lua_pushnumber(L, luaL_optnumber(L, 1, 0.5)); break;
    case 4: lua_pushinteger(L, luaL_optint(L, 1, 9)); break;
    case 5: luaL_optlstring(L, 1, "four", &length); lua_pushinteger(L, length); break;
    case 6: lua_pushinteger(L, luaL_checkoption(L, 1, "green", choices)); break;
    case 7: lua_pushinteger(L, luaL_checkoption(L, 1, NULL, choices)); break;
    case 8: luaL_checkany(L, 1); luaL_checktype(L, 1, LUA_TTABLE); break;
    case 9: lua_pushboolean(L, *(FILE **)luaL_checkudata(L, 1, LUA_FILEHANDLE) == stdout); break;
    }
    return 1;
}

SCENARIO(argument_checks)
{
    for (int kind = 0; kind <= 9; kind++) {
        lua_pushinteger(L, kind);
        lua_pushcclosure(L, check, 1);
        lua_setglobal(L, "check");
        run(L, "local function try(...) print(pcall(function(...) return type(check(...)) .."
               "  (type(...) == 'table' and '' or tostring(check(...))) end, ...)) end "
               "print(pcall(function() check() end)) try(nil) try(0) try(-2.5) try('0') try('red') try({})"
               "try(io.stdout) try(newproxy(true))"
               "print(pcall(function() return type(setmetatable({}, {__index = {m = check}}):m()) end))");
    }
}

static int finalize(lua_State *L)
{
    printf("finalized %d\n", *(int *)luaL_checkudata(L, 1, "thing"));
    return 0;
}

static int *new_thing(lua_State *L, int number)
{
    int *block = lua_newuserdata(L, 4 * number);
    *block = number;
    luaL_getmetatable(L, "thing");
    lua_setmetatable(L, -2);
    return block;
}

SCENARIO(userdata)
{
    STEP(NUMBER(luaL_newmetatable(L, "thing")); NUMBER(luaL_newmetatable(L, "thing")));
    STEP(run(L, "return function(u) return type(u) end"); lua_setfield(L, 1, "__describe"));
    int *kept = new_thing(L, 1);
    new_thing(L, 2);
    new_thing(L, 300000);
    lua_pushcfunction(L, finalize);
    lua_setfield(L, 1, "__gc");
    NUMBER(lua_objlen(L, -1));
    STEP(lua_pop(L, 2); lua_gc(L, LUA_GCCOLLECT, 0));
    NUMBER(lua_touserdata(L, 3) == kept && lua_topointer(L, 3) == kept && (size_t)kept % 8 == 0);
    STEP(NUMBER(luaL_getmetafield(L, 3, "absent")); NUMBER(luaL_getmetafield(L, 3, "__gc")));
    STEP(NUMBER(luaL_callmeta(L, -2, "__describe")); NUMBER(luaL_callmeta(L, 1, "__describe")));
    new_thing(L, 4);
    puts("closing");
}

static int close_stream(lua_State *L)
{
    FILE **stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
    printf("closed after %ld bytes\n", ftell(*stream));
    fclose(*stream);
    *stream = NULL;
    lua_pushliteral(L, "by C");
    return 1;
}

static int open_stream(lua_State *L)
{
    *(FILE **)lua_newuserdata(L, sizeof(FILE *)) = tmpfile();
    luaL_getmetatable(L, LUA_FILEHANDLE);
    lua_setmetatable(L, -2);
    lua_newtable(L);
    lua_pushcfunction(L, close_stream);
    lua_setfield(L, -2, "__close");
    lua_setfenv(L, -2);
    return 1;
}

SCENARIO(files_made_in_c)
{
    lua_register(L, "open", open_stream);
    lua_newuserdata(L, sizeof(FILE *));
    lua_setglobal(L, "other");
    run(L, "local file = open() file:write('one\\ntwo') file:seek('set')"
           "for line in file:lines() do print(line) end "
           "print(io.type(file), io.type(other), file:close(), io.type(file), pcall(file.read, file))"
           "io.output(open()) io.write('default') print(io.close()) io.output(io.stdout)"
           "local function drop() open():write('abc') end drop() collectgarbage()"
           "kept = open() print('closing')");
}

static int pointer(lua_State *L)
{
    lua_pushlightuserdata(L, (void *)luaL_checkinteger(L, 1));
    return 1;
}

SCENARIO(light_userdata)
{
    lua_register(L, "pointer", pointer);
    run(L, "local strong, weak = {}, setmetatable({}, {__mode = 'kv'})"
           "for i = -500, 500 do strong[pointer(i)] = i weak[pointer(i * 8)] = pointer(i + 4096) end "
           "for i = 1, 1e5 do pointer(1e6 + i) end collectgarbage()"
           "local found = 0 "
           "for i = -500, 500 do "
           "  if strong[pointer(i)] == i and weak[pointer(i * 8)] == pointer(i + 4096) then found = found + 1 end "
           "end "
           "print(found, pointer(1) == pointer(2), type(pointer(0)), pointer(0x12345678))"
           "debug.setmetatable(pointer(1), {__index = function(_, k) return k end}) print(pointer(2).shared)");
}

SCENARIO(collector)
{
    lua_gc(L, LUA_GCCOLLECT, 0);
    int before = lua_gc(L, LUA_GCCOUNT, 0);
    lua_newuserdata(L, 8 << 20);
    NUMBER(lua_gc(L, LUA_GCCOUNT, 0) - before >= 8 << 10);
    lua_pop(L, 1);
    lua_gc(L, LUA_GCCOLLECT, 0);
    NUMBER(lua_gc(L, LUA_GCCOUNT, 0) - before < 1 << 10);
    NUMBER(lua_gc(L, LUA_GCCOUNTB, 0) < 1024);
    NUMBER(lua_gc(L, LUA_GCSETPAUSE, 150));
    NUMBER(lua_gc(L, LUA_GCSETPAUSE, 200));
    NUMBER(lua_gc(L, LUA_GCSETSTEPMUL, 300));
    NUMBER(lua_gc(L, LUA_GCSTOP, 0));
    NUMBER(lua_gc(L, LUA_GCRESTART, 0));
    NUMBER(lua_gc(L, LUA_GCSTEP, 100000));
    NUMBER(lua_gc(L, 99, 0));
    void *context;
    lua_Alloc allocate = lua_getallocf(L, &context);
    NUMBER(allocate(context, allocate(context, NULL, 0, 10), 10, 0) == NULL);
    lua_setallocf(L, allocate, context);
    lua_close(lua_newstate(allocate, context));
}

SCENARIO(buffers)
{
    static char large[3 * LUAL_BUFFERSIZE];
    memset(large, 'L', sizeof large);
    luaL_Buffer B;
    STEP(luaL_buffinit(L, &B); luaL_pushresult(&B));
    luaL_buffinit(L, &B);
    for (int i = 0; i < 300; i++) {
        for (int j = 0; j < i * 37; j++)
            luaL_addchar(&B, 'a' + j % 26);
        luaL_addlstring(&B, large, i * 81);
        lua_pushinteger(L, i);
        luaL_addvalue(&B);
        lua_pushlstring(L, large, i * 53);
        luaL_addvalue(&B);
        if (i % 7 == 0)
            luaL_addsize(&B, sprintf(luaL_prepbuffer(&B), "<%d>", i));
        luaL_addstring(&B, ";");
    }
    luaL_pushresult(&B);
    size_t length, hash = 0;
    const char *text = lua_tolstring(L, -1, &length);
    for (size_t i = 0; i < length; i++)
        hash = hash * 31 + text[i];
    printf("%d %zu %zu\n", lua_gettop(L), length, hash);
    TEXT(luaL_gsub(L, "a..b....c", "..", "/"));
}

SCENARIO(references)
{
    lua_newtable(L);
    for (int i = 0; i < 4; i++)
        STEP(lua_pushinteger(L, 10 * i); NUMBER(luaL_ref(L, -2)));
    STEP(luaL_unref(L, 1, 2); luaL_unref(L, -1, 4); luaL_unref(L, 1, LUA_NOREF));
    for (int i = 0; i < 3; i++)
        STEP(lua_pushinteger(L, i); NUMBER(luaL_ref(L, 1)));
    STEP(lua_pushnil(L); NUMBER(luaL_ref(L, 1)));
    STEP(for (int i = 1; i <= 6; i++) lua_rawgeti(L, 1, i));
    STEP(lua_pushliteral(L, "kept"); int reference = lua_ref(L, 1); lua_getref(L, reference));
}

static int register_conflict(lua_State *L)
{
    luaL_register(L, "print.inner", (luaL_Reg[]){{NULL, NULL}});
    return 0;
}

SCENARIO(libraries)
{
    static const luaL_Reg functions[] = {{"echo", echo}, {"count", count}, {NULL, NULL}};
    STEP(luaL_register(L, "outer.inner", functions));
    STEP(lua_pushinteger(L, 5); lua_pushliteral(L, "up"); luaL_openlib(L, "string", functions, 2));
    STEP(lua_newtable(L); luaL_register(L, NULL, functions); lua_getfield(L, -1, "echo"));
    STEP(TEXT(luaL_findtable(L, LUA_GLOBALSINDEX, "outer.inner.echo.x", 0)));
    STEP(lua_cpcall(L, register_conflict, NULL));
    run(L, "print(require('outer.inner') == outer.inner, outer.inner.echo(1), ('').count())");

    static const luaL_Reg openers[] = {
        {"", luaopen_base}, {"package", luaopen_package}, {"table", luaopen_table},
        {"io", luaopen_io}, {"os", luaopen_os}, {"string", luaopen_string}, {"math", luaopen_math},
        {"debug", luaopen_debug}};
    L = luaL_newstate();
    STEP(run(L, "return print, string, _G"));
    for (int i = 0; i < 8; i++) {
        STEP(lua_settop(L, 0); lua_pushcfunction(L, openers[i].func);
             lua_pushstring(L, openers[i].name); lua_call(L, 1, LUA_MULTRET));
        run(L, "print(type(coroutine), type(require), type(io), type(string and ('').dump), type(debug))");
    }
    lua_close(L);
}

static const char *read_by_byte(lua_State *L, void *context, size_t *size)
{
    const char **rest = context;
    if (**rest == '!')
        luaL_error(L, "the reader failed");
    *size = **rest != '\0';
    return (*rest)++;
}

static int write_to_buffer(lua_State *L, const void *bytes, size_t size, void *buffer)
{
    luaL_addlstring(buffer, bytes, size);
    return 0;
}

static int refuse_to_write(lua_State *L, const void *bytes, size_t size, void *context)
{
    return 7;
}

SCENARIO(chunks)
{
    const char *sources[] = {"return +", "return 1 !", "return 6 * ..."};
    for (int i = 0; i < 3; i++)
        STEP(NUMBER(lua_load(L, read_by_byte, &sources[i], NULL)));
    luaL_Buffer B;
    luaL_buffinit(L, &B);
    NUMBER(lua_dump(L, refuse_to_write, NULL));
    NUMBER(lua_dump(L, write_to_buffer, &B));
    luaL_pushresult(&B);
    NUMBER(luaL_loadbuffer(L, lua_tostring(L, -1), lua_objlen(L, -1), "=dump"));
    STEP(lua_remove(L, -2); lua_pushinteger(L, 7); lua_call(L, 1, 1));
    STEP(lua_settop(L, 0); lua_pushcfunction(L, echo); NUMBER(lua_dump(L, write_to_buffer, &B)));
    STEP(NUMBER(luaL_loadstring(L, "x = = 1")); NUMBER(luaL_loadfile(L, "absent.lua")));
    run(L, "local file = io.open('made.lua', 'w') file:write('#!line\\nreturn 1, 2') file:close()");
    STEP(lua_settop(L, 0); NUMBER(luaL_dofile(L, "made.lua")));
}

static int yield_last_two(lua_State *L)
{
    return lua_yield(L, 2);
}

static int resume_first(lua_State *L)
{
    lua_State *thread = lua_tothread(L, 1);
    int count = lua_gettop(L) - 1;
    printf("status %d, size %d\n", lua_status(thread), lua_gettop(thread));
    lua_xmove(L, thread, count);
    lua_pushinteger(L, lua_resume(thread, count));
    lua_xmove(thread, L, lua_gettop(thread));
    return lua_gettop(L) - 1;
}

static int new_thread_of(lua_State *L)
{
    lua_State *thread = lua_newthread(L);
    lua_pushvalue(L, 1);
    lua_xmove(L, thread, 1);
    return 1;
}

SCENARIO(coroutines)
{
    lua_register(L, "yield", yield_last_two);
    lua_register(L, "resume", resume_first);
    lua_register(L, "create", new_thread_of);
    lua_register(L, "call", call_first);
    run(L, "local function body(...) print(yield(0, ...)) print(coroutine.yield()) return 'end' end "
           "for _, make in ipairs{create, coroutine.create} do "
           "  for _, go in ipairs{resume, coroutine.resume} do "
           "    local thread = make(body)"
           "    for i = 1, 3 do print(coroutine.status(thread), go(thread, i, -i)) end "
           "    print(coroutine.status(thread)) end end "
           "print(pcall(yield, 1, 2)) print(coroutine.resume(create(function() call(yield, 1, 2) end)))"
           "local sum, step = 0, coroutine.wrap(function() for i = 1, 1e5 do yield(i, 1) end end)"
           "for i = 1, 1e5 do local a, b = step() sum = sum + a + b end print(sum)");
    NUMBER(lua_pushthread(L));
    L = lua_newthread(L);
    STEP(NUMBER(lua_pushthread(L)); NUMBER(lua_tothread(L, 1) == L); NUMBER(lua_status(L)));
    for (int use = 0; use < 2; use++) {
        STEP(run(L, "return function(...) return yield(...) end, 1, 2, 3"); NUMBER(lua_resume(L, 3)); NUMBER(lua_status(L)));
        STEP(lua_pushliteral(L, "back"); NUMBER(lua_resume(L, 1)); NUMBER(lua_status(L)));
    }
    run(L, "return function()\n local x = 1\n error('died') end");
    NUMBER(lua_resume(L, 0));
    TEXT(lua_tostring(L, -1));
    lua_Debug record;
    NUMBER(lua_status(L) + lua_getstack(L, 1, &record));
    NUMBER(lua_getinfo(L, "l", &record) * record.currentline);
    NUMBER(lua_resume(L, 0));
    TEXT(lua_tostring(L, -1));
}

static lua_State *main_thread;

static int call_on_main(lua_State *L)
{
    lua_xmove(L, main_thread, 1);
    lua_pushinteger(L, lua_pcall(main_thread, 0, 1, 0));
    lua_xmove(main_thread, L, 1);
    return 2;
}

SCENARIO(calls_across_threads)
{
    main_thread = L;
    lua_register(L, "on_main", call_on_main);
    run(L, "coroutine.wrap(function() print(on_main(coroutine.running)) print(on_main(coroutine.yield))"
           "  print(on_main(function() error('there') end)) print(type(coroutine.running())) end)()");
    lua_State *side = lua_newthread(L);
    run(side, "return setmetatable({x = 'own globals'}, {__index = _G})");
    lua_replace(side, LUA_GLOBALSINDEX);
    run(side, "print(x, type(coroutine.running()), loadstring('return x')())");
    run(L, "print(x)");
    STEP(run(L, "return function(a) return coroutine.yield(a) + 1 end, 1"); NUMBER(lua_resume(L, 1)));
    STEP(NUMBER(lua_resume(L, 1)); run(L, "return pcall(coroutine.yield)"));
}

static int inspect(lua_State *L)
{
    lua_Debug record;
    for (int level = 0; lua_getstack(L, level, &record); level++) {
        lua_getinfo(L, "nSluf", &record);
        printf("%s %s|%s %s %s:%d %d-%d %d %s\n", record.what, record.name ? record.name : "-",
               record.namewhat, record.source, record.short_src, record.currentline,
               record.linedefined, record.lastlinedefined, record.nups, luaL_typename(L, -1));
    }
    lua_settop(L, 0);
    lua_getstack(L, 1, &record);
    STEP(TEXT(lua_getlocal(L, &record, 2)); TEXT(lua_getlocal(L, &record, 50)));
    STEP(lua_pushinteger(L, 99); TEXT(lua_setlocal(L, &record, 1)));
    NUMBER(lua_getinfo(L, "?", &record));
    return 0;
}

SCENARIO(debugging)
{
    lua_register(L, "inspect", inspect);
    run(L, "local t = {}\nfunction t.inner(a)\n local b = 'two'\n inspect()\n print(a)\nend\n"
           "local function tail() return t.inner(1) end\nfunction t:outer() tail() end\nt:outer()\n"
           "return t.inner");
    lua_Debug record;
    STEP(lua_getinfo(L, ">SL", &record); lua_rawgeti(L, 1, 4); lua_rawgeti(L, 1, 1));
    NUMBER(record.lastlinedefined + lua_getstack(L, 0, &record));
}

static void trace(lua_State *L, lua_Debug *record)
{
    lua_getinfo(L, "Sl", record);
    if (record->event != LUA_HOOKTAILRET)
        printf("event %d in %s", record->event, record->what);
    printf(record->event == LUA_HOOKLINE ? " at %d\n" : "\n", record->currentline);
}

static void give_up(lua_State *L, lua_Debug *record)
{
    luaL_error(L, "out of time");
}

static void preempt(lua_State *L, lua_Debug *record)
{
    lua_yield(L, 0);
}

SCENARIO(hooks)
{
    lua_sethook(L, trace, LUA_MASKCALL | LUA_MASKRET | LUA_MASKLINE, 0);
    run(L, "local function f()\n return 1\nend\nlocal x = f()\nx = type(x)");
    NUMBER(lua_gethook(L) == trace);
    lua_sethook(L, give_up, LUA_MASKCOUNT, 5000);
    printf("%d %d\n", lua_gethookmask(L), lua_gethookcount(L));
    STEP(run(L, "return debug.gethook()"));
    STEP(run(L, "return coroutine.resume(coroutine.create(function() while true do end end))"));
    lua_sethook(L, NULL, 0, 0);
    NUMBER(lua_gethook(L) == NULL);

    L = lua_newthread(L);
    run(L, "return function() local function add(a, b) return a + b end "
           "local sum = 0 for i = 1, 1e4 do sum = add(sum, i) end return sum end");
    lua_sethook(L, preempt, LUA_MASKCOUNT, 7);
    int slices = 0;
    while (lua_resume(L, 0) == LUA_YIELD)
        slices++;
    STEP(NUMBER(slices > 1000));
}

int main(int count, char **words)
{
    static const struct scenario all[] = {
        {"arranging", arranging}, {"conversions", conversions},
        {"string_pointers_last", string_pointers_last}, {"operators", operators},
        {"tables", tables}, {"closures_and_environments", closures_and_environments},
        {"calls", calls}, {"errors", errors}, {"panic", panic},
        {"argument_checks", argument_checks}, {"userdata", userdata},
        {"files_made_in_c", files_made_in_c},
        {"light_userdata", light_userdata}, {"collector", collector}, {"buffers", buffers},
        {"references", references}, {"libraries", libraries}, {"chunks", chunks},
        {"coroutines", coroutines}, {"calls_across_threads", calls_across_threads},
        {"debugging", debugging}, {"hooks", hooks}, {NULL, NULL}};
    return run_scenario(all, words[1]);
}
