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
#include "switching.h"

#define MAX_ENTRIES 160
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
    void *items, *parked, *pending, *runtime, *thread;
    long top;
};

struct machine {
    struct c_stack stack;
    void (*entries[MAX_ENTRIES])(void);
    long distance_to_first_image;
    /* On which the running entry has failed. */
    lua_State *failed_state;
    struct attention *attention;
    struct allowance *allowance;

    /* For turns.c. A machine that holds only one state needs no lock. */
    int is_shared, has_data, is_paused;
    pthread_mutex_t lock;
    long holder;

    /* For eviction.c. */
    struct callout *bottom;
    struct evicted_roots **last_link;
    void *(*allocate)(size_t size);
    void (*note_eviction)(void);

    /* For machines.c, under its lock. */
    int (*open_stack)(void);
    void (*shrink_stack)(void);
    void (*start)(void);
    struct machine *next;
    pthread_t creator;
    _Atomic long open_states;
    /* Whether it takes the states for which there is no machine. */
    int is_common;
    int is_command;
};

/* A callout, as the host's stack sees it. */
struct waiter {
    struct catcher *catcher;
    lua_State *state;
};

#pragma GCC visibility push(hidden)

/* That of the image in which the code runs. */
extern struct machine frostlua_machine;

void frostlua_list_entries(void);
struct machine *frostlua_load_copy(void);
void *frostlua_open_library_of_command(void);
void *frostlua_allocate(void *context, void *block, size_t old_size, size_t new_size);
lua_State *frostlua_in_mode_of_command(lua_State *L);
void frostlua_note_failure(long L);
/* From `memory/address_space.py`. */
long frostlua_address_space_left(void);

/* turns.c */
void frostlua_set_sharing(struct machine *machine, int is_shared);
void frostlua_begin_sharing_data(struct machine *machine);
long frostlua_give_way_and_call(void *arguments, size_t size, long (*function)(void *), void *state,
                                struct machine *machine);
/* To which an error in the state would go, or NULL. */
struct catcher *frostlua_catcher_for(lua_State *L);
void frostlua_pause_for_fork(struct machine *machine, const struct timespec *deadline);
/* Returns 0 if another thread was running it. */
int frostlua_go_on_after_fork(struct machine *machine);

/* eviction.c */
void frostlua_clear_stack(struct machine *machine);
int frostlua_is_displaced(struct machine *machine);
void frostlua_make_room_for_entry(struct machine *machine);
void frostlua_make_innermost(struct catcher *catcher);
/* The innermost one on the host's stack that has the position, or nulls. */
struct waiter frostlua_callout_above(struct machine *machine, const void *position);

/* host_stacks.c */
int frostlua_share_a_stack(const void *lower, const void *higher);
int frostlua_host_has_stack(struct callout *outer, void *state);

/* unwind_tables.c */
void frostlua_describe_to_unwinder(struct machine *machine, void *start, size_t size);

/* exceptions.c */
extern void (*_Atomic frostlua_register_frames)(void *table);
int frostlua_find_unwinder(void);
/* Only the second runs destructors. */
__attribute__((noreturn)) void frostlua_jump(struct catcher *catcher, enum ending ending);
__attribute__((noreturn)) void frostlua_raise(struct catcher *catcher, lua_State *L);

static inline int has_callouts(struct machine *machine)
{
    return machine->stack.innermost->outer != NULL;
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
