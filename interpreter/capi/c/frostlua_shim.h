/* What the C files of the shim and the generated wrappers share. None of it is exported.
 *
 * A machine is one loaded image of the VM, with its own heap, JIT and C stack. The first is the
 * command or the library itself; the others are copies of the library. The functions of the API
 * always run in a first image, and reach the machine of a state through `struct machine`. */
#ifndef FROSTLUA_SHIM_H
#define FROSTLUA_SHIM_H

#include <errno.h>
#include <pthread.h>

#include "allowance.h"
#include "attention.h"
#include "c_stack.h"
#include "lauxlib.h"
#include "lextlib.h"
#include "lua.h"
#include "luajit.h"
#include "lualib.h"

#define MAX_ENTRIES 160
/* After a declaration. The function calls its fifth integer argument with the first four and all
   floats, on the stack that the sixth gives. */
#define SWITCHES_STACK __asm__("frostlua_call_on_stack") __attribute__((visibility("hidden")))
/* The command never leaves its machine, so no other thread would get a turn. */
#define ONLY_ITS_THREAD "frostlua: the data of the command's own state is for its own thread\n"
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* The start of a `Stack` of stacks.py. `image.c` checks the layout. */
struct lua_State {
    long collector_header;
    long base;
    _Atomic long hook, hook_count, hook_is_new, hook_mask;
    struct machine *machine;
    lua_State *main;
    /* Of the main thread: whether some thread's `hook_is_new`. */
    _Atomic long new_hooks;
    void *items, *runtime, *thread;
    long top;
};

/* The calls from RPython to foreign C code. */
struct callbacks {
    long (*function)(long function, long L);
    long (*reader)(long reader, long L, long context, long *size);
    long (*hook)(long hook, long L, long event, long line, long height);
};

struct machine {
    /* A thread whose stack pointer is within STACK_BYTES below this is running the machine. */
    char *volatile stack_top;
    /* The same, but NULL unless a visit needs neither the lock nor another stack. */
    char *vacant_stack_top;
    int failed;
    /* Whether it may hold several states. A machine that has only one needs no lock. */
    int is_shared;
    int **errno_place;
    struct catcher *innermost;
    struct callbacks callbacks;
    void (*entries[MAX_ENTRIES])(void);

    struct attention *attention;
    struct allowance *allowance;
    struct c_stack (*use_stack)(struct c_stack stack);
    long (*shadow_stack_room)(void);
    pthread_mutex_t lock;
    int visits;
    char *spare_stack_top;

    /* For machines.c, under its lock. */
    void (*start)(void);
    struct machine *next;
    pthread_t creator;
    _Atomic long open_states;
    /* Whether it takes the states for which there is no machine. */
    int is_common;
    int is_command;
};

/* A call into a machine from a stack that is not the machine's. */
struct visit {
    char *top;
    int is_simple;
    char *former_top, *borrowed_top;
    struct c_stack former_stack;
    int *former_errno;
};

#pragma GCC visibility push(hidden)

/* That of the image in which the code runs. */
extern struct machine frostlua_machine;
extern const struct callbacks frostlua_callbacks;

void frostlua_list_entries(void);
struct machine *frostlua_load_copy(void);
void *frostlua_open_library_of_command(void);
char *frostlua_new_stack(void);
void *frostlua_allocate(void *context, void *block, size_t old_size, size_t new_size);
lua_State *frostlua_in_mode_of_command(lua_State *L);
void frostlua_begin_sharing(struct machine *machine);
void frostlua_arrive_slowly(struct machine *machine, struct visit *visit);
void frostlua_depart_slowly(struct machine *machine, struct visit *visit);
__attribute__((noreturn, cold)) void frostlua_unwind(lua_State *L);
/* `visit` is the one to end first, or NULL. */
__attribute__((noreturn, cold)) void frostlua_panic(lua_State *L, struct visit *visit);

static inline char *stack_pointer(void)
{
    char *pointer;
#if defined(__x86_64__)
    __asm__("mov %%rsp, %0" : "=r"(pointer));
#else
    __asm__("mov %0, sp" : "=r"(pointer));
#endif
    return pointer;
}

static inline int is_inside(struct machine *machine)
{
    return (size_t)(machine->stack_top - stack_pointer()) < STACK_BYTES;
}

static inline void arrive(struct machine *machine, struct visit *visit)
{
    visit->top = machine->vacant_stack_top;
    visit->is_simple = visit->top != NULL;
    if (visit->is_simple)
        machine->vacant_stack_top = NULL;
    else
        frostlua_arrive_slowly(machine, visit);
    *machine->errno_place = &errno;
}

static inline void depart(struct machine *machine, struct visit *visit)
{
    if (visit->is_simple && !machine->is_shared)
        machine->vacant_stack_top = visit->top;
    else
        frostlua_depart_slowly(machine, visit);
}

/* Entry points that only the shim uses. The first takes a stand-in that has only a machine. */
lua_State *frostlua_new_state(lua_State *stand_in);
lua_State *frostlua_new_sharing_state(lua_State *data_state, struct allowance *account);
struct allowance *frostlua_account_of(lua_State *L);
void frostlua_set_data_root(lua_State *L, int index);
int frostlua_is_self_contained(lua_State *L, int index);
int frostlua_charge_allocator(lua_State *L);
void frostlua_close_state(lua_State *L);
lua_CFunction frostlua_prepare_panic(lua_State *L);
int frostlua_raise_at_caller(lua_State *L);
void frostlua_note_exception(lua_State *L);
void frostlua_forget_error(lua_State *L);
int frostlua_push_dump(lua_State *L);
void frostlua_push_namespace(lua_State *L);
/* A request is a name and a mode. */
int frostlua_load_pieces(lua_State *L, lua_Reader reader, void *context, const char **request);
int frostlua_load_buffer(lua_State *L, const char *bytes, size_t size, const char **request);
int frostlua_load_file(lua_State *L, const char **request);
void frostlua_push_traceback(lua_State *L, int level);
void frostlua_join_upvalue(lua_State *L, int index, int owner, const int *numbers);
int frostlua_follows_luajit(lua_State *L);
void frostlua_flush_code(lua_State *L);
void frostlua_switch_jit(lua_State *L, int is_on);
void frostlua_wrap_functions(lua_State *L, lua_CFunction stand_in, void *wrapper);
void frostlua_start_profile(lua_State *L, const char *mode);
void *frostlua_wrapper(lua_State *L);
lua_CFunction frostlua_running_function(lua_State *L);

#pragma GCC visibility pop

#endif
