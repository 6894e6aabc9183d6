/* What entries and callouts do when the gate of a machine is not open.
 *
 * A thread has the lock of a shared machine while the VM runs, and not while the host's code does,
 * so C functions may wait for each other. Only data states, and limits of the sandbox, make it keep
 * its turn until the call ends. */
#define _GNU_SOURCE 1
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "frostlua_shim.h"

#define MAX_ARGUMENT_BYTES 192

static long this_thread(void)
{
    return (long)__builtin_thread_pointer();
}

static int has_turn(struct machine *machine)
{
    return __atomic_load_n(&machine->holder, __ATOMIC_RELAXED) == this_thread();
}

static void take_turn(struct machine *machine)
{
    if (!machine->is_shared || has_turn(machine))
        return;
    if (machine->is_command && !pthread_equal(machine->creator, pthread_self())) {
        fputs(ONLY_ITS_THREAD, stderr);
        abort();
    }
    pthread_mutex_lock(&machine->lock);
    machine->holder = this_thread();
}

static void set_gate(struct machine *machine, long gate)
{
    __atomic_store_n(&machine->stack.gate, gate, __ATOMIC_RELAXED);
}

/* By the thread that has the turn. */
static void adjust_gate(struct machine *machine)
{
    if (frostlua_is_displaced(machine))
        set_gate(machine, GUARDED);
    else
        set_gate(machine, machine->has_data ? this_thread() : machine->is_shared ? GUARDED : 0);
}

static void end_turn(struct machine *machine)
{
    set_gate(machine, GUARDED);
    machine->holder = 0;
    pthread_mutex_unlock(&machine->lock);
}

static void give_way(struct machine *machine)
{
    int keeps_turn = machine->has_data || machine->stack.reasons_to_keep_turn > 0;
    if (machine->is_shared && !(keeps_turn && has_callouts(machine)))
        end_turn(machine);
}

void frostlua_set_sharing(struct machine *machine, int is_shared)
{
    machine->is_shared = is_shared;
    machine->has_data = 0;
    adjust_gate(machine);
}

void frostlua_begin_sharing_data(struct machine *machine)
{
    machine->is_shared = 1;
    take_turn(machine);
    machine->has_data = 1;
    adjust_gate(machine);
    give_way(machine);
}

void frostlua_arrive(struct machine *machine)
{
    take_turn(machine);
    if (frostlua_is_displaced(machine))
        frostlua_make_room_for_entry(machine);
    adjust_gate(machine);
}

void frostlua_come_back(struct catcher *catcher)
{
    take_turn(catcher->machine);
    frostlua_make_innermost(catcher);
    adjust_gate(catcher->machine);
}

/* Another thread may then evict the arguments, so they are copied. */
long frostlua_give_way_and_call(void *arguments, size_t size, long (*function)(void *), void *state,
                                struct machine *machine)
{
    long copy[MAX_ARGUMENT_BYTES / sizeof(long)];
    if (size > 0)
        arguments = memcpy(copy, arguments, size);
    give_way(machine);
    return function(arguments);
}

static __attribute__((noreturn)) void panic(lua_State *L)
{
    lua_CFunction function = frostlua_prepare_panic(L);
    if (function != NULL)
        function(L);
    exit(EXIT_FAILURE);
}

static struct catcher *catcher_for(lua_State *L)
{
    struct callout *innermost = L->machine->stack.innermost;
    if (innermost->state == L)
        return catcher_of(innermost);
    struct waiter waiter = frostlua_callout_above(L->machine, __builtin_frame_address(0));
    return waiter.state != NULL && waiter.state != FOREIGN && waiter.state->main == L->main
               ? waiter.catcher : NULL;
}

struct catcher *frostlua_catcher_for(lua_State *L)
{
    take_turn(L->machine);
    struct catcher *catcher = catcher_for(L);
    give_way(L->machine);
    return catcher;
}

void frostlua_depart(struct machine *machine)
{
    long gate = machine->stack.gate;
    if (!(gate & ENTRY_HAS_FAILED)) {
        give_way(machine);
        return;
    }
    set_gate(machine, gate - ENTRY_HAS_FAILED);
    lua_State *L = machine->failed_state;
    /* The error of a callback is the machine's, so no other thread may come between. */
    if (L == FOREIGN)
        frostlua_jump(frostlua_callout_above(machine, __builtin_frame_address(0)).catcher,
                      RAISED_ERROR);
    struct catcher *catcher = catcher_for(L);
    give_way(machine);
    if (catcher == NULL)
        panic(L);
    frostlua_raise(catcher, L);
}

/* So that the child's copy of the heap is whole. */
void frostlua_pause_for_fork(struct machine *machine, const struct timespec *deadline)
{
    if (machine->is_shared && !has_turn(machine) &&
        pthread_mutex_timedlock(&machine->lock, deadline) == 0) {
        machine->holder = this_thread();
        machine->is_paused = 1;
    }
}

int frostlua_go_on_after_fork(struct machine *machine)
{
    if (!has_turn(machine))
        return !machine->is_shared;
    if (machine->is_paused) {
        machine->is_paused = 0;
        end_turn(machine);
    }
    return 1;
}
