/* Finds the Lua stack of the code that a signal has interrupted.
 *
 * Interpreted frames are linked from `Runtime.top`. Compiled code keeps no frames that could be
 * read, and so breaks that chain. Each run of it, an *activation*, is found on the C stack, where
 * its address gives the inlined calls by way of the code's map. The chain goes on at the frame that
 * the collector's shadow stack holds just beneath the activation. */
#include "common_header.h"
#include "structdef.h"
#include <src/threadlocal.h>

#include "profiling.h"

/* Words of an activation's C frame, which `toolchain/jit_features/profiling.py` checks. */
#define SHADOW_SLOT 19
#define THREAD_LOCALS_SLOT 22
#define FRAME_WORDS 24
/* A word of its frame in the heap, which is set from the first call that could run Lua code. */
#define CALL_GUARD_SLOT 3
/* These bound the time of a sample. */
#define MAX_SCANNED_WORDS (16 << 10)
#define MAX_SHADOW_WORDS 256
#define MAX_LINKS (4 * MAX_DEPTH)

#define layout frostlua_layout
#define word_at frostlua_word_at

struct activation { const struct code_map *map; size_t address; size_t *shadow; };

static struct activation activations[MAX_DEPTH];
/* Of the JIT's references to inlined frames. */
static long reference_type = -1, reference_target;

void frostlua_describe_references(long type, long target_offset)
{
    reference_target = target_offset;
    reference_type = (uint32_t)type;
}

static long type_of(size_t object)
{
    return (uint32_t)word_at(object);
}

static size_t code_of_frame(size_t frame)
{
    return word_at(word_at(frame + layout.function) + layout.code);
}

static long find_activations(size_t program_counter, size_t *frame, size_t *stack_top)
{
    size_t *base = *(size_t **)layout.shadow_base, *limit = *(size_t **)layout.shadow_top;
    size_t *end = stack_top - frame > MAX_SCANNED_WORDS ? frame + MAX_SCANNED_WORDS : stack_top;
    long count = 0;
    const struct code_map *map = frostlua_map_at(program_counter);
    if (map != NULL) {
        /* In its first and last instructions, the slot is not set. */
        size_t *shadow = (size_t *)word_at((size_t)(frame + SHADOW_SLOT));
        if (shadow > base && shadow <= limit)
            limit = shadow;
        activations[count++] = (struct activation){map, program_counter, limit};
    }
    for (frame++; frame + FRAME_WORDS <= end && count < MAX_DEPTH; frame++) {
        if (frame[THREAD_LOCALS_SLOT] != (size_t)&pypy_threadlocal)
            continue;
        size_t *shadow = (size_t *)frame[SHADOW_SLOT], call = frame[-1] - 1;
        if (shadow > base && shadow <= limit && (map = frostlua_map_at(call)) != NULL) {
            activations[count++] = (struct activation){map, call, shadow};
            limit = shadow;
        }
    }
    return count;
}

/* The innermost frame in a part of the shadow stack, or 0. A function may hold a frame and its
   caller in either order. An odd word says which of those beneath it are not in use. */
static size_t frame_between(size_t *bottom, size_t *top)
{
    size_t found = 0, unused = 0;
    if (top - bottom > MAX_SHADOW_WORDS)
        bottom = top - MAX_SHADOW_WORDS;
    for (; top > bottom; unused >>= 1) {
        size_t word = *--top;
        if (unused & 1 || word == found)
            continue;
        if (word & 1) {
            unused = (long)word < 0 ? -word : word;
        } else if (type_of(word) == layout.frame_type) {
            if (found != 0)
                return word_at(word + layout.back) == found ? word : found;
            found = word;
        }
    }
    return found;
}

static void add_frame(struct sample *sample, size_t frame)
{
    add_place(sample, code_of_frame(frame), word_at(frame + layout.pc));
}

/* The outer frames of a coroutine, which wait for the one that has been resumed. */
static void add_waiting(struct sample *sample, size_t entry)
{
    for (long links = 0; entry != 0 && links < MAX_LINKS; links++) {
        if (type_of(entry) == layout.frame_type)
            add_frame(sample, entry);
        entry = word_at(entry + layout.parent);
    }
}

/* Up to the frames of the next activation, if there is one. `root` is the frame that it was entered
   with, which a tail call takes off the chain. Returns the first frame that it has added, or 0. */
