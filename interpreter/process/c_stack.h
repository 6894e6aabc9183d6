/* A machine runs on a C stack of its own, so Lua's depth does not depend on the host's threads or
 * fibers. The host's code runs on the stack from which it called: see `capi/c/switching.h`. */
#ifndef FROSTLUA_C_STACK_H
#define FROSTLUA_C_STACK_H

#include <stddef.h>

/* A call from the machine to the host's code. It is the last thing on the machine's stack, and the
   next call from the host goes on beneath it. The bottom of the stack has one with no `outer`. */
struct callout {
    struct callout *outer;
    void *state;
    void **roots_end;
};

/* The references of frames that have been moved off the stack. The collector knows this layout. */
struct evicted_roots {
    struct evicted_roots *next;
    void **start, **end;
};

struct c_stack {
    struct callout *innermost;
    /* 0 while a call from the host needs only to switch stacks. */
    _Atomic long gate;
    /* The collector's variables for its shadow stack, which holds the frames' references. */
    void ***roots_end, ***roots_start;

    char *top;
    void **shadow_stack;
    /* What is mapped of each of the two. */
    long size;
    struct evicted_roots *evicted;
    /* While there are any, other threads wait for a call to end. */
    long reasons_to_keep_turn;
};

#pragma GCC visibility push(hidden)

/* That of the image in which the code runs. */
extern struct c_stack *frostlua_stack;

/* Returns 0 if there is no memory. */
int frostlua_open_stack(struct c_stack *stack);
/* When nothing is on it. */
void frostlua_shrink_stack(void);

/* `capi/c/callbacks.c` defines these. The first is for code that does not use the machine. */
long frostlua_call_on_host_stack(void *function, long a, long b, long c, long d);
void frostlua_note_machine_code(void *start, size_t size);

#pragma GCC visibility pop

static inline int is_on_stack(const struct c_stack *stack, const void *address)
{
    return (size_t)(stack->top - (const char *)address) < (size_t)stack->size;
}

#endif
