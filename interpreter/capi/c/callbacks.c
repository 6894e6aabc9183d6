/* Every call from RPython to foreign C code passes through here, and so does every error or C++
 * exception that leaves such code. No RPython frame ever lies between the innermost catcher and its
 * C code. */
#include <stdlib.h>

#include "catchers.h"

/* shim.py has the same number. It is no int, so no C function returns it. */
#define FAILED (-(1L << 40))

_Thread_local struct catcher *frostlua_catcher_of_thread;

/* The body of a function that returns the value of `call`, or FAILED if it raised an error. */
#define RETURN_CATCHING(state, call)                            \
    __asm__(".cfi_personality 0x1b, frostlua_personality");     \
    struct catcher catcher;                                     \
    install(&catcher, (lua_State *)(state));                    \
    int jump = _setjmp(catcher.jump);                           \
    if (UNLIKELY(jump != 0))                                    \
        return fail(&catcher, jump);                            \
    return back(&catcher, (long)(call))

static inline void install(struct catcher *catcher, lua_State *L)
{
    catcher->L = L;
    catcher->machine = L->machine;
    catcher->outer = L->machine->innermost;
    catcher->outer_of_thread = frostlua_catcher_of_thread;
    L->machine->innermost = frostlua_catcher_of_thread = catcher;
}

/* RPython's frames are one stack, so going on would corrupt the heap. */
static __attribute__((noreturn, cold)) void refuse_interleaving(void)
{
    fputs("frostlua: a C function has returned before a later one of the same state\n", stderr);
    abort();
}

static inline long back(struct catcher *catcher, long result)
{
    if (UNLIKELY(catcher->machine->innermost != catcher))
        refuse_interleaving();
    catcher->machine->innermost = catcher->outer;
    frostlua_catcher_of_thread = catcher->outer_of_thread;
    return result;
}

static __attribute__((noinline)) long fail(struct catcher *catcher, int jump)
{
    if (jump == FOR_EXCEPTION) {
        frostlua_dispose_of(catcher->caught);
        frostlua_note_exception(catcher->L);
    }
    return back(catcher, FAILED);
}

static long call_function(long function, long L)
{
    RETURN_CATCHING(L, ((lua_CFunction)function)((lua_State *)L));
}

static long call_reader(long reader, long L, long context, long *size)
{
    RETURN_CATCHING(L, ((lua_Reader)reader)((lua_State *)L, (void *)context, (size_t *)size));
}

static long call_hook(long hook, long L, long event, long line, long height)
{
    lua_Debug record = {.event = event, .currentline = line, .i_ci = height};
    RETURN_CATCHING(L, (((lua_Hook)hook)((lua_State *)L, &record), 0));
}

const struct callbacks frostlua_callbacks = {call_function, call_reader, call_hook};

void frostlua_unwind(lua_State *L)
{
    struct catcher *catcher = L->machine->innermost;
    if (catcher == NULL || catcher->L->main != L->main)
        frostlua_panic(L, NULL);
    L->machine->failed = 0;
    frostlua_run_destructors(catcher);
    _longjmp(catcher->jump, FOR_ERROR);
}

lua_CFunction prepare_on_stack(lua_State *, long, long, long, void *, char *) SWITCHES_STACK;

void frostlua_panic(lua_State *L, struct visit *visit)
{
    lua_CFunction panic;
    L->machine->failed = 0;
    if (visit == NULL) {
        panic = frostlua_prepare_panic(L);
    } else {
        panic = prepare_on_stack(L, 0, 0, 0, frostlua_prepare_panic, visit->top);
        depart(L->machine, visit);
    }
    if (panic != NULL)
        panic(L);
    exit(EXIT_FAILURE);
}
