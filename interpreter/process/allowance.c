/* The collector owns the heap. So that a host's allocator can count and cap it all the same, it is
 * asked for blocks of the heap's size, which stay untouched but for a header. */
#include "allowance.h"
#include "c_stack.h"

#define GRAIN 1024

struct token {
    struct token *previous;
    long size;
};

struct allowance frostlua_allowance;
static struct allowance nobodys, *in_force = &frostlua_allowance;

static struct token *ask(struct allowance *allowance, void *block, long old_size, long new_size)
{
    return (struct token *)frostlua_call_on_host_stack(
        allowance->allocator, (long)allowance->context, (long)block, old_size, new_size);
}

static void shrink_to(long wanted)
{
    struct allowance *allowance = in_force;
    while (allowance->granted > wanted) {
        struct token last = *allowance->last;
        long left = last.size - (allowance->granted - wanted);
        left = left > 0 ? left : 0;
        struct token *smaller = ask(allowance, allowance->last, last.size, left);
        if (left > 0 && smaller == NULL)
            return;
        allowance->granted -= last.size - left;
        allowance->last = left > 0 ? smaller : last.previous;
        if (left > 0)
            smaller->size = left;
    }
}

static long follow(long heap_bytes)
{
    struct allowance *allowance = in_force;
    /* The garbage of other states is no credit. */
    if (allowance != &frostlua_allowance && heap_bytes < allowance->uncharged)
        allowance->uncharged = heap_bytes;
    long charged = heap_bytes > allowance->uncharged ? heap_bytes - allowance->uncharged : 0;
    long wanted = (charged / GRAIN + 1) * GRAIN, missing = wanted - allowance->granted;
    if (missing <= 0) {
        shrink_to(wanted);
        return 0;
    }
    struct token *token = ask(allowance, NULL, 0, missing);
    if (token == NULL)
        return missing;
    *token = (struct token){allowance->last, missing};
    allowance->last = token;
    allowance->granted = wanted;
    return 0;
}

/* Returns how much of the heap the allocator has refused. */
long frostlua_charge(long heap_bytes)
{
    return in_force->granted == 0 ? 0 : follow(heap_bytes);
}

long frostlua_charged_bytes(void)
{
    return in_force->granted;
}

long frostlua_begin_charging(long heap_bytes)
{
    in_force->uncharged = heap_bytes;
    return follow(heap_bytes) == 0;
}

void frostlua_end_charging(void)
{
    shrink_to(0);
}

/* For the states that have an allowance of their own in a shared heap: see `capi/metering.py`. */

static struct allowance *allowance_at(long address)
{
    return address == 0 ? &frostlua_allowance : address == 1 ? &nobodys : (void *)address;
}

long frostlua_is_metering(long address)
{
    return address != 0 && allowance_at(address)->granted > 0;
}

void frostlua_switch_allowance(long address, long heap_bytes)
{
    in_force->used = heap_bytes > in_force->uncharged ? heap_bytes - in_force->uncharged : 0;
    in_force = allowance_at(address);
    if (frostlua_is_metering(address))
        in_force->uncharged = heap_bytes - in_force->used;
}

void frostlua_correct_allowance(long address, long used)
{
    allowance_at(address)->used = used;
}
