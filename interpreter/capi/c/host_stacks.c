/* What can be known of the host's stacks: a thread's bounds, but not a fiber's. */
#define _GNU_SOURCE 1
#include "frostlua_shim.h"

#define MAX_SPARED_BYTES (512 << 10)
/* On a fiber: Lua 5.1's limit, and how near two callouts of different threads of Lua must be to
   count as nested, or to count as on one stack. */
#define MAX_NESTED_CALLOUTS 200
#define MAX_NESTED_DISTANCE (12 << 10)
#define MAX_FIBER_BYTES (8 << 20)

struct bounds { char *bottom; size_t size; };

static struct bounds bounds_of_thread(void)
{
    static _Thread_local struct bounds known;
    pthread_attr_t attributes;
    if (UNLIKELY(known.bottom == NULL)) {
        int former_errno = errno;
        known.bottom = (char *)-1;
        if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
            pthread_attr_getstack(&attributes, (void **)&known.bottom, &known.size);
            pthread_attr_destroy(&attributes);
        }
        errno = former_errno;
    }
    return known;
}

static int holds(struct bounds bounds, const void *position)
{
    return (size_t)position - (size_t)bounds.bottom < bounds.size;
}

int frostlua_share_a_stack(const void *lower, const void *higher)
{
    struct bounds thread = bounds_of_thread();
    if (holds(thread, lower))
        return holds(thread, higher);
    return !holds(thread, higher) && (size_t)higher - (size_t)lower < MAX_FIBER_BYTES;
}

int frostlua_host_has_stack(struct callout *outer, void *state)
{
    struct bounds thread = bounds_of_thread();
    char *position = entry_beneath(outer)->host_stack;
    if (holds(thread, position))
        return position - thread.bottom > (thread.size / 4 < MAX_SPARED_BYTES ? thread.size / 4
                                                                              : MAX_SPARED_BYTES);
    for (int count = 0; count < MAX_NESTED_CALLOUTS; count++) {
        if (outer->outer == NULL)
            return 1;
        char *above = entry_beneath(outer->outer)->host_stack;
        if ((size_t)(above - position) > MAX_NESTED_DISTANCE &&
            (outer->state != state || state == FOREIGN))
            return 1;
        position = above;
        state = outer->state;
        outer = outer->outer;
    }
    return 0;
}
