/* The auxiliary library of Lua 5.1, with the same binary interface. */
#ifndef lauxlib_h
#define lauxlib_h

#include <stddef.h>
#include <stdio.h>

#include "lua.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- States and chunks ---- */

#define LUA_ERRFILE 6

/* Returns NULL while another thread of the process has a state open. */
LUALIB_API lua_State *luaL_newstate(void);
LUALIB_API int luaL_loadstring(lua_State *L, const char *text);
LUALIB_API int luaL_loadbuffer(lua_State *L, const char *bytes, size_t size, const char *name);
LUALIB_API int luaL_loadfile(lua_State *L, const char *path);

#define luaL_dostring(L, text) (luaL_loadstring((L), (text)) || lua_pcall((L), 0, LUA_MULTRET, 0))
#define luaL_dofile(L, path) (luaL_loadfile((L), (path)) || lua_pcall((L), 0, LUA_MULTRET, 0))

/* ---- Errors ---- */

LUALIB_API int luaL_error(lua_State *L, const char *format, ...);
LUALIB_API int luaL_argerror(lua_State *L, int position, const char *reason);
LUALIB_API int luaL_typerror(lua_State *L, int position, const char *expected);
LUALIB_API void luaL_where(lua_State *L, int level);

#define luaL_argcheck(L, condition, position, reason) \
    ((condition) ? (void)0 : (void)luaL_argerror((L), (position), (reason)))
#define luaL_typename(L, index) lua_typename((L), lua_type((L), (index)))

/* ---- Arguments ---- */

LUALIB_API void luaL_checkany(lua_State *L, int position);
LUALIB_API void luaL_checktype(lua_State *L, int position, int type);
LUALIB_API lua_Integer luaL_checkinteger(lua_State *L, int position);
LUALIB_API lua_Integer luaL_optinteger(lua_State *L, int position, lua_Integer fallback);
LUALIB_API lua_Number luaL_checknumber(lua_State *L, int position);
LUALIB_API lua_Number luaL_optnumber(lua_State *L, int position, lua_Number fallback);
LUALIB_API const char *luaL_checklstring(lua_State *L, int position, size_t *length);
LUALIB_API const char *luaL_optlstring(lua_State *L, int position, const char *fallback,
                                       size_t *length);
LUALIB_API int luaL_checkoption(lua_State *L, int position, const char *fallback,
                                const char *const choices[]);
LUALIB_API void *luaL_checkudata(lua_State *L, int position, const char *type_name);
LUALIB_API void luaL_checkstack(lua_State *L, int extra, const char *purpose);

#define luaL_checkint(L, position) ((int)luaL_checkinteger((L), (position)))
#define luaL_checklong(L, position) ((long)luaL_checkinteger((L), (position)))
#define luaL_checkstring(L, position) luaL_checklstring((L), (position), NULL)
#define luaL_optint(L, position, fallback) ((int)luaL_optinteger((L), (position), (fallback)))
#define luaL_optlong(L, position, fallback) ((long)luaL_optinteger((L), (position), (fallback)))
#define luaL_optstring(L, position, fallback) luaL_optlstring((L), (position), (fallback), NULL)
#define luaL_opt(L, check, position, fallback) \
    (lua_isnoneornil((L), (position)) ? (fallback) : check((L), (position)))

/* ---- Libraries and metatables ---- */

typedef struct luaL_Reg {
    const char *name;
    lua_CFunction func;
} luaL_Reg;

LUALIB_API void luaL_register(lua_State *L, const char *name, const luaL_Reg *functions);
LUALIB_API void luaL_openlib(lua_State *L, const char *name, const luaL_Reg *functions,
                             int upvalue_count);
LUALIB_API const char *luaL_findtable(lua_State *L, int index, const char *path, int size_hint);
LUALIB_API int luaL_newmetatable(lua_State *L, const char *type_name);
LUALIB_API int luaL_getmetafield(lua_State *L, int index, const char *name);
LUALIB_API int luaL_callmeta(lua_State *L, int index, const char *name);

#define luaL_getmetatable(L, type_name) lua_getfield((L), LUA_REGISTRYINDEX, (type_name))

/* ---- References ---- */

#define LUA_REFNIL (-1)
#define LUA_NOREF (-2)

LUALIB_API int luaL_ref(lua_State *L, int index);
LUALIB_API void luaL_unref(lua_State *L, int index, int reference);

/* ---- Building strings ---- */

typedef struct luaL_Buffer {
    char *p; /* where the next byte goes */
    int lvl; /* 1 once earlier bytes are waiting on the stack */
    lua_State *L;
    char buffer[LUAL_BUFFERSIZE];
} luaL_Buffer;

LUALIB_API void luaL_buffinit(lua_State *L, luaL_Buffer *B);
LUALIB_API char *luaL_prepbuffer(luaL_Buffer *B);
LUALIB_API void luaL_addstring(luaL_Buffer *B, const char *text);
LUALIB_API void luaL_addlstring(luaL_Buffer *B, const char *bytes, size_t length);
LUALIB_API void luaL_addvalue(luaL_Buffer *B);
LUALIB_API void luaL_pushresult(luaL_Buffer *B);
LUALIB_API const char *luaL_gsub(lua_State *L, const char *text, const char *sought,
                                 const char *replacement);

#define luaL_addsize(B, count) ((B)->p += (count))
#define luaL_addchar(B, byte) \
    ((B)->p == (B)->buffer + LUAL_BUFFERSIZE ? (void)luaL_prepbuffer(B) : (void)0, \
     *(B)->p++ = (char)(byte))

/* ---- The names of Lua 5.0 ---- */

#define luaL_reg luaL_Reg
#define luaI_openlib luaL_openlib
#define luaL_putchar(B, byte) luaL_addchar((B), (byte))
#define luaL_getn(L, index) ((int)lua_objlen((L), (index)))
#define luaL_setn(L, index, size) ((void)0)
#define lua_ref(L, locked) \
    ((locked) ? luaL_ref((L), LUA_REGISTRYINDEX) \
              : (lua_pushliteral((L), "unlocked references are obsolete"), lua_error(L)))
#define lua_getref(L, reference) lua_rawgeti((L), LUA_REGISTRYINDEX, (reference))
#define lua_unref(L, reference) luaL_unref((L), LUA_REGISTRYINDEX, (reference))

#ifdef __cplusplus
}
#endif

#endif
