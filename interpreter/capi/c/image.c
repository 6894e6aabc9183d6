/* The part of the shim that runs in each machine's own image. */
#include "common_header.h"
#include "structdef.h"
#include <src/threadlocal.h>

#include "frostlua_shim.h"

#define SAME_PLACE(ours, theirs)                                                            \
    _Static_assert(offsetof(lua_State, ours) ==                                             \
                   offsetof(struct pypy_interpreter_capi_stacks_Stack0, s_inst_##theirs),   \
                   "struct lua_State does not match Stack")
SAME_PLACE(base, base);
SAME_PLACE(hook, c_hook);
SAME_PLACE(hook_count, c_hook_count);
SAME_PLACE(hook_is_new, c_hook_is_new);
SAME_PLACE(hook_mask, c_hook_mask);
SAME_PLACE(machine, c_machine);
SAME_PLACE(main, c_main);
SAME_PLACE(new_hooks, c_new_hooks);
SAME_PLACE(top, top);

void rpython_startup_code(void);
long rpython_start_machine(void);
long rpython_shadow_stack_room(void);

static void describe(long attention)
{
#ifdef RPY_TLOFS_p_errno
    frostlua_machine.errno_place = &pypy_threadlocal.p_errno;
#else
    static int *unused;
    frostlua_machine.errno_place = &unused;
#endif
    frostlua_machine.attention = (struct attention *)attention;
    frostlua_machine.allowance = &frostlua_allowance;
    frostlua_machine.use_stack = frostlua_use_stack;
    frostlua_machine.shadow_stack_room = rpython_shadow_stack_room;
    frostlua_list_entries();
}

/* It runs on the machine's stack. */
static void start(void)
{
    rpython_startup_code();
    frostlua_use_stack((struct c_stack){frostlua_machine.stack_top, STACK_BYTES});
    describe(rpython_start_machine());
}

struct machine frostlua_machine = {.start = start};

/* The `frostlua` command has started RPython by itself, and runs it for good. */
void frostlua_adopt_command(long attention)
{
    if (frostlua_machine.stack_top == NULL) {
        frostlua_machine.is_command = 1;
        frostlua_machine.creator = pthread_self();
        frostlua_machine.stack_top = frostlua_current_stack().top;
        frostlua_machine.callbacks = frostlua_callbacks;
        frostlua_allowance.allocator = frostlua_allocate;
        describe(attention);
    }
}

long frostlua_this_machine(void)
{
    return (long)&frostlua_machine;
}

void frostlua_note_failure(void)
{
    frostlua_machine.failed = 1;
}

long frostlua_call_function(long function, long L)
{
    return frostlua_machine.callbacks.function(function, L);
}

long frostlua_call_reader(long reader, long L, long context, long *size)
{
    return frostlua_machine.callbacks.reader(reader, L, context, size);
}

long frostlua_call_hook(long hook, long L, long event, long line, long height)
{
    return frostlua_machine.callbacks.hook(hook, L, event, line, height);
}
