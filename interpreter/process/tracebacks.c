/* RPython's traceback for an internal error. `toolchain/c_output.py` records only the names of
 * functions, and the linker sends the calls that print them here. */
#include "common_header.h"
#include <src/debug_traceback.h>

void __real_pypy_debug_traceback_print(void), __real_pypy_debug_catch_fatal_exception(void);

static void turn_names_into_locations(void)
{
    static struct pypydtpos_s locations[PYPY_DEBUG_TRACEBACK_DEPTH];
    for (int i = 0; i < PYPY_DEBUG_TRACEBACK_DEPTH; i++) {
        struct pypydtpos_s *name = pypy_debug_tracebacks[i].location;
        if (name != NULL && name != PYPYDTPOS_RERAISE && name != &locations[i]) {
            locations[i] = (struct pypydtpos_s){"?", (const char *)name, 0};
            pypy_debug_tracebacks[i].location = &locations[i];
        }
    }
}

void __wrap_pypy_debug_traceback_print(void)
{
    turn_names_into_locations();
    __real_pypy_debug_traceback_print();
}

void __wrap_pypy_debug_catch_fatal_exception(void)
{
    turn_names_into_locations();
    __real_pypy_debug_catch_fatal_exception();
}
