/* What frostlua adds to the C API. */
#ifndef lextlib_h
#define lextlib_h

#include "lua.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Both leave the stack as it is, and raise the errors of their Lua twins, after which nothing has
   changed. */
LUA_API void luaE_immutable(lua_State *L, int idx); /* ujit.immutable */
LUA_API void luaE_seal(lua_State *L, int idx);      /* ujit.seal */

/* As luaL_loadbuffer, for text that is not trusted. It first pops a table of extra globals, or nil. */
LUA_API int luaE_loadsandboxed(lua_State *L, const char *text, size_t size, const char *name);
/* As lua_pcall without a handler, within limits. 0 is no limit. */
LUA_API int luaE_calllimited(lua_State *L, int nargs, int nresults, lua_Number max_seconds,
                             lua_Number max_megabytes);

#define LUA_UJITLIBNAME "ujit"
LUALIB_API int luaopen_ujit(lua_State *L);

#ifdef __cplusplus
}
#endif

#endif
