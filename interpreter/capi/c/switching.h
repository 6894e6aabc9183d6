/* How control passes between the host's stack and a machine's.
 *
 * A call from the host, an *entry*, goes on beneath the machine's innermost callout, where it first
 * puts the host's stack pointer. A *callout* runs the host's code beneath that pointer, in a frame
 * that holds a catcher. To an unwinder, that frame was called by whoever made the entry. So
 * backtraces and the end of a thread never meet RPython's frames or machine code.
 *
 * The assembly is in `switching_*.c`, and runs only in a first image. */
#ifndef FROSTLUA_SWITCHING_H
#define FROSTLUA_SWITCHING_H

#include <unwind.h>

#include "c_stack.h"

/* From a catcher up to the host's stack pointer. The host's registers lie between. */
#if defined(__x86_64__)
#define CATCHER_DISTANCE 120
#elif defined(__aarch64__)
#define CATCHER_DISTANCE 64
#else
#error "the switching of stacks is not written for this processor"
#endif

/* The state of a callout whose code is given none. That of a brief one is NULL. */
#define FOREIGN ((void *)1)

/* Of the gate. It is otherwise the thread pointer of one who need not wait for a turn. */
#define ENTRY_HAS_FAILED 1
#define GUARDED 2

/* shim.py has the same numbers. */
enum ending { RETURNED, RAISED_ERROR, THREW_EXCEPTION, HAD_NO_STACK };

struct outcome { long value, ending; };

struct entry { struct machine *machine; char *host_stack; };

struct catcher {
    /* The error, as the C++ frames on its way see it. */
    struct _Unwind_Exception error;
    struct callout *callout;
    struct machine *machine;
    /* Of the error. */
    struct lua_State *L;
};

_Static_assert(offsetof(struct c_stack, gate) == 8 && offsetof(struct c_stack, roots_end) == 16 &&
               offsetof(struct catcher, callout) == 32 && sizeof(struct catcher) == 64,
               "the assembly knows these offsets");

/* After a declaration. The function makes an entry into the machine that is its fifth integer
   argument, and there calls the sixth with the first four and two floats. The second kind also
   lets the unwinder restore the host's registers, as destructors need after a callout. */
#define ENTERS __asm__("frostlua_enter") __attribute__((visibility("hidden")))
#define ENTERS_FOR_LUA __asm__("frostlua_enter_for_lua") __attribute__((visibility("hidden")))

#pragma GCC visibility push(hidden)

/* The function gets the first five arguments. */
struct outcome frostlua_call_out(void *a, size_t b, void *c, void *state, struct machine *machine,
                                 void *function);
/* From the host's stack, anywhere beneath the catcher. */
__attribute__((noreturn)) void frostlua_end_callout(struct catcher *catcher, enum ending ending);

/* Brief callouts, for code that neither fails nor lets another use the machine. They take that many
   words, then the machine and the function. Floats and the result pass through. */
long frostlua_call_with_6(long, long, long, long, long, long, struct machine *, void *);
void frostlua_call_with_12(void);

/* What the assembly calls unless the gate is open, and callouts end in order. */
void frostlua_arrive(struct machine *machine);
void frostlua_depart(struct machine *machine);
void frostlua_come_back(struct catcher *catcher);

#pragma GCC visibility pop

static inline struct entry *entry_beneath(struct callout *callout)
{
    return (struct entry *)callout - 1;
}

static inline struct catcher *catcher_of(struct callout *callout)
{
    return (struct catcher *)(entry_beneath(callout->outer)->host_stack - CATCHER_DISTANCE);
}

/* In assembly. */
#define BEGIN_FUNCTION(name) \
    ".pushsection .text\n.p2align 4\n" LABEL(name) ".cfi_startproc\n"
#define LABEL(name) ".globl " #name "\n.hidden " #name "\n.type " #name ", %function\n" #name ":\n"
#define END_FUNCTION(name) ".cfi_endproc\n.size " #name ", . - " #name "\n.popsection\n"
#define PERSONALITY(name) ".cfi_personality 0x1b, " #name "\n"

#endif
