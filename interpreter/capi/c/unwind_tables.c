/* Tells the unwinder of code that no loader knows: a copy of the library, and machine code.
 *
 * The end of a thread may begin in such code, where Lua reads a file. One rule serves for it all:
 * the frame was called by whoever made the machine's innermost entry. */
#include <stdint.h>
#include <stdlib.h>

#include "frostlua_shim.h"

/* DWARF's numbers. */
enum { CONST_8 = 0x0e, CONST_1 = 0x08, DEREF = 0x06, DUP = 0x12, DROP = 0x13, MINUS = 0x1c,
       PLUS = 0x22, SHIFT_RIGHT = 0x25, BRANCH = 0x28, SKIP = 0x2f, REGISTER = 0x70,
       OFFSET_EXTENDED = 0x05, DEFINE_CFA = 0x0f, MINUS_8 = 0x78 };
/* So many words beneath the CFA. */
#define SAVED(register, words) OFFSET_EXTENDED, register, words

/* As in `switching_*.c`. */
#if defined(__x86_64__)
#define STACK_POINTER 7
#define RETURN_ADDRESS 16
#define HOST_STACK_TO_CFA 8
#define SAVED_REGISTERS \
    SAVED(16, 1), SAVED(6, 2), SAVED(3, 3), SAVED(12, 4), SAVED(13, 5), SAVED(14, 6), SAVED(15, 7)
#else
#define STACK_POINTER 31
#define RETURN_ADDRESS 30
#define HOST_STACK_TO_CFA 160
#define PAIR(register, words) SAVED(register, words), SAVED(register + 1, words - 1)
#define SAVED_REGISTERS                                                                     \
    PAIR(29, 20), PAIR(19, 18), PAIR(21, 16), PAIR(23, 14), PAIR(25, 12), PAIR(27, 10),     \
    PAIR(72, 8), PAIR(74, 6), PAIR(76, 4), PAIR(78, 2)
#endif
/* A machine's stack is smaller than 2 to this. */
#define STACK_BITS 26

#define PACKED __attribute__((packed))
#define BYTES(value) \
    (size_t)(value), (size_t)(value) >> 8, (size_t)(value) >> 16, (size_t)(value) >> 24, \
    (size_t)(value) >> 32, (size_t)(value) >> 40, (size_t)(value) >> 48, (size_t)(value) >> 56

/* The rest of each array is zeros, which do nothing. */
struct table {
    struct PACKED { uint32_t length, zero; uint8_t rules[72]; } common;
    struct PACKED { uint32_t length, common; void *start; size_t size; uint8_t rules[48]; } code;
    uint32_t end;
};

void frostlua_describe_to_unwinder(struct machine *machine, void *start, size_t size)
{
    /* A signal may find the code on another stack, or in a callout. That ends the backtrace. */
    static const size_t no_caller[HOST_STACK_TO_CFA / 8 + 8];
    const void *nowhere = no_caller + sizeof no_caller / sizeof *no_caller;
    struct table *table = frostlua_register_frames == NULL ? NULL : malloc(sizeof *table);
    if (table == NULL)
        return;
    *table = (struct table){
        {sizeof table->common - 4, 0, {1, '\0', 1, MINUS_8, RETURN_ADDRESS, SAVED_REGISTERS}},
        {sizeof table->code - 4, offsetof(struct table, code.common), start, size,
         {DEFINE_CFA, 40,
          CONST_8, BYTES(&machine->stack.innermost), DEREF,
          DUP, REGISTER + STACK_POINTER, 0, MINUS, CONST_1, STACK_BITS, SHIFT_RIGHT, BRANCH, 10, 0,
          CONST_1, 8, MINUS, DEREF, CONST_1, HOST_STACK_TO_CFA, PLUS, SKIP, 10, 0,
          DROP, CONST_8, BYTES(nowhere)}}};
    frostlua_register_frames(table);
}
