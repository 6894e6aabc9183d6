/* Every call from RPython to foreign C code passes through here, and so does every error that
 * leaves such code. No RPython frame ever lies between the innermost catcher and its C code. */
#include <setjmp.h>
#include <stdlib.h>

#include "frostlua_shim.h"

/* shim.py has the same number. It is no int, so no C function returns it. */
#define FAILED (-(1L << 40))

struct catcher {
    struct catcher *outer;
    lua_State *L;
    jmp_buf jump;
};

static struct catcher *innermost;
int frostlua_failed;

/* The body of a function that returns the value of `call`, or FAILED if it raised an error. */
#define RETURN_CATCHING(state, call)    \
    struct catcher catcher;             \
    catcher.outer = innermost;          \
    catcher.L = (state);                \
    innermost = &catcher;               \
    if (_setjmp(catcher.jump))          \
        return back(&catcher, FAILED);  \
    frostlua_place = IN_C;              \
    return back(&catcher, (long)(call))

static inline long back(struct catcher *catcher, long result)
{
    frostlua_place = IN_RPYTHON;
    innermost = catcher->outer;
    return result;
}

long frostlua_call_function(long function, long L)
{
    RETURN_CATCHING((lua_State *)L, ((lua_CFunction)function)((lua_State *)L));
}

long frostlua_call_reader(long reader, long L, long context, long *size)
{
    RETURN_CATCHING((lua_State *)L,
                    ((lua_Reader)reader)((lua_State *)L, (void *)context, (size_t *)size));
}

long frostlua_call_hook(long hook, long L, long event, long line, long height)
{
    lua_Debug record = {.event = event, .currentline = line, .i_ci = height};
    RETURN_CATCHING((lua_State *)L, (((lua_Hook)hook)((lua_State *)L, &record), 0));
}

void frostlua_note_failure(void)
{
    frostlua_failed = 1;
}

void frostlua_unwind(lua_State *L)
{
    frostlua_failed = 0;
    if (innermost != NULL && frostlua_same_runtime(L, innermost->L))
        _longjmp(innermost->jump, 1);
    lua_CFunction panic = frostlua_prepare_panic(L);
    if (panic != NULL)
        panic(L);
    exit(EXIT_FAILURE);
}
