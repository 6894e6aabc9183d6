/* Lets callouts end in any order, as they do under fibers, and under threads that take turns.
 *
 * The frames between an entry and its callout are a *slice* of the machine's stack, and nothing
 * outside points into it. When a callout ends that is not the innermost, all slices move to the
 * heap, and its own goes back to its address. The collector finds the references of the others. */
#include <stdlib.h>
#include <string.h>

#include "frostlua_shim.h"

/* A slice that is put back makes a new bottom. Beyond this, an entry starts from the true one. */
#define MAX_DRIFT_BYTES (256 << 10)
#define BOTTOM_BYTES 32

struct slice {
    struct evicted_roots roots;
    struct catcher *catcher;
    struct callout *place;
    void **roots_place;
    /* The frames, which begin with the callout, and then their references. */
    struct callout frames[];
};

static struct callout *true_bottom(struct machine *machine)
{
    return (struct callout *)(machine->stack.top - BOTTOM_BYTES);
}

static void set_bottom(struct machine *machine, struct callout *place, void **roots)
{
    *place = (struct callout){NULL, FOREIGN, roots};
    machine->stack.innermost = machine->bottom = place;
    *machine->stack.roots_start = *machine->stack.roots_end = roots;
}

void frostlua_clear_stack(struct machine *machine)
{
    set_bottom(machine, true_bottom(machine), machine->stack.shadow_stack);
}

int frostlua_is_displaced(struct machine *machine)
{
    return machine->stack.evicted != NULL || machine->bottom != true_bottom(machine);
}

static void evict(struct machine *machine, struct callout *callout, void **roots, void **roots_end)
{
    size_t size = (char *)callout->outer - (char *)callout;
    size_t roots_size = (char *)roots_end - (char *)roots;
    struct slice *slice = machine->allocate(sizeof *slice + size + roots_size);
    if (slice == NULL) {
        fputs("frostlua: no memory is left for the frames of a waiting call\n", stderr);
        abort();
    }
    void **copy = memcpy((char *)slice->frames + size, roots, roots_size);
    *slice = (struct slice){{NULL, copy, copy + (roots_end - roots)}, catcher_of(callout), callout,
                            roots};
    memcpy(slice->frames, callout, size);
    /* What has waited longest tends to go on first. */
    if (machine->stack.evicted == NULL)
        machine->last_link = &machine->stack.evicted;
    *machine->last_link = &slice->roots;
    machine->last_link = &slice->roots.next;
}

static void evict_all(struct machine *machine)
{
    void **end = *machine->stack.roots_end;
    for (struct callout *each = machine->stack.innermost; each->outer != NULL; each = each->outer) {
        void **start = each->outer->state != NULL ? each->outer->roots_end : end;
        evict(machine, each, start, end);
        end = start;
    }
    machine->note_eviction();
}

void frostlua_make_room_for_entry(struct machine *machine)
{
    if (has_callouts(machine)) {
        if (machine->stack.top - (char *)machine->bottom < MAX_DRIFT_BYTES)
            return;
        evict_all(machine);
    }
    frostlua_clear_stack(machine);
}

static struct slice *take_slice(struct machine *machine, struct catcher *catcher)
{
    struct evicted_roots **link = &machine->stack.evicted;
    struct slice *slice;
    while ((slice = (struct slice *)*link)->catcher != catcher || slice->place != catcher->callout)
        link = &slice->roots.next;
    if ((*link = slice->roots.next) == NULL)
        machine->last_link = link;
    return slice;
}

void frostlua_make_innermost(struct catcher *catcher)
{
    struct machine *machine = catcher->machine;
    struct callout *callout = catcher->callout;
    if (machine->stack.innermost == callout && has_callouts(machine) &&
        catcher_of(callout) == catcher)
        return;
    evict_all(machine);
    struct slice *slice = take_slice(machine, catcher);
    struct callout *outer = slice->frames->outer;
    set_bottom(machine, outer, slice->roots_place);
    memcpy(callout, slice->frames, (char *)outer - (char *)callout);
    memcpy(slice->roots_place, slice->roots.start,
           (char *)slice->roots.end - (char *)slice->roots.start);
    machine->stack.innermost = callout;
    *machine->stack.roots_end = callout->roots_end;
    free(slice);
}

static void consider(struct waiter *nearest, struct waiter other, const void *position)
{
    if ((const void *)other.catcher > position &&
        (nearest->catcher == NULL || other.catcher < nearest->catcher))
        *nearest = other;
}

struct waiter frostlua_callout_above(struct machine *machine, const void *position)
{
    struct waiter nearest = {NULL, NULL};
    for (struct callout *each = machine->stack.innermost; each->outer != NULL; each = each->outer)
        consider(&nearest, (struct waiter){catcher_of(each), each->state}, position);
    for (struct evicted_roots *each = machine->stack.evicted; each != NULL; each = each->next) {
        struct slice *slice = (struct slice *)each;
        consider(&nearest, (struct waiter){slice->catcher, slice->frames->state}, position);
    }
    if (nearest.catcher != NULL && !frostlua_share_a_stack(position, nearest.catcher))
        return (struct waiter){NULL, NULL};
    return nearest;
}
