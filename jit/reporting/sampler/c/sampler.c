/* When a sample is taken.
 *
 * Each thread that runs the machine gets a timer on its own processor time. Linux sends that signal
 * as the thread returns to user code, so a system call is never interrupted, and no other thread is
 * disturbed. The signal is a real-time one that the host has no handler for. */
#define _GNU_SOURCE 1
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <sys/syscall.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

#include "attention.h"
#include "c_stack.h"
#include "profiling.h"

/* The unit of weights. The kernel looks at the timer only at its ticks, and counts the rest. */
#define MILLISECOND 1000000
#define MAX_THREADS 256
/* Linux never sends it. In a handler's mask, it tells other machines that they can share that. */
#define MARK SIGSTKFLT

#if defined(__x86_64__)
#define PROGRAM_COUNTER(registers) (registers).gregs[REG_RIP]
#define STACK_POINTER(registers) (registers).gregs[REG_RSP]
#else
#define PROGRAM_COUNTER(registers) (registers).pc
#define STACK_POINTER(registers) (registers).sp
#endif

typedef void tick_handler(const mcontext_t *registers, long weight);

static struct activity *activity;
static struct attention *attention;
static long since_due;
static struct sample sample;
static int signal_number, follows_forks;
/* A thread is known by its clock, since a `pthread_t` is soon used again. */
static struct { clockid_t clock; timer_t timer; } threads[MAX_THREADS];
static long thread_count, next_replaced;
static clockid_t last_clock;

static void read_stack(size_t program_counter, void *stack_pointer)
{
    frostlua_read_stack(&sample, program_counter, stack_pointer, (size_t *)frostlua_stack->top);
}

/* On the host's stack, the thread either runs code that Lua has called, or does other work. */
static int is_in_callout(void)
{
    clockid_t clock;
    pthread_getcpuclockid(pthread_self(), &clock);
    return clock == last_clock && frostlua_stack->innermost->outer != NULL;
}

static void count_sample(long weight)
{
    frostlua_count_sample(&sample, weight);
    if (activity->interval == 0 || (since_due += weight) < activity->interval)
        return;
    activity->due += since_due / activity->interval;
    activity->due_kind = sample.activity;
    since_due %= activity->interval;
    raise_attention(attention);
}

static void on_tick(const mcontext_t *registers, long weight)
{
    void *stack_pointer = (void *)STACK_POINTER(*registers);
    int is_inside = is_on_stack(frostlua_stack, stack_pointer);
    if (!activity->is_sampled || activity->is_excluded || !(is_inside || is_in_callout()))
        return;
    if (activity->is_collecting) {
        activity->pending += weight;
        return;
    }
    if (is_inside)
        read_stack(PROGRAM_COUNTER(*registers), stack_pointer);
    else
        read_stack(0, frostlua_stack->innermost);
    if (activity->is_compiling)
        sample.activity = COMPILING;
    count_sample(weight);
}

/* At the end of a collection, when the objects have stopped moving. */
void frostlua_sample_collector(void)
{
    int former_errno = errno;
    long weight = __atomic_exchange_n(&activity->pending, 0, __ATOMIC_RELAXED);
    if (activity->is_sampled) {
        read_stack(0, __builtin_frame_address(0));
        sample.activity = COLLECTOR;
        count_sample(weight);
    }
    errno = former_errno;
}

static void on_signal(int number, siginfo_t *details, void *context)
{
    int former_errno = errno;
    if (details->si_code == SI_TIMER)
        ((tick_handler *)details->si_value.sival_ptr)(&((ucontext_t *)context)->uc_mcontext,
                                                      1L + details->si_overrun);
    errno = former_errno;
}

/* The handler stays for good: a last signal may be on its way when profiling stops. */
static int claim_signal(void)
{
    for (int number = SIGRTMAX - 2; number >= SIGRTMIN; number--) {
        struct sigaction action;
        if (sigaction(number, NULL, &action) != 0)
            continue;
        if (action.sa_handler == SIG_DFL) {
            action = (struct sigaction){.sa_sigaction = on_signal,
                                        .sa_flags = SA_SIGINFO | SA_RESTART | SA_ONSTACK};
            sigemptyset(&action.sa_mask);
            sigaddset(&action.sa_mask, MARK);
            if (sigaction(number, &action, NULL) == 0)
                return number;
        } else if (sigismember(&action.sa_mask, MARK) && !sigismember(&action.sa_mask, SIGHUP)) {
            return number;
        }
    }
    return 0;
}

/* Returns errno, or 0. */
static int add_thread(clockid_t clock)
{
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = signal_number,
                             .sigev_value.sival_ptr = on_tick};
    event._sigev_un._tid = syscall(SYS_gettid);
    timer_t timer;
    if (timer_create(CLOCK_THREAD_CPUTIME_ID, &event, &timer) != 0)
        return errno;
    long slot = thread_count;
    if (thread_count < MAX_THREADS) {
        thread_count++;
    } else {
        slot = next_replaced++ % MAX_THREADS;
        timer_delete(threads[slot].timer);
    }
    threads[slot].clock = clock;
    threads[slot].timer = timer;
    sigset_t ours;
    sigemptyset(&ours);
    sigaddset(&ours, signal_number);
    pthread_sigmask(SIG_UNBLOCK, &ours, NULL);
    timer_settime(timer, 0, &(struct itimerspec){{0, MILLISECOND}, {0, MILLISECOND}}, NULL);
    return 0;
}

/* At each call from the host. Returns errno, or 0. */
long frostlua_follow_thread(void)
{
    clockid_t clock;
    pthread_getcpuclockid(pthread_self(), &clock);
    if (clock == last_clock)
        return 0;
    last_clock = clock;
    for (long i = 0; i < thread_count; i++)
        if (threads[i].clock == clock)
            return 0;
    return add_thread(clock);
}

/* Timers are not inherited. */
static void go_on_in_child(void)
{
    thread_count = last_clock = 0;
    if (activity->is_sampled)
        frostlua_follow_thread();
}

/* Returns errno, or 0. */
long frostlua_start_sampling(void *activity_flags, long attention_address)
{
    activity = activity_flags;
    attention = (struct attention *)attention_address;
    since_due = 0;
    if (!follows_forks)
        follows_forks = pthread_atfork(NULL, NULL, go_on_in_child) == 0;
    if ((signal_number = claim_signal()) == 0)
        return EBUSY;
    if (!follows_forks || !frostlua_open_tally())
        return ENOMEM;
    last_clock = 0;
    long failure = frostlua_follow_thread();
    if (failure != 0)
        frostlua_close_tally();
    activity->is_sampled = failure == 0;
    return failure;
}

void frostlua_stop_sampling(void)
{
    activity->is_sampled = 0;
    while (thread_count > 0)
        timer_delete(threads[--thread_count].timer);
}

double frostlua_thread_seconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}
