/* Immutability from C. Both functions leave the stack as it is, and raise the errors of their Lua
 * twins, after which nothing has changed. */
#ifndef lextlib_h
#define lextlib_h

#include "lua.h"

#ifdef __cplusplus
extern "C" {
#endif

LUA_API void luaE_immutable(lua_State *L, int idx); /* ujit.immutable */
LUA_API void luaE_seal(lua_State *L, int idx);      /* ujit.seal */

#define LUA_UJITLIBNAME "ujit"
LUALIB_API int luaopen_ujit(lua_State *L);

#ifdef __cplusplus
}
#endif

#endif
