/* Opens the standard libraries: all at once, or each through lua_call. */
#ifndef lualib_h
#define lualib_h

#include "lua.h"

#ifdef __cplusplus
extern "C" {
#endif

LUALIB_API void luaL_openlibs(lua_State *L);

LUALIB_API int luaopen_base(lua_State *L); /* with coroutine */
LUALIB_API int luaopen_bit(lua_State *L);
LUALIB_API int luaopen_debug(lua_State *L);
LUALIB_API int luaopen_io(lua_State *L);
LUALIB_API int luaopen_math(lua_State *L);
LUALIB_API int luaopen_os(lua_State *L);
LUALIB_API int luaopen_package(lua_State *L);
LUALIB_API int luaopen_string(lua_State *L);
LUALIB_API int luaopen_table(lua_State *L);

/* As --luajit. It changes the libraries that are open, so it comes last. */
LUALIB_API int luaopen_jit(lua_State *L);

#define LUA_BITLIBNAME "bit"
#define LUA_COLIBNAME "coroutine"
#define LUA_DBLIBNAME "debug"
#define LUA_IOLIBNAME "io"
#define LUA_JITLIBNAME "jit"
#define LUA_LOADLIBNAME "package"
#define LUA_MATHLIBNAME "math"
#define LUA_OSLIBNAME "os"
#define LUA_STRLIBNAME "string"
#define LUA_TABLIBNAME "table"

/* For luaL_checkudata: the block of a file is a FILE *, which is NULL once it is closed. */
#define LUA_FILEHANDLE "FILE*"

#ifndef lua_assert
#define lua_assert(condition) ((void)0)
#endif

#ifdef __cplusplus
}
#endif

#endif
