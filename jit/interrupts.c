/* The signal handler behind interrupts.py. */
#define _GNU_SOURCE 1
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <ucontext.h>

#define JUMP_OPCODE 0xe9
#define JUMP_LENGTH 5

struct flags { volatile long raised, interrupted; };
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

static void handle(int number, void (*handler)(int, siginfo_t *, void *), int options)
{
    struct sigaction action;
    memset(&action, 0, sizeof action);
    action.sa_sigaction = handler;
    action.sa_flags = SA_SIGINFO | options;
    sigaction(number, &action, NULL);
}

static void stop_compiled_code(int number, siginfo_t *info, void *context)
{
#if defined(__x86_64__) && defined(__linux__)
    if (!editing && !patch_exits(((ucontext_t *)context)->uc_mcontext.gregs[REG_RIP])) {
        struct itimerval soon = {{0, 0}, {0, 1000}};
        handle(SIGVTALRM, stop_compiled_code, SA_RESTART);
        setitimer(ITIMER_VIRTUAL, &soon, NULL);
    }
#endif
}

static void on_sigint(int number, siginfo_t *info, void *context)
{
    flags->interrupted = 1;
    flags->raised = 1;
    stop_compiled_code(number, info, context);
}

void frostlua_catch_sigint(void *attention, long catching)
{
    flags = attention;
    if (catching)
        handle(SIGINT, on_sigint, SA_RESETHAND | SA_RESTART);
    else
        signal(SIGINT, SIG_DFL);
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
