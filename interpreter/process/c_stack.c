/* The memory of a machine's C stack and shadow stack, and RPython's check for their overflow.
 *
 * Neither can move, and to reserve room for them would count against the host's limits. So they
 * start small, at the two ends of a slot far from where the system puts mappings, and grow toward
 * each other. They have one size, since a frame never keeps more references than words. */
#include "common_header.h"
#include <errno.h>
#include <src/stack.h>
#include <sys/mman.h>

#include "c_stack.h"

#define FIRST_BYTES (1L << 20)
#define MAX_STEP_BYTES (4L << 20)
/* `c_stack.py` has the same number. */
#define MAX_BYTES (56L << 20)
#define MIN_MARGIN_BYTES (256L << 10)
#define SLOT_BYTES (128L << 20)
#define MAX_SLOTS (1L << 15)
/* Valgrind gives out addresses upward from near 0. */
#define LOWEST_SLOTS (1L << 35)

struct c_stack *frostlua_stack;
static long handlers;

/* The rest is for the C library and signal handlers, and a sixteenth for message handlers. */
static long usable_of(long size)
{
    long margin = size / 16 * 3 > MIN_MARGIN_BYTES ? size / 16 * 3 : MIN_MARGIN_BYTES;
    return size - margin + (handlers > 0 ? size / 16 : 0);
}

static void apply(void)
{
    rpy_stacktoobig.stack_end = frostlua_stack->top;
    rpy_stacktoobig.stack_length = usable_of(frostlua_stack->size);
}

/* An overflow is an error like any other, and must not use up the reserve of `system_memory.c`. */
void *__real_mmap64(void *, size_t, int, int, int, off64_t);

/* Sets `errno` to EEXIST if the place is taken. */
static int map_at(char *place, long size)
{
    char *mapped = __real_mmap64(place, size, PROT_READ | PROT_WRITE,
                                 MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (mapped == place) {
        madvise(place, size, MADV_NOHUGEPAGE);
    } else if (mapped != MAP_FAILED) {
        munmap(mapped, size);
        errno = EEXIST;
    }
    return mapped == place;
}

static int extend(struct c_stack *stack, long step)
{
    char *shadow = (char *)stack->shadow_stack + stack->size;
    if (!map_at(shadow, step))
        return 0;
    if (!map_at(stack->top - stack->size - step, step)) {
        munmap(shadow, step);
        return 0;
    }
    stack->size += step;
    return 1;
}

int frostlua_open_stack(struct c_stack *stack)
{
    size_t library = (size_t)&munmap, start = library - library / 256;
    start = (start > LOWEST_SLOTS ? start : LOWEST_SLOTS) & -SLOT_BYTES;
    /* Each image begins its search elsewhere. */
    size_t first = (size_t)stack / (8 << 20) % 1024;
    for (size_t slot = first; slot < MAX_SLOTS; slot++) {
        stack->top = (char *)start - slot % (start / SLOT_BYTES) * SLOT_BYTES;
        stack->shadow_stack = (void **)(stack->top - SLOT_BYTES);
        if (extend(stack, FIRST_BYTES)) {
            frostlua_stack = stack;
            apply();
            return 1;
        }
        if (errno != EEXIST)
            break;
    }
    return 0;
}

void frostlua_shrink_stack(void)
{
    struct c_stack *stack = frostlua_stack;
    if (stack->size > FIRST_BYTES) {
        munmap((char *)stack->shadow_stack + FIRST_BYTES, stack->size - FIRST_BYTES);
        munmap(stack->top - stack->size, stack->size - FIRST_BYTES);
        stack->size = FIRST_BYTES;
        apply();
    }
}

/* When RPython's check has failed. Returns whether the stack has overflowed. */
char frostlua_grow_stack(long position)
{
    struct c_stack *stack = frostlua_stack;
    int former_errno = errno, has_grown = 1;
    while (has_grown && (long)stack->top - position > usable_of(stack->size)) {
        long step = stack->size < MAX_STEP_BYTES ? stack->size : MAX_STEP_BYTES;
        has_grown = stack->size < MAX_BYTES && extend(stack, step);
    }
    apply();
    errno = former_errno;
    return !has_grown && rpy_stacktoobig.report_error;
}

long frostlua_stack_is_nearly_full(void)
{
    char here;
    return frostlua_stack->top - &here > usable_of(MAX_BYTES) / 16 * 15;
}

void frostlua_count_handlers(long change)
{
    handlers += change;
    apply();
}

long frostlua_shadow_stack(void)
{
    return (long)frostlua_stack->shadow_stack;
}

long frostlua_evicted_roots(void)
{
    return (long)frostlua_stack->evicted;
}

void frostlua_count_reasons_to_keep_turn(long change)
{
    frostlua_stack->reasons_to_keep_turn += change;
}
