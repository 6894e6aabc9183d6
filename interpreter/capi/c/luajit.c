/* What luajit.h adds, as far as it needs nothing but other functions of the API. */
#include <string.h>
#include <sys/wait.h>

#include "frostlua_shim.h"

/* A host calls the one of its headers, so that it fails to start with another release. */
void luaJIT_version_2_1_0_beta3(void) {}
void luaJIT_version_2_1_ROLLING(void) {}
void luaJIT_version_2_1_1703358377(void) {}
void luaJIT_version_2_1_1737090214(void) {}
void luaJIT_version_2_1_1776221388(void) {}

const lua_Number *lua_version(lua_State *L)
{
    static const lua_Number version = LUA_VERSION_NUM;
    return &version;
}

lua_Number lua_tonumberx(lua_State *L, int index, int *is_number)
{
    lua_Number value = lua_tonumber(L, index);
    if (is_number != NULL)
        *is_number = value != 0 || lua_isnumber(L, index);
    return value;
}

lua_Integer lua_tointegerx(lua_State *L, int index, int *is_number)
{
    lua_Integer value = lua_tointeger(L, index);
    if (is_number != NULL)
        *is_number = value != 0 || lua_isnumber(L, index);
    return value;
}

void lua_upvaluejoin(lua_State *L, int index, int number, int owner, int owner_number)
{
    frostlua_join_upvalue(L, index, owner, (int[]){number, owner_number});
}

void luaL_traceback(lua_State *L, lua_State *thread, const char *message, int level)
{
    frostlua_push_traceback(thread, level);
    lua_pushfstring(L, "%s%s%s", message != NULL ? message : "", message != NULL ? "\n" : "",
                    lua_tostring(thread, -1));
    lua_remove(thread, thread == L ? -2 : -1);
}

void luaL_setmetatable(lua_State *L, const char *type_name)
{
    luaL_getmetatable(L, type_name);
    lua_setmetatable(L, -2);
}

int luaL_fileresult(lua_State *L, int succeeded, const char *path)
{
    int code = errno;
    if (succeeded) {
        lua_pushboolean(L, 1);
        return 1;
    }
    lua_pushnil(L);
    lua_pushfstring(L, "%s%s%s", path != NULL ? path : "", path != NULL ? ": " : "", strerror(code));
    lua_pushinteger(L, code);
    return 3;
}

int luaL_execresult(lua_State *L, int status)
{
    if (status == -1)
        return luaL_fileresult(L, 0, NULL);
    int was_killed = WIFSIGNALED(status);
    int code = was_killed ? WTERMSIG(status) : WIFEXITED(status) ? WEXITSTATUS(status) : status;
    if (code == 0)
        lua_pushboolean(L, 1);
    else
        lua_pushnil(L);
    lua_pushstring(L, was_killed ? "signal" : "exit");
    lua_pushinteger(L, code);
    return 3;
}

static int call_through_wrapper(lua_State *L)
{
    int (*wrapper)(lua_State *, lua_CFunction) = frostlua_wrapper(L);
    return wrapper(L, frostlua_running_function(L));
}

int luaJIT_setmode(lua_State *L, int index, int mode)
{
    int is_on = mode & LUAJIT_MODE_ON, flushes = mode & LUAJIT_MODE_FLUSH;
    switch (mode & LUAJIT_MODE_MASK) {
    case LUAJIT_MODE_ENGINE:
        if (flushes)
            frostlua_flush_code(L);
        else
            frostlua_switch_jit(L, is_on);
        return 1;
    case LUAJIT_MODE_FUNC:
    case LUAJIT_MODE_ALLFUNC:
    case LUAJIT_MODE_ALLSUBFUNC:
        /* As in `jit.off(f)`, only the whole JIT has a switch. 0 stands for the caller. */
        return index == 0 || (lua_isfunction(L, index) && !lua_iscfunction(L, index));
    case LUAJIT_MODE_TRACE:
        return flushes != 0;
    case LUAJIT_MODE_WRAPCFUNC:
        if (is_on && !lua_islightuserdata(L, index))
            return 0;
        frostlua_wrap_functions(L, is_on ? call_through_wrapper : NULL,
                                is_on ? lua_touserdata(L, index) : NULL);
        return 1;
    default:
        return 0;
    }
}

static int call_profile_callback(lua_State *L)
{
    luaJIT_profile_callback callback = lua_touserdata(L, lua_upvalueindex(1));
    callback(lua_touserdata(L, lua_upvalueindex(2)), lua_tothread(L, 1), lua_tointeger(L, 2),
             *lua_tostring(L, 3));
    return 0;
}

void luaJIT_profile_start(lua_State *L, const char *mode, luaJIT_profile_callback callback,
                          void *context)
{
    lua_pushlightuserdata(L, callback);
    lua_pushlightuserdata(L, context);
    lua_pushcclosure(L, call_profile_callback, 2);
    frostlua_start_profile(L, mode);
}

long rpython_command_follows_luajit(void);

lua_State *frostlua_in_mode_of_command(lua_State *L)
{
    if (L != NULL && rpython_command_follows_luajit())
        luaE_followluajit(L);
    return L;
}