static size_t add_chain(struct sample *sample, size_t entry, int has_activation, size_t root)
{
    size_t first = 0, beneath_root = word_at(root + layout.back);
    for (long links = 0; entry != 0 && links < MAX_LINKS && sample->depth < MAX_DEPTH; links++) {
        long type = type_of(entry);
        if (entry == root || entry == beneath_root)
            break;
        if (type == reference_type) {
            entry = word_at(entry + reference_target);
            continue;
        }
        if (type == layout.frame_type) {
            if (has_activation && word_at(entry + layout.token) != 0)
                break;
            first = first != 0 ? first : entry;
            add_frame(sample, entry);
        } else if (type == layout.boundary_type) {
            add_waiting(sample, word_at(entry + layout.waiting));
        }
        entry = word_at(entry + layout.back);
    }
    return first;
}

static long instruction_at(struct place place)
{
    size_t prototype = word_at(place.code + layout.prototype);
    return frostlua_item_of(word_at(prototype + layout.instructions), place.pc);
}

static int is_call(struct place place)
{
    long opcode = instruction_at(place) & layout.opcode_mask;
    return opcode == layout.call || opcode == layout.tail_call;
}

/* Returns the outermost code. */
static size_t add_inlined(struct sample *sample, const struct activation *activation)
{
    const struct code_map *map = activation->map;
    const struct row *row = frostlua_row_at(map, activation->address);
    struct place place = {code_of_row(map, row), row->pc};
    /* At a loop, an inlined call hands its frame to other code, which has added it already. */
    if (sample->depth == 0 || sample->places[sample->depth - 1].code != place.code ||
        is_call(place))
        add_place(sample, place.code, place.pc);
    while (row->caller >= 0) {
        row = &map->rows[row->caller];
        add_place(sample, code_of_row(map, row), row->pc);
    }
    return code_of_row(map, row);
}

static size_t frame_beneath(long index, long count)
{
    size_t *base = *(size_t **)layout.shadow_base;
    return frame_between(index + 1 < count ? activations[index + 1].shadow : base,
                         activations[index].shadow);
}

/* Of activations that have called each other directly, only the outermost has a frame beneath. */
static size_t root_from(long index, long count)
{
    size_t root = 0;
    for (; root == 0 && index < count; index++)
        root = frame_beneath(index, count);
    return root;
}

/* Until it has, its own frame is on the chain like an interpreted one. */
static int has_called_out(const struct activation *activation)
{
    return word_at(activation->shadow[-1] + CALL_GUARD_SLOT * sizeof(size_t)) != 0;
}

/* A machine can hold several runtimes, and any of a runtime's frames leads to it. */
static size_t top_entry(size_t root)
{
    size_t *base = *(size_t **)layout.shadow_base, *top = *(size_t **)layout.shadow_top;
    size_t frame = root;
    for (long left = MAX_SCANNED_WORDS; frame == 0 && top > base && left > 0; left--)
        if (type_of(*--top) == layout.frame_type && code_of_frame(*top) != 0)
            frame = *top;
    return word_at(word_at(code_of_frame(frame) + layout.runtime) + layout.top);
}

/* `frame` is 0 in compiled code, which is outside its machine code only to call a built-in. */
static int calls_builtin(struct place place, size_t frame)
{
    if (!is_call(place))
        return 0;
    if (frame == 0)
        return 1;
    long type = type_of(frostlua_item_of(word_at(frame + layout.registers),
                                         instruction_at(place) / layout.a_unit & layout.max_a));
    return type != 0 && type != layout.lua_function_type && type != layout.table_type;
}

void frostlua_read_stack(struct sample *sample, size_t program_counter, size_t *stack_pointer,
                         size_t *stack_top)
{
    frostlua_forget_pages();
    long count = find_activations(program_counter, stack_pointer, stack_top);
    int is_in_machine_code = count > 0 && activations[0].address == program_counter;
    size_t root = root_from(0, count), interpreted = 0;
    sample->depth = sample->trace = 0;
    if (count == 0 || (!is_in_machine_code && has_called_out(&activations[0])))
        interpreted = add_chain(sample, top_entry(root), count > 0, root);
    if (interpreted == 0 && count > 0)
        sample->trace = activations[0].map->trace;
    for (long i = 0; i < count && sample->depth < MAX_DEPTH; i++) {
        size_t outermost = add_inlined(sample, &activations[i]), entry = frame_beneath(i, count);
        if (entry == 0)
            continue;
        /* The loop of a sort has no frame of its own. */
        if (code_of_frame(entry) == outermost)
            entry = word_at(entry + layout.back);
        add_chain(sample, entry, i + 1 < count, root_from(i + 1, count));
    }
    if (is_in_machine_code)
        sample->activity = COMPILED;
    else if (sample->depth == 0 || calls_builtin(sample->places[0], interpreted))
        sample->activity = C_FUNCTION;
    else
        sample->activity = interpreted != 0 ? INTERPRETER : COMPILED;
    frostlua_restore_originals(sample);
}
