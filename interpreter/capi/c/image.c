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
void rpython_note_eviction(void);
void ***rpython_roots_start(void), ***rpython_roots_end(void);

static void describe(long attention)
{
    frostlua_machine.attention = (struct attention *)attention;
    frostlua_machine.allowance = &frostlua_allowance;
    frostlua_list_entries();
}

/* It runs on the machine's stack. */
static void start(void)
{
    rpython_startup_code();
    RPY_THREADLOCALREF_ENSURE();
    describe(rpython_start_machine());
}

static int open_stack(void)
{
    if (!frostlua_open_stack(&frostlua_machine.stack))
        return 0;
    frostlua_machine.stack.roots_start = rpython_roots_start();
    frostlua_machine.stack.roots_end = rpython_roots_end();
    frostlua_clear_stack(&frostlua_machine);
    return 1;
}

/* This image's `malloc` can draw on its reserve. */
struct machine frostlua_machine = {
    .lock = PTHREAD_MUTEX_INITIALIZER, .allocate = malloc, .note_eviction = rpython_note_eviction,
    .open_stack = open_stack, .shrink_stack = frostlua_shrink_stack, .start = start};

int __real_pypy_main_startup(int count, char **arguments);
int enter_command(long, char **, long, long, struct machine *, void *) ENTERS_FOR_LUA;

/* The linker sends `main` here. The `frostlua` command is one entry, which lasts for good. */
int __wrap_pypy_main_startup(int count, char **arguments)
{
    if (!open_stack()) {
        fputs("frostlua: not enough memory\n", stderr);
        return EXIT_FAILURE;
    }
    frostlua_machine.is_command = 1;
    frostlua_machine.creator = pthread_self();
    return enter_command(count, arguments, 0, 0, &frostlua_machine, __real_pypy_main_startup);
}

/* Before any code runs that could use the API. Returns whether other states run here too. */
long frostlua_join_machine(long attention)
{
    if (frostlua_machine.attention == NULL) {
        frostlua_allowance.allocator = frostlua_allocate;
        describe(attention);
    }
    return frostlua_machine.is_shared;
}

long frostlua_this_machine(void)
{
    return (long)&frostlua_machine;
}

void frostlua_note_failure(long L)
{
    frostlua_machine.failed_state = (lua_State *)L;
    __atomic_store_n(&frostlua_machine.stack.gate, frostlua_machine.stack.gate | ENTRY_HAS_FAILED,
                     __ATOMIC_RELAXED);
}
