/* Tells RPython's check for overflow which stack it is on. */
#include "common_header.h"
#include "structdef.h"
#include <src/stack.h>
#include <src/threadlocal.h>
#include <sys/resource.h>

#include "c_stack.h"

static struct c_stack current;
static long handlers;

/* Keeps an eighth for C code and the JIT, and a sixteenth more for message handlers. */
static void apply(void)
{
    rpy_stacktoobig.stack_end = pypy_threadlocal.stack_end = current.top;
    rpy_stacktoobig.stack_length = current.size / 16 * (handlers > 0 ? 14 : 13);
}

struct c_stack frostlua_use_stack(struct c_stack stack)
{
    struct c_stack former = current;
    RPY_THREADLOCALREF_ENSURE();
    current = stack;
    apply();
    return former;
}

struct c_stack frostlua_current_stack(void)
{
    return current;
}

void frostlua_count_handlers(long change)
{
    handlers += change;
    apply();
}

/* Raises the main thread's limit, and uses as much of `wanted` as there is. */
void frostlua_claim_main_stack(long wanted)
{
    struct rlimit limit = {1 << 20, 1 << 20};
    getrlimit(RLIMIT_STACK, &limit);
    if (limit.rlim_cur < (rlim_t)wanted) {
        struct rlimit raised = limit;
        raised.rlim_cur = limit.rlim_max < (rlim_t)wanted ? limit.rlim_max : (rlim_t)wanted;
        if (setrlimit(RLIMIT_STACK, &raised) == 0)
            limit = raised;
    }
    long size = limit.rlim_cur < (rlim_t)wanted ? (long)limit.rlim_cur : wanted;
    frostlua_use_stack((struct c_stack){__builtin_frame_address(0), size});
}
