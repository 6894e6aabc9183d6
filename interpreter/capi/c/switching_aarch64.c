/* See `switching.h`. An entry keeps the host's registers in 160 bytes of the host's stack. */
#include "switching.h"

#if defined(__aarch64__)

#define PAIRS(each)                                                                         \
    each(x19, x20, 16) each(x21, x22, 32) each(x23, x24, 48) each(x25, x26, 64)             \
    each(x27, x28, 80) each(d8, d9, 96) each(d10, d11, 112) each(d12, d13, 128)             \
    each(d14, d15, 144)
#define STORE(a, b, place) "stp " #a ", " #b ", [sp, " #place "]\n"
#define LOAD(a, b, place) "ldp " #a ", " #b ", [sp, " #place "]\n"
#define DESCRIBE(a, b, place) \
    ".cfi_offset " #a ", " #place " - 160\n.cfi_offset " #b ", " #place " - 152\n"
#define OPEN_FRAME "stp x29, x30, [sp, -160]!\n.cfi_def_cfa_offset 160\n" DESCRIBE(x29, x30, 0)
#define CLOSE_FRAME \
    "ldp x29, x30, [sp], 160\n.cfi_def_cfa_offset 0\n.cfi_restore x29\n.cfi_restore x30\n"
#define MOVE_TO_CATCHER_OF_ENTRY_BENEATH_X9                                                 \
    "ldr x9, [x9, -8]\nmov sp, x9\n.cfi_def_cfa sp, 160\n" DESCRIBE(x29, x30, 0)            \
    PAIRS(DESCRIBE) "sub sp, sp, 64\n.cfi_adjust_cfa_offset 64\n"

__asm__(BEGIN_FUNCTION(frostlua_enter_for_lua)
        OPEN_FRAME PAIRS(STORE) "b 0f\n"
        ".cfi_def_cfa_offset 0\n.cfi_restore x29\n.cfi_restore x30\n"
        LABEL(frostlua_enter)
        OPEN_FRAME
        "0: ldr x9, [x4, 8]\ncbz x9, 1f\n"
        "mrs x10, tpidr_el0\ncmp x9, x10\nb.eq 1f\n"
        "stp x0, x1, [sp, -64]!\n.cfi_adjust_cfa_offset 64\n"
        STORE(x2, x3, 16) STORE(x4, x5, 32) STORE(d0, d1, 48)
        "mov x0, x4\nbl frostlua_arrive\n"
        LOAD(x2, x3, 16) LOAD(x4, x5, 32) LOAD(d0, d1, 48)
        "ldp x0, x1, [sp], 64\n.cfi_adjust_cfa_offset -64\n"

        "1: mov x29, sp\n.cfi_def_cfa_register x29\n"
        "ldr x9, [x4]\nmov sp, x9\nstp x4, x29, [sp, -16]!\n"
        "blr x5\n"
        "ldr x4, [sp]\nmov sp, x29\n.cfi_def_cfa_register sp\n"
        "ldr x9, [x4, 8]\ncbz x9, 3f\n"

        /* A thread keeps its turn until its outermost entry ends. */
        "mrs x10, tpidr_el0\ncmp x9, x10\nb.ne 2f\n"
        "ldr x9, [x4]\nldr x9, [x9]\ncbnz x9, 3f\n"
        "2: str x0, [sp, 16]\nstr d0, [sp, 24]\n"
        "mov x0, x4\nbl frostlua_depart\n"
        "ldr x0, [sp, 16]\nldr d0, [sp, 24]\n"
        "3:" CLOSE_FRAME
        "ret\n"
        END_FUNCTION(frostlua_enter_for_lua));

__asm__(BEGIN_FUNCTION(frostlua_call_out) PERSONALITY(frostlua_catch)
        OPEN_FRAME PAIRS(STORE) PAIRS(DESCRIBE)
        "ldr x9, [x4]\nldr x10, [x4, 16]\nldr x10, [x10]\n"
        "stp x9, x3, [sp, -32]!\n.cfi_adjust_cfa_offset 32\nstr x10, [sp, 16]\n"
        "mov x10, sp\nstr x10, [x4]\n"
        ".cfi_remember_state\n"
        MOVE_TO_CATCHER_OF_ENTRY_BENEATH_X9
        STORE(x10, x4, 32)
        "blr x5\n"
        "mov x1, 0\n"
        "1:" LOAD(x10, x4, 32)
        "ldp x9, x11, [x4]\ncbnz x11, 2f\ncmp x9, x10\nb.eq 3f\n"

        "2: mov x19, x0\nmov x20, x1\n"
        "mov x0, sp\nbl frostlua_come_back\n"
        "mov x0, x19\nmov x1, x20\n" LOAD(x10, x4, 32)
        "b 3f\n"

        LABEL(frostlua_end_callout)
        "mov sp, x0\nmov w1, w1\nb 1b\n"

        "3: mov sp, x10\n.cfi_restore_state\n"
        "ldr x9, [sp], 32\n.cfi_adjust_cfa_offset -32\nstr x9, [x4]\n"
        PAIRS(LOAD) CLOSE_FRAME
        "ret\n"
        END_FUNCTION(frostlua_call_out));

/* `take` puts the machine in x19 and the function in x16. `copy` passes on the words that were on
   the stack. */
#define BRIEF_CALLOUT(name, take, copy, drop)                                               \
    __asm__(BEGIN_FUNCTION(name) PERSONALITY(frostlua_catch_nothing)                        \
            "stp x19, x30, [sp, -16]!\n.cfi_def_cfa_offset 16\n"                            \
            ".cfi_offset x19, -16\n.cfi_offset x30, -8\n"                                   \
            take                                                                            \
            "ldr x9, [x19]\nstp x9, xzr, [sp, -16]!\n.cfi_adjust_cfa_offset 16\n"           \
            "mov x10, sp\nstr x10, [x19]\n"                                                 \
            ".cfi_remember_state\n"                                                         \
            MOVE_TO_CATCHER_OF_ENTRY_BENEATH_X9                                             \
            copy "blr x16\n" drop                                                           \
            "ldr x10, [x19]\nmov sp, x10\n.cfi_restore_state\n"                             \
            "ldr x9, [sp], 16\n.cfi_adjust_cfa_offset -16\nstr x9, [x19]\n"                 \
            "ldp x19, x30, [sp], 16\n.cfi_def_cfa_offset 0\n"                               \
            "ret\n"                                                                         \
            END_FUNCTION(name))

BRIEF_CALLOUT(frostlua_call_with_6, "mov x19, x6\nmov x16, x7\n", "", "");
BRIEF_CALLOUT(frostlua_call_with_12, "ldp x19, x16, [sp, 48]\n",
              "ldp x11, x12, [x10, 32]\nldp x13, x14, [x10, 48]\n"
              "stp x11, x12, [sp, -32]!\n.cfi_adjust_cfa_offset 32\n" STORE(x13, x14, 16),
              "add sp, sp, 32\n.cfi_adjust_cfa_offset -32\n");

#endif
