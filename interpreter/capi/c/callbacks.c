/* Every call from RPython to the host's code passes through here, in the machine's image. */
#include <dlfcn.h>
#include <stdlib.h>

#include "frostlua_shim.h"

/* shim.py has the same number. With an ending added it is no int, so no C function returns it. */
#define FAILED (-(1L << 40))

/* Unwinders, `dlsym` and thread-local data know only the first image. */
#define IN_FIRST_IMAGE(function) ((__typeof__(&function))frostlua_in_first_image(function))

void *frostlua_in_first_image(void *function)
{
    return (char *)function + frostlua_machine.distance_to_first_image;
}

/* `size` is that of what `argument` points to on the machine's stack, or 0. */
static inline struct outcome call_out(void *state, void *function, void *argument, size_t size)
{
    struct machine *machine = &frostlua_machine;
    if (UNLIKELY(machine->stack.gate != 0))
        return IN_FIRST_IMAGE(frostlua_call_out)(argument, size, function, state, machine,
                                                 IN_FIRST_IMAGE(frostlua_give_way_and_call));
    return IN_FIRST_IMAGE(frostlua_call_out)(argument, 0, NULL, state, machine, function);
}

/* For code that may call Lua, and so take the host's stack without end. */
static inline struct outcome call_out_if_room(void *state, void *function, void *argument,
                                              size_t size)
{
    struct callout *innermost = frostlua_machine.stack.innermost;
    if (UNLIKELY(innermost->outer != NULL && innermost->outer->outer != NULL) &&
        !IN_FIRST_IMAGE(frostlua_host_has_stack)(innermost, state))
        return (struct outcome){0, HAD_NO_STACK};
    return call_out(state, function, argument, size);
}

/* C functions, readers and hooks */

long frostlua_call_function(long function, long L)
{
    struct outcome outcome = call_out_if_room((void *)L, (void *)function, (void *)L, 0);
    return outcome.ending == RETURNED ? (int)outcome.value : FAILED + outcome.ending;
}

static long run_three(const long *call)
{
    return ((long (*)(long, long, long))call[0])(call[1], call[2], call[3]);
}

static long run_hook(const long *call)
{
    lua_Debug record = {.event = call[2], .currentline = call[3], .i_ci = call[4]};
    ((lua_Hook)call[0])((lua_State *)call[1], &record);
    return 0;
}

long frostlua_call_reader(long reader, long L, long context, long *size)
{
    long call[] = {reader, L, context, (long)size};
    struct outcome outcome =
        call_out_if_room((void *)L, IN_FIRST_IMAGE(run_three), call, sizeof call);
    return outcome.ending == RETURNED ? outcome.value : FAILED + outcome.ending;
}

long frostlua_call_hook(long hook, long L, long event, long line, long height)
{
    long call[] = {hook, L, event, line, height};
    struct outcome outcome =
        call_out_if_room((void *)L, IN_FIRST_IMAGE(run_hook), call, sizeof call);
    return outcome.ending == RETURNED ? 0 : FAILED + outcome.ending;
}

/* Allocators, constructors and `atexit` handlers */

long frostlua_call_on_host_stack(void *function, long a, long b, long c, long d)
{
    return IN_FIRST_IMAGE(frostlua_call_with_6)(a, b, c, d, 0, 0, &frostlua_machine, function);
}

static long call_system(void *function, long a, long b)
{
    long call[] = {(long)function, a, b, 0};
    struct outcome outcome = call_out(FOREIGN, IN_FIRST_IMAGE(run_three), call, sizeof call);
    return outcome.ending == RETURNED ? outcome.value : 0;
}

void *frostlua_open_library(const char *path, int mode)
{
    return (void *)call_system(dlopen, (long)path, mode);
}

void frostlua_close_library(void *library)
{
    call_system(dlclose, (long)library, 0);
}

void *frostlua_find_symbol(void *library, const char *name)
{
    return (void *)frostlua_call_on_host_stack(dlsym, (long)library, (long)name, 0, 0);
}

__attribute__((noreturn)) void __real_exit(int status);

/* The linker sends `exit` here. */
void __wrap_exit(int status)
{
    if (is_on_stack(&frostlua_machine.stack, __builtin_frame_address(0)))
        call_system(__real_exit, status, 0);
    __real_exit(status);
}

void frostlua_note_machine_code(void *start, size_t size)
{
    IN_FIRST_IMAGE(frostlua_describe_to_unwinder)(&frostlua_machine, start, size);
}

/* The FFI. `host_calls.h` describes these. */

long frostlua_call_foreign(long (*run)(void *), void *call, size_t size, long *result)
{
    struct outcome outcome = call_out_if_room(FOREIGN, frostlua_in_first_image(run), call, size);
    *result = outcome.value;
    return outcome.ending;
}

long frostlua_brief_caller(long word_count)
{
    return word_count <= 6 ? (long)IN_FIRST_IMAGE(frostlua_call_with_6)
                           : (long)IN_FIRST_IMAGE(frostlua_call_with_12);
}

void enter_callback(long, long, long, long, struct machine *, void *) ENTERS_FOR_LUA;

void frostlua_call_back(void *machine, void (*handler)(long, long, long, long), long number,
                        long result, long arguments)
{
    /* A signal has interrupted the VM, or the C library on its behalf. */
    if (is_on_stack(machine, __builtin_frame_address(0)))
        handler(number, result, arguments, 0);
    else
        enter_callback(number, result, arguments, 1, machine, handler);
}

long frostlua_fail_callback(void)
{
    char *position = entry_beneath(frostlua_machine.stack.innermost)->host_stack;
    if (IN_FIRST_IMAGE(frostlua_callout_above)(&frostlua_machine, position).state != FOREIGN)
        return 0;
    frostlua_note_failure((long)FOREIGN);
    return 1;
}
