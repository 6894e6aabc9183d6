/* A machine runs on a stack of its own, so Lua's depth does not depend on the host's threads. */
#define _GNU_SOURCE 1
#include <stdlib.h>
#include <sys/mman.h>

#include "frostlua_shim.h"

#define GUARD_BYTES (64 << 10)
/* How many visits may each borrow a stack, and what the rest may use of their caller's. */
#define MAX_NESTED_VISITS 200
#define LAST_RESORT_BYTES (96 << 10)

#if defined(__x86_64__)
__asm__(".pushsection .text\n"
        ".globl frostlua_call_on_stack\n.hidden frostlua_call_on_stack\n"
        ".type frostlua_call_on_stack, @function\n.p2align 4\n"
        "frostlua_call_on_stack:\n"
        ".cfi_startproc\n"
        "push %rbp\n.cfi_def_cfa_offset 16\n.cfi_offset %rbp, -16\n"
        "mov %rsp, %rbp\n.cfi_def_cfa_register %rbp\n"
        "mov %r9, %rsp\n"
        "call *%r8\n"
        "leave\n.cfi_def_cfa %rsp, 8\n"
        "ret\n"
        ".cfi_endproc\n.size frostlua_call_on_stack, . - frostlua_call_on_stack\n.popsection");
#elif defined(__aarch64__)
__asm__(".pushsection .text\n"
        ".globl frostlua_call_on_stack\n.hidden frostlua_call_on_stack\n"
        ".type frostlua_call_on_stack, %function\n.p2align 4\n"
        "frostlua_call_on_stack:\n"
        ".cfi_startproc\n"
        "stp x29, x30, [sp, -16]!\n.cfi_def_cfa_offset 16\n"
        ".cfi_offset x29, -16\n.cfi_offset x30, -8\n"
        "mov x29, sp\n.cfi_def_cfa_register x29\n"
        "mov sp, x5\n"
        "blr x4\n"
        "mov sp, x29\n"
        "ldp x29, x30, [sp], 16\n.cfi_def_cfa sp, 0\n"
        "ret\n"
        ".cfi_endproc\n.size frostlua_call_on_stack, . - frostlua_call_on_stack\n.popsection");
#else
#error "frostlua_call_on_stack is not written for this processor"
#endif

/* Returns its top, or NULL. */
char *frostlua_new_stack(void)
{
    char *bottom = mmap(NULL, STACK_BYTES, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (bottom == MAP_FAILED)
        return NULL;
    mprotect(bottom, GUARD_BYTES, PROT_NONE);
    madvise(bottom, STACK_BYTES, MADV_NOHUGEPAGE);
    return bottom + STACK_BYTES;
}

/* The machine's stack is in use by a C function, which has come back by way of another stack. */
static void move_to_another_stack(struct machine *machine, struct visit *visit)
{
    long size = machine->shadow_stack_room();
    visit->borrowed_top = machine->spare_stack_top;
    machine->spare_stack_top = NULL;
    if (visit->borrowed_top == NULL && machine->visits <= MAX_NESTED_VISITS)
        visit->borrowed_top = frostlua_new_stack();
    visit->top = visit->borrowed_top;
    if (visit->top == NULL) {
        visit->top = (char *)((size_t)(stack_pointer() - 1024) & -16L);
        size = size < LAST_RESORT_BYTES ? size : LAST_RESORT_BYTES;
    }
    visit->former_top = machine->stack_top;
    visit->former_stack = machine->use_stack((struct c_stack){visit->top, size});
    machine->stack_top = visit->top;
}

/* The visits that are under way get the lock that they will give back. */
void frostlua_begin_sharing(struct machine *machine)
{
    if (machine->is_shared)
        return;
    if (machine->vacant_stack_top == NULL)
        machine->visits++;
    for (int i = 0; i < machine->visits && !machine->is_command; i++)
        pthread_mutex_lock(&machine->lock);
    machine->vacant_stack_top = NULL;
    machine->is_shared = 1;
}

void frostlua_arrive_slowly(struct machine *machine, struct visit *visit)
{
    if (machine->is_shared && machine->is_command) {
        if (!pthread_equal(machine->creator, pthread_self())) {
            fputs(ONLY_ITS_THREAD, stderr);
            abort();
        }
    } else if (machine->is_shared) {
        pthread_mutex_lock(&machine->lock);
    }
    visit->top = machine->stack_top;
    visit->former_top = NULL;
    if (machine->visits++ > 0 || !machine->is_shared)
        move_to_another_stack(machine, visit);
    visit->former_errno = *machine->errno_place;
}

void frostlua_depart_slowly(struct machine *machine, struct visit *visit)
{
    if (!visit->is_simple)
        *machine->errno_place = visit->former_errno;
    if (!visit->is_simple && visit->former_top != NULL) {
        machine->stack_top = visit->former_top;
        machine->use_stack(visit->former_stack);
        if (machine->spare_stack_top == NULL)
            machine->spare_stack_top = visit->borrowed_top;
        else if (visit->borrowed_top != NULL)
            munmap(visit->borrowed_top - STACK_BYTES, STACK_BYTES);
    }
    machine->visits--;
    if (machine->is_shared && !machine->is_command)
        pthread_mutex_unlock(&machine->lock);
}
