/* The signal handlers behind interrupts.py. */
#define _GNU_SOURCE 1
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

#define JUMP_OPCODE 0xe9
#define JUMP_LENGTH 5
#define TRAP_FLAG 0x100
#define TIMER_SIGNAL (SIGRTMIN + 7)
#define STOP_SIGNAL (SIGRTMIN + 8)
#define TIMER_REPEAT_NANOSECONDS 1000000

struct flags { volatile long raised, interrupted, cancelled, timed_out, exhausted; };
struct exit { long address, offset; };

static struct flags *flags;
static struct exit *exits;
static long exit_count, exit_capacity;
static volatile sig_atomic_t editing, patched;

/* Returns 0 if the program stopped inside a place, where a jump cannot be written yet. */
static int patch_exits(long stopped_at)
{
    int complete = 1;
    for (long i = 0; i < exit_count; i++) {
        long address = exits[i].address;
        int32_t offset = (int32_t)exits[i].offset;
        if (address < stopped_at && stopped_at < address + JUMP_LENGTH) {
            complete = 0;
            continue;
        }
        *(unsigned char *)address = JUMP_OPCODE;
        memcpy((char *)address + 1, &offset, sizeof offset);
        patched = 1;
    }
    return complete;
}

/* No handler interrupts another, so each sees where the program itself has stopped. */
static void handle(int number, void (*handler)(int, siginfo_t *, void *), int options,
                   struct sigaction *former)
{
    struct sigaction action;
    memset(&action, 0, sizeof action);
    sigfillset(&action.sa_mask);
    action.sa_sigaction = handler;
    action.sa_flags = SA_SIGINFO | options;
    sigaction(number, &action, former);
}

/* It steps out of a place one instruction at a time. Trying again later would not do: a processor
   may take every interrupt of a short loop at the same instruction. */
static void stop_compiled_code(int number, siginfo_t *info, void *context)
{
#if defined(__x86_64__) && defined(__linux__)
    static struct sigaction former_trap;
    static int stepping;
    greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    if (editing || patch_exits(registers[REG_RIP])) {
        if (stepping) {
            registers[REG_EFL] &= ~TRAP_FLAG;
            sigaction(SIGTRAP, &former_trap, NULL);
        }
        stepping = 0;
    } else if (!stepping) {
        stepping = 1;
        handle(SIGTRAP, stop_compiled_code, SA_RESTART, &former_trap);
        registers[REG_EFL] |= TRAP_FLAG;
    }
#endif
}

static void on_sigint(int number, siginfo_t *info, void *context)
{
    flags->cancelled = 1;
    flags->interrupted = 1;
    flags->raised = 1;
    stop_compiled_code(number, info, context);
}

void frostlua_catch_sigint(void *attention, long catching)
{
    flags = attention;
    if (catching)
        handle(SIGINT, on_sigint, SA_RESETHAND | SA_RESTART, NULL);
    else
        signal(SIGINT, SIG_DFL);
}

/* The interpreter and the libraries stop at the first signal, which spares the compiled code. */
static void on_timer(int number, siginfo_t *info, void *context)
{
    if (flags->timed_out)
        stop_compiled_code(number, info, context);
    flags->timed_out = 1;
    flags->interrupted = 1;
    flags->raised = 1;
}

/* The signal goes to this thread, which is the one whose code it patches. System calls need no
   librt. */
long frostlua_set_timer(void *attention, double seconds)
{
    static int timer, has_timer;
    struct sigevent event;
    struct itimerspec times = {{0, TIMER_REPEAT_NANOSECONDS}, {(time_t)seconds, 0}};
    flags = attention;
    if (has_timer)
        syscall(SYS_timer_delete, timer);
    has_timer = 0;
    flags->timed_out = 0;
    if (seconds <= 0)
        return 1;
    handle(TIMER_SIGNAL, on_timer, SA_RESTART, NULL);
    memset(&event, 0, sizeof event);
    event.sigev_notify = SIGEV_THREAD_ID;
    event.sigev_signo = TIMER_SIGNAL;
    event._sigev_un._tid = syscall(SYS_gettid);
    times.it_value.tv_nsec = 1 + (long)((seconds - times.it_value.tv_sec) * 999999998);
    has_timer = syscall(SYS_timer_create, CLOCK_MONOTONIC, &event, &timer) == 0;
    return has_timer && syscall(SYS_timer_settime, timer, 0, &times, NULL) == 0;
}

/* For a signal handler of the host, or another of its threads. Only a handler of our own can see
   where the code has stopped, so it must not run before the host's has returned. */
void frostlua_interrupt_thread(void *attention, pthread_t thread)
{
    flags = attention;
    flags->interrupted = 1;
    flags->raised = 1;
    if (pthread_equal(thread, pthread_self())) {
        sigset_t deferred;
        sigemptyset(&deferred);
        sigaddset(&deferred, STOP_SIGNAL);
        pthread_sigmask(SIG_BLOCK, &deferred, NULL);
    }
    handle(STOP_SIGNAL, stop_compiled_code, SA_RESTART, NULL);
    pthread_kill(thread, STOP_SIGNAL);
}

static void begin_edit(void)
{
    editing = 1;
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
}

/* Catches up with a signal that came during the edit, or while the new code was being traced. */
static void end_edit(void)
{
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    editing = 0;
    if (flags != NULL && flags->interrupted)
        patch_exits(0);
}

void frostlua_stop_compiled_code(void *attention)
{
    flags = attention;
    if (!editing)
        patch_exits(0);
}

void frostlua_add_exit(long address, long offset)
{
    begin_edit();
    if (exit_count == exit_capacity) {
        long capacity = 2 * exit_capacity + 256;
        struct exit *grown = realloc(exits, capacity * sizeof *exits);
        if (grown != NULL) {
            exits = grown;
            exit_capacity = capacity;
        }
    }
    if (exit_count < exit_capacity)
        exits[exit_count++] = (struct exit){address, offset};
    end_edit();
}

void frostlua_forget_exits(long start, long stop)
{
    begin_edit();
    for (long i = exit_count - 1; i >= 0; i--)
        if (start <= exits[i].address && exits[i].address < stop)
            exits[i] = exits[--exit_count];
    end_edit();
}

long frostlua_take_patched(void)
{
    long was_patched = patched;
    patched = 0;
    return was_patched;
}
