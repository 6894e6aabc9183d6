/* Turns the instructions of residual code into those that they stand for. It reads the frame states
 * of `vm/residuals/states.py`. */
#include <string.h>

#include "profiling.h"

/* Instructions in a row that only move values, and so have no state. There is one for a register. */
#define MAX_MOVES 1024

#define layout frostlua_layout
#define word_at frostlua_word_at

/* 0 for original code. */
static size_t state_near(struct place place)
{
    size_t states = word_at(word_at(place.code + layout.origins) + layout.states), state = 0;
    for (long back = 0; states != 0 && state == 0 && back <= place.pc && back < MAX_MOVES; back++)
        state = frostlua_item_of(states, place.pc - back);
    return state;
}

static size_t caller_of(size_t state)
{
    return word_at(word_at(state + layout.inlined_call) + layout.caller);
}

static struct place place_of(size_t state)
{
    size_t point = word_at(state + layout.point);
    return (struct place){word_at(point + layout.point_code), word_at(point + layout.point_pc)};
}

/* The state of an inlined `pcall` repeats the point of its caller. */
static int is_protection(size_t state)
{
    size_t function = word_at(word_at(state + layout.inlined_call) + layout.inlined_function);
    return (uint32_t)word_at(function) != layout.lua_function_type &&
           word_at(state + layout.point) == word_at(caller_of(state) + layout.point);
}

struct place frostlua_original_of(struct place place)
{
    size_t state = state_near(place);
    return state == 0 ? place : place_of(state);
}

void frostlua_restore_originals(struct sample *sample)
{
    static struct place found[MAX_DEPTH];
    long count = sample->depth;
    memcpy(found, sample->places, count * sizeof *found);
    sample->depth = 0;
    for (long i = 0; i < count && sample->depth < MAX_DEPTH; i++) {
        size_t state = state_near(found[i]);
        if (state == 0) {
            add_place(sample, found[i].code, found[i].pc);
            continue;
        }
        struct place place = found[i];
        for (long left = 2 * MAX_DEPTH; state != 0 && left > 0; left--, state = caller_of(state)) {
            place = place_of(state);
            if (!is_protection(state))
                add_place(sample, place.code, place.pc);
        }
        /* The outermost function also has a frame of its own, which waits at the anchor. */
        if (i + 1 < count && found[i + 1].code == place.code)
            i++;
    }
    sample->is_cut = count == MAX_DEPTH || sample->depth == MAX_DEPTH;
}
