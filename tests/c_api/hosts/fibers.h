/* Fibers on one thread, which go on in an order that looks random. */
#include <stdlib.h>
#include <ucontext.h>

enum { MAX_FIBERS = 100, FIBER_BYTES = 256 << 10 };

static ucontext_t scheduler, fibers[MAX_FIBERS];
static int current_fiber, has_ended[MAX_FIBERS];
static void (*fiber_body)(int);

static inline void wait_for_turn(void)
{
    swapcontext(&fibers[current_fiber], &scheduler);
}

static void start_fiber(void)
{
    int number = current_fiber;
    fiber_body(number);
    has_ended[number] = 1;
}

static void run_fibers(int count, void (*body)(int))
{
    fiber_body = body;
    for (int i = 0; i < count; i++) {
        getcontext(&fibers[i]);
        fibers[i].uc_stack.ss_sp = malloc(FIBER_BYTES);
        fibers[i].uc_stack.ss_size = FIBER_BYTES;
        fibers[i].uc_link = &scheduler;
        makecontext(&fibers[i], start_fiber, 0);
        has_ended[i] = 0;
    }
    for (unsigned left = count, random = 1; left > 0;) {
        random = random * 1103515245 + 12345;
        current_fiber = (random >> 16) % count;
        if (!has_ended[current_fiber]) {
            swapcontext(&scheduler, &fibers[current_fiber]);
            left -= has_ended[current_fiber];
        }
    }
}
