/* What the C files of the shim and the generated wrappers share. None of it is exported. */
#ifndef FROSTLUA_SHIM_H
#define FROSTLUA_SHIM_H

#include "lauxlib.h"
#include "lextlib.h"
#include "lua.h"
#include "lualib.h"

#pragma GCC visibility push(hidden)

/* Where the calling thread is. Only the thread that owns frostlua is ever anything but OUTSIDE. */
enum place { OUTSIDE, IN_C, IN_RPYTHON };

extern __thread volatile enum place frostlua_place;
extern int frostlua_failed;

__attribute__((noreturn, cold)) void frostlua_refuse(const char *function);
__attribute__((noreturn, cold)) void frostlua_unwind(lua_State *L);

static inline void frostlua_enter(const char *function)
{
    if (__builtin_expect(frostlua_place != IN_C, 0))
        frostlua_refuse(function);
    frostlua_place = IN_RPYTHON;
}

/* RPython has returned by now, so an error can jump without crossing one of its frames. */
static inline void frostlua_leave(lua_State *L)
{
    frostlua_place = IN_C;
    if (__builtin_expect(frostlua_failed, 0))
        frostlua_unwind(L);
}

/* Entry points that only the shim uses. */
void frostlua_start(lua_State *none);
void frostlua_use_stack(lua_State *none, lua_Integer top, lua_Integer size);
lua_State *frostlua_new_state(lua_State *none);
void frostlua_close_state(lua_State *L);
int frostlua_same_runtime(lua_State *L, lua_State *other);
lua_CFunction frostlua_prepare_panic(lua_State *L);
int frostlua_raise_at_caller(lua_State *L);
int frostlua_push_dump(lua_State *L);
void frostlua_push_namespace(lua_State *L);
void frostlua_set_hook(lua_State *L, lua_Hook hook, int mask, int count);

#pragma GCC visibility pop

#endif
