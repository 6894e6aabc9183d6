/* See `switching.h`. An entry keeps the host's registers in the red zone of the host's stack. */
#include "switching.h"

#if defined(__x86_64__)

/* The stack pointer comes back to where it left before it moves on, as valgrind expects. */
#define MOVE_TO_CATCHER_OF_ENTRY_BENEATH_RAX                                                \
    "mov -8(%rax), %rsp\n.cfi_def_cfa %rsp, 8\n"                                            \
    ".cfi_offset %rbp, -16\n.cfi_offset %rbx, -24\n.cfi_offset %r12, -32\n"                 \
    ".cfi_offset %r13, -40\n.cfi_offset %r14, -48\n.cfi_offset %r15, -56\n"                 \
    "sub $120, %rsp\n.cfi_adjust_cfa_offset 120\n"
#define PUSH(register) \
    "push %" #register "\n.cfi_adjust_cfa_offset 8\n.cfi_rel_offset %" #register ", 0\n"
#define POP(register) "pop %" #register "\n.cfi_adjust_cfa_offset -8\n.cfi_restore %" #register "\n"
#define GROWN(bytes) ".cfi_adjust_cfa_offset " #bytes "\n"

__asm__(BEGIN_FUNCTION(frostlua_enter_for_lua)
        "mov %rbx, -16(%rsp)\nmov %r12, -24(%rsp)\nmov %r13, -32(%rsp)\n"
        "mov %r14, -40(%rsp)\nmov %r15, -48(%rsp)\n"
        LABEL(frostlua_enter)
        "mov %rbp, -8(%rsp)\n"
        "cmpq $0, 8(%r8)\njne 2f\n"
        "1: mov %rsp, %rax\n.cfi_def_cfa_register %rax\n"
        "mov (%r8), %rsp\npush %rax\npush %r8\n"
        ".cfi_escape 0x0f, 5, 0x77, 8, 0x06, 0x23, 8\n" /* The CFA is 8(%rsp) + 8. */
        "call *%r9\n"
        "mov (%rsp), %r8\nmov 8(%rsp), %rsp\n.cfi_def_cfa %rsp, 8\n"
        "cmpq $0, 8(%r8)\njne 3f\n"
        "ret\n"

        "2: mov %fs:0, %rax\ncmp %rax, 8(%r8)\nje 1b\n"
        "sub $120, %rsp\n" GROWN(120)
        "mov %rdi, (%rsp)\nmov %rsi, 8(%rsp)\nmov %rdx, 16(%rsp)\nmov %rcx, 24(%rsp)\n"
        "mov %r8, 32(%rsp)\nmov %r9, 40(%rsp)\nmovsd %xmm0, 48(%rsp)\nmovsd %xmm1, 56(%rsp)\n"
        "mov %r8, %rdi\ncall frostlua_arrive\n"
        "mov (%rsp), %rdi\nmov 8(%rsp), %rsi\nmov 16(%rsp), %rdx\nmov 24(%rsp), %rcx\n"
        "mov 32(%rsp), %r8\nmov 40(%rsp), %r9\nmovsd 48(%rsp), %xmm0\nmovsd 56(%rsp), %xmm1\n"
        "add $120, %rsp\n" GROWN(-120)
        "jmp 1b\n"

        /* A thread keeps its turn until its outermost entry ends. */
        "3: mov %fs:0, %rcx\ncmp %rcx, 8(%r8)\njne 4f\n"
        "mov (%r8), %rcx\ncmpq $0, (%rcx)\nje 4f\n"
        "ret\n"
        "4: sub $24, %rsp\n" GROWN(24)
        "mov %rax, (%rsp)\nmovsd %xmm0, 8(%rsp)\n"
        "mov %r8, %rdi\ncall frostlua_depart\n"
        "mov (%rsp), %rax\nmovsd 8(%rsp), %xmm0\n"
        "add $24, %rsp\n" GROWN(-24)
        "ret\n"
        END_FUNCTION(frostlua_enter_for_lua));

__asm__(BEGIN_FUNCTION(frostlua_call_out) PERSONALITY(frostlua_catch)
        PUSH(rbp) PUSH(rbx) PUSH(r12) PUSH(r13) PUSH(r14) PUSH(r15)
        "mov (%r8), %rax\nmov 16(%r8), %r10\n"
        "push (%r10)\n" GROWN(8) "push %rcx\n" GROWN(8) "push %rax\n" GROWN(8)
        "mov %rsp, %r10\nmov %rsp, (%r8)\n"
        ".cfi_remember_state\n"
        MOVE_TO_CATCHER_OF_ENTRY_BENEATH_RAX
        "mov %r10, 32(%rsp)\nmov %r8, 40(%rsp)\n"
        "call *%r9\n"
        "xor %edx, %edx\n"
        "1: mov 32(%rsp), %r10\nmov 40(%rsp), %r8\n"
        "cmpq $0, 8(%r8)\njne 2f\n"
        "cmp %r10, (%r8)\nje 3f\n"

        "2: mov %rax, %rbx\nmov %rdx, %r12\n"
        "mov %rsp, %rdi\ncall frostlua_come_back\n"
        "mov %rbx, %rax\nmov %r12, %rdx\nmov 32(%rsp), %r10\nmov 40(%rsp), %r8\n"
        "jmp 3f\n"

        LABEL(frostlua_end_callout)
        "mov %rdi, %rsp\nmov %esi, %edx\njmp 1b\n"

        "3: mov %r10, %rsp\n.cfi_restore_state\n"
        "mov (%r10), %rcx\nmov %rcx, (%r8)\n"
        "add $24, %rsp\n" GROWN(-24)
        POP(r15) POP(r14) POP(r13) POP(r12) POP(rbx) POP(rbp)
        "ret\n"
        END_FUNCTION(frostlua_call_out));

/* `words` is the size of those that are on the stack, and `copy` passes them on from %r10. */
#define BRIEF_CALLOUT(name, words, copy)                                                    \
    __asm__(BEGIN_FUNCTION(name) PERSONALITY(frostlua_catch_nothing)                        \
            PUSH(rbx)                                                                       \
            "mov 16+" #words "(%rsp), %rbx\nmov 24+" #words "(%rsp), %r11\n"                \
            "mov (%rbx), %rax\n"                                                            \
            "push $0\n" GROWN(8) "push %rax\n" GROWN(8)                                     \
            "mov %rsp, (%rbx)\n"                                                            \
            ".cfi_remember_state\n"                                                         \
            MOVE_TO_CATCHER_OF_ENTRY_BENEATH_RAX                                            \
            copy                                                                            \
            "call *%r11\n"                                                                  \
            ".if " #words "\nadd $" #words ", %rsp\n" GROWN(-words) ".endif\n"              \
            "mov (%rbx), %rsp\n.cfi_restore_state\n"                                        \
            "pop %rcx\n" GROWN(-8) "mov %rcx, (%rbx)\npop %rcx\n" GROWN(-8)                 \
            POP(rbx)                                                                        \
            "ret\n"                                                                         \
            END_FUNCTION(name))

BRIEF_CALLOUT(frostlua_call_with_6, 0, "");
BRIEF_CALLOUT(frostlua_call_with_12, 48,
              "mov (%rbx), %r10\n.irp place, 72, 64, 56, 48, 40, 32\n"
              "push \\place(%r10)\n" GROWN(8) ".endr\n");

#endif
