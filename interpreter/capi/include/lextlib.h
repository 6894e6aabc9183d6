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

/* Each field may be null. */
struct luae_Options {
    lua_State *datastate;
    lua_Alloc allocf;
    void *allocud;
};

/* Makes L a data state. The table is sealed before another state gets it. */
LUA_API void luaE_setdataroot(lua_State *L, int idx);
/* A new state, or NULL. `options` may be null. */
LUA_API lua_State *luaE_createstate(const struct luae_Options *options);
/* Pushes the root of L's data state, or else L's own, or nil. */
LUA_API void luaE_getdataroot(lua_State *L);

/* Pushes a copy of a table of `from` on the stack of `to`. */
LUA_API void luaE_deepcopytable(lua_State *to, lua_State *from, int idx);
/* Each pushes what its twin in ujit.table returns. */
LUA_API void luaE_shallowcopytable(lua_State *L, int idx);
LUA_API void luaE_tablekeys(lua_State *L, int idx);
LUA_API void luaE_tablevalues(lua_State *L, int idx);
LUA_API void luaE_tabletoset(lua_State *L, int idx);

/* As luaL_loadbuffer, for text that is not trusted. It first pops a table of extra globals, or nil. */
LUA_API int luaE_loadsandboxed(lua_State *L, const char *text, size_t size, const char *name);
/* As lua_pcall without a handler, within limits. 0 is no limit. */
LUA_API int luaE_calllimited(lua_State *L, int nargs, int nresults, lua_Number max_seconds,
                             lua_Number max_megabytes);

/* As --luajit, for the libraries that are open and those that will be. */
LUA_API void luaE_followluajit(lua_State *L);

#define LUA_UJITLIBNAME "ujit"
LUALIB_API int luaopen_ujit(lua_State *L);

#ifdef __cplusplus
}
#endif

#endif
