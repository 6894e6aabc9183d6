/* The place to which an error or an exception jumps from C code that Lua has called. */
#ifndef FROSTLUA_CATCHERS_H
#define FROSTLUA_CATCHERS_H

#include <setjmp.h>
#include <unwind.h>

#include "frostlua_shim.h"

enum jump { FOR_ERROR = 1, FOR_EXCEPTION };

struct catcher {
    /* The error, as the C++ frames on its way see it. */
    struct _Unwind_Exception error;
    struct _Unwind_Exception *caught;
    struct catcher *outer, *outer_of_thread;
    struct machine *machine;
    lua_State *L;
    jmp_buf jump;
};

#pragma GCC visibility push(hidden)

/* The innermost one of any machine. */
extern _Thread_local struct catcher *frostlua_catcher_of_thread;

/* It may return instead of reaching the catcher, if no frame can have a destructor. */
void frostlua_run_destructors(struct catcher *catcher);
void frostlua_dispose_of(struct _Unwind_Exception *exception);

#pragma GCC visibility pop

#endif
