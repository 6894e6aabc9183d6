/* What the FFI needs of its machine. `capi/c/callbacks.c` and `image.c` define these functions.
 * An untranslated run has no machine and only one stack, and gets the weak definitions here. */
#include <setjmp.h>

#define STAND_IN __attribute__((weak, visibility("hidden")))

typedef void callback_handler(long number, long result, long arguments, long may_fail);

static jmp_buf *way_out;
static int has_failed;

/* Whether other states run on it too. */
STAND_IN long frostlua_join_machine(long attention) { return 0; }
STAND_IN long frostlua_this_machine(void) { return 0; }
/* The same function, where unwinders know it. It must not use the data of its image. */
STAND_IN void *frostlua_in_first_image(void *function) { return function; }
/* What compiled code calls in place of a function with so many words: see `switching.h`. */
STAND_IN long frostlua_brief_caller(long word_count) { return 0; }

/* Runs it on the host's stack, perhaps with a copy of `call`. Returns an `enum ending`. */
STAND_IN long frostlua_call_foreign(long (*run)(void *), void *call, size_t size, long *result)
{
    jmp_buf here, *outer = way_out;
    way_out = &here;
    int ending = _setjmp(here);
    if (ending == 0)
        *result = run(call);
    way_out = outer;
    return ending;
}

/* Runs the handler on the machine's stack. */
STAND_IN void frostlua_call_back(void *machine, callback_handler *handler, long number, long result,
                                 long arguments)
{
    handler(number, result, arguments, 1);
    if (has_failed) {
        has_failed = 0;
        _longjmp(*way_out, 1);
    }
}

/* By a handler. If the FFI has called the C code, that is left once the handler returns. */
STAND_IN long frostlua_fail_callback(void) { return has_failed = way_out != NULL; }
