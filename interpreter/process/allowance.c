/* The collector owns the heap. So that a host's allocator can count and cap it all the same, it is
 * asked for blocks of the heap's size, which stay untouched but for a header. */
#include "allowance.h"

#define GRAIN 1024

struct token {
    struct token *previous;
    long size;
};

struct allowance frostlua_allowance;

static void shrink_to(long wanted)
{
    struct allowance *allowance = &frostlua_allowance;
    while (allowance->granted > wanted) {
        struct token last = *allowance->last;
        long left = last.size - (allowance->granted - wanted);
        left = left > 0 ? left : 0;
        struct token *smaller =
            allowance->allocator(allowance->context, allowance->last, last.size, left);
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
    struct allowance *allowance = &frostlua_allowance;
    long charged = heap_bytes > allowance->uncharged ? heap_bytes - allowance->uncharged : 0;
    long wanted = (charged / GRAIN + 1) * GRAIN, missing = wanted - allowance->granted;
    if (missing <= 0) {
        shrink_to(wanted);
        return 0;
    }
    struct token *token = allowance->allocator(allowance->context, NULL, 0, missing);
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
    return frostlua_allowance.granted == 0 ? 0 : follow(heap_bytes);
}

long frostlua_charged_bytes(void)
{
    return frostlua_allowance.granted;
}

long frostlua_begin_charging(long heap_bytes)
{
    frostlua_allowance.uncharged = heap_bytes;
    return follow(heap_bytes) == 0;
}

void frostlua_end_charging(void)
{
    shrink_to(0);
}
