/* Ctrl-C and the deadline. Both only set flags, which Lua code polls.
 *
 * A thread watches the deadline, so it needs no signal. The thread never sleeps past `wake_at`, and
 * looks at the deadline when it wakes. So only a deadline before `wake_at` costs a system call. */
#define _GNU_SOURCE 1
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <time.h>

#include "attention.h"

#define NEVER LONG_MAX
#define SECOND 1000000000L
/* The thread ends when it has had no work for this long, or it could keep a process alive. */
#define IDLE_TIME SECOND
#define WATCHDOG_STACK_BYTES (128 << 10)

static struct attention *flags;
static _Atomic long deadline = NEVER, wake_at = NEVER;

/* The lock guards what follows it, and every change of `wake_at`. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t hurry;
static int is_watching, is_idle, follows_forks;

static void on_sigint(int number)
{
    flags->cancelled = 1;
    flags->interrupted = 1;
    raise_attention(flags);
}

void frostlua_catch_sigint(void *attention, long catching)
{
    struct sigaction action = {.sa_handler = catching ? on_sigint : SIG_DFL,
                               .sa_flags = SA_RESETHAND | SA_RESTART};
    flags = attention;
    sigaction(SIGINT, &action, NULL);
}

/* Another processor must not raise the flags unseen while the causes are being looked at. */
void frostlua_lower_flags(void *attention)
{
    struct attention *lowered = attention;
    __atomic_store_n(&lowered->raised, 0, __ATOMIC_RELAXED);
    lowered->polled = 0;
}

long frostlua_now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * SECOND + time.tv_nsec;
}

/* The watchdog may have reported a deadline that has been lifted since, so the clock decides. */
long frostlua_confirm_overdue(void)
{
    flags->overdue = 0;
    if (frostlua_now() < deadline)
        return 0;
    flags->overdue = 1;
    return 1;
}

static void sleep_until_at_most(long time)
{
    long latest = frostlua_now() + IDLE_TIME;
    wake_at = time < latest ? time : latest;
}

static void *watch(void *unused)
{
    pthread_mutex_lock(&lock);
    for (;;) {
        while (frostlua_now() < wake_at)
            pthread_cond_timedwait(&hurry, &lock,
                                   &(struct timespec){wake_at / SECOND, wake_at % SECOND});
        /* Whoever sets a deadline that is not seen here finds NEVER, and waits for the lock. */
        wake_at = NEVER;
        long due = deadline;
        if (due <= frostlua_now()) {
            flags->overdue = 1;
            flags->interrupted = 1;
            raise_attention(flags);
            due = NEVER;
        }
        if (due == NEVER && is_idle)
            break;
        is_idle = due == NEVER;
        sleep_until_at_most(due);
    }
    is_watching = 0;
    pthread_mutex_unlock(&lock);
    return NULL;
}

/* With every signal blocked, so that the host's own threads get them all. */
static int start_watchdog(void)
{
    pthread_condattr_t timing;
    pthread_condattr_init(&timing);
    pthread_condattr_setclock(&timing, CLOCK_MONOTONIC);
    pthread_cond_init(&hurry, &timing);

    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, WATCHDOG_STACK_BYTES);
    sigset_t all, former;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &former);
    pthread_t thread;
    /* A host with much thread-local data needs the default size. */
    int started = pthread_create(&thread, &attributes, watch, NULL) == 0 ||
                  pthread_create(&thread, NULL, watch, NULL) == 0;
    pthread_sigmask(SIG_SETMASK, &former, NULL);
    pthread_attr_destroy(&attributes);
    if (started)
        pthread_detach(thread);
    return started;
}

static void watch_in_child(void);

static int wake_by(long time)
{
    pthread_mutex_lock(&lock);
    if (!follows_forks)
        follows_forks = pthread_atfork(NULL, NULL, watch_in_child) == 0;
    if (is_watching)
        pthread_cond_signal(&hurry);
    else
        is_watching = follows_forks && start_watchdog();
    int watching = is_watching;
    if (watching && time < wake_at)
        sleep_until_at_most(time);
    is_idle = 0;
    pthread_mutex_unlock(&lock);
    return watching;
}

static void watch_in_child(void)
{
    pthread_mutex_init(&lock, NULL);
    is_watching = 0;
    wake_at = NEVER;
    if (deadline != NEVER)
        wake_by(deadline);
}

/* Returns 0 if nothing watches the deadline. */
long frostlua_set_deadline(void *attention, long time)
{
    flags = attention;
    if (time == NEVER) {
        __atomic_store_n(&deadline, NEVER, __ATOMIC_RELEASE);
        return 1;
    }
    deadline = time;
    return time >= wake_at || wake_by(time);
}
