/* What the profiler's C files share. Each machine has its own copy of all their data. */
#ifndef FROSTLUA_PROFILING_H
#define FROSTLUA_PROFILING_H

#include <stddef.h>
#include <stdint.h>

#define MAX_DEPTH 128
#define MAX_NAME 128

/* `activity.py` has the same numbers, and the same layout. */
enum { COMPILED, INTERPRETER, COMPILING, COLLECTOR, C_FUNCTION };
struct activity {
    volatile long is_sampled, is_compiling, is_collecting, is_excluded, pending;
    volatile long interval, due, due_kind;
};

/* Where the VM keeps things. `layout.py` fills it in. */
struct layout {
    long shadow_base, shadow_top;
    long frame_type, lua_function_type, table_type, boundary_type;
    long top, back, parent, waiting, function, pc, registers, token;
    long code, runtime, prototype, instructions, lines, first_line, source, short_name;
    long origins, states, point, inlined_call, caller, inlined_function, point_code, point_pc;
    long opcode_mask, call, tail_call, a_unit, max_a;
};

/* An instruction: `code` is the address of a `Code`. */
struct place { size_t code; long pc; };

/* Its places are innermost first, and `is_cut` says that there may be more. `trace` is the number of
   the one that was running, or 0. */
struct sample {
    struct place places[MAX_DEPTH];
    long depth, is_cut, activity, trace;
};

/* From `offset` on, machine code is that of the instruction `pc`. `slot` indexes the references at
   the start of the code, which the collector keeps up to date. `caller` is an earlier row, or -1. */
struct row { int32_t offset, caller, slot, pc; };
struct code_map { size_t start, size; long trace, count; struct row rows[]; };

struct function { long first_line; char name[MAX_NAME]; };

#pragma GCC visibility push(hidden)

extern struct layout frostlua_layout;

/* Reads of the heap give 0 where there is no memory. Forget after the VM has run. */
void frostlua_forget_pages(void);
size_t frostlua_word_at(size_t address);
size_t frostlua_item_of(size_t array, long index);
int frostlua_describe_code(size_t code, struct function *function);
long frostlua_line_of(struct place place);

void frostlua_read_stack(struct sample *sample, size_t program_counter, size_t *stack_pointer,
                         size_t *stack_top);

struct place frostlua_original_of(struct place place);
void frostlua_restore_originals(struct sample *sample);

const struct code_map *frostlua_map_at(size_t address);
const struct code_map *frostlua_nth_map(long index);
const struct row *frostlua_row_at(const struct code_map *map, size_t address);
void frostlua_name_for_perf(const struct code_map *map);

int frostlua_open_tally(void);
void frostlua_close_tally(void);
void frostlua_count_sample(const struct sample *sample, long weight);

#pragma GCC visibility pop

static inline size_t code_of_row(const struct code_map *map, const struct row *row)
{
    return ((const size_t *)map->start)[row->slot];
}

static inline void add_place(struct sample *sample, size_t code, long pc)
{
    if (sample->depth < MAX_DEPTH)
        sample->places[sample->depth++] = (struct place){code, pc};
}

#endif
