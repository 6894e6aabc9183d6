/* What LuaJIT 2.1 and OpenResty's branch of it add to the C API of Lua 5.1.
 *
 * LuaJIT declares some of it in lua.h and lauxlib.h. That would break the modules for Lua 5.1 that
 * define a `luaL_setfuncs` of their own. */
#ifndef _LUAJIT_H
#define _LUAJIT_H

#include "lauxlib.h"
#include "lua.h"
#include "lualib.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Versions ---- */

#define OPENRESTY_LUAJIT
#define LUAJIT_VERSION "LuaJIT 2.1.0 (frostlua " FROSTLUA_VERSION ")"
#define LUAJIT_VERSION_NUM 20100
#define LUAJIT_VERSION_SYM luaJIT_version_2_1_0_beta3
#define LUAJIT_COPYRIGHT LUA_COPYRIGHT
#define LUAJIT_URL ""

LUA_API void luaJIT_version_2_1_0_beta3(void);
LUA_API void luaJIT_version_2_1_ROLLING(void);
LUA_API void luaJIT_version_2_1_1703358377(void);
LUA_API void luaJIT_version_2_1_1737090214(void);
LUA_API void luaJIT_version_2_1_1776221388(void);
LUA_API const lua_Number *lua_version(lua_State *L);

/* ---- From Lua 5.2 and 5.3 ---- */

#define LUA_OK 0
#define LUA_GCISRUNNING 9

LUA_API void lua_copy(lua_State *L, int source, int target);
LUA_API lua_Number lua_tonumberx(lua_State *L, int index, int *is_number);
LUA_API lua_Integer lua_tointegerx(lua_State *L, int index, int *is_number);
LUA_API int lua_isyieldable(lua_State *L);
LUA_API void *lua_upvalueid(lua_State *L, int index, int number);
LUA_API void lua_upvaluejoin(lua_State *L, int index, int number, int owner, int owner_number);

LUA_API int lua_loadx(lua_State *L, lua_Reader reader, void *context, const char *chunk_name,
                      const char *mode);
LUALIB_API int luaL_loadbufferx(lua_State *L, const char *bytes, size_t size, const char *name,
                                const char *mode);
LUALIB_API int luaL_loadfilex(lua_State *L, const char *path, const char *mode);

LUALIB_API int luaL_fileresult(lua_State *L, int succeeded, const char *path);
LUALIB_API int luaL_execresult(lua_State *L, int status);
LUALIB_API void luaL_traceback(lua_State *L, lua_State *thread, const char *message, int level);

LUALIB_API void luaL_setfuncs(lua_State *L, const luaL_Reg *functions, int upvalue_count);
LUALIB_API void luaL_pushmodule(lua_State *L, const char *name, int size_hint);
LUALIB_API void luaL_setmetatable(lua_State *L, const char *type_name);
LUALIB_API void *luaL_testudata(lua_State *L, int index, const char *type_name);

#define luaL_newlibtable(L, functions) \
    lua_createtable((L), 0, sizeof(functions) / sizeof *(functions) - 1)
#define luaL_newlib(L, functions) (luaL_newlibtable(L, functions), luaL_setfuncs(L, functions, 0))

/* ---- Libraries ---- */

#define LUA_FFILIBNAME "ffi"

LUALIB_API int luaopen_ffi(lua_State *L);
LUALIB_API int luaopen_string_buffer(lua_State *L);

/* ---- Threads, from OpenResty ---- */

#define HAVE_LUA_EXDATA2 1
#define HAVE_LUA_RESETTHREAD 1

/* Two pointers of the host's in each thread. A new thread starts with those of its maker. */
LUA_API void *lua_getexdata(lua_State *L);
LUA_API void *lua_getexdata2(lua_State *L);
LUA_API void lua_setexdata(lua_State *L, void *pointer);
LUA_API void lua_setexdata2(lua_State *L, void *pointer);
/* Makes a thread that is not running as if L had just made it. */
LUA_API void lua_resetthread(lua_State *L, lua_State *thread);

/* ---- Modes ---- */

enum {
    LUAJIT_MODE_ENGINE,
    LUAJIT_MODE_DEBUG,
    LUAJIT_MODE_FUNC,
    LUAJIT_MODE_ALLFUNC,
    LUAJIT_MODE_ALLSUBFUNC,
    LUAJIT_MODE_TRACE,
    /* At `index` is a light userdata, an `int (*)(lua_State *, lua_CFunction)`, which is then
       called in place of every C function. */
    LUAJIT_MODE_WRAPCFUNC = 16,
    LUAJIT_MODE_MAX
};

#define LUAJIT_MODE_MASK 255
#define LUAJIT_MODE_OFF 0
#define LUAJIT_MODE_ON 256
#define LUAJIT_MODE_FLUSH 512

/* Whether it has taken the mode, which is one of the above with one of the last three flags. */
LUA_API int luaJIT_setmode(lua_State *L, int index, int mode);

/* ---- The profiler, as `jit.profile` ---- */

typedef void (*luaJIT_profile_callback)(void *context, lua_State *L, int samples, int activity);

LUA_API void luaJIT_profile_start(lua_State *L, const char *mode, luaJIT_profile_callback callback,
                                  void *context);
LUA_API void luaJIT_profile_stop(lua_State *L);
/* The text lasts until the next call. */
LUA_API const char *luaJIT_profile_dumpstack(lua_State *L, const char *layout, int depth,
                                             size_t *length);

#ifdef __cplusplus
}
#endif

#endif
