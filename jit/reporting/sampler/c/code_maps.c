/* For each piece of machine code, the instructions that it came from. The maps are always kept, so
 * that profiling can start in a program that is already compiled. */
#include <stdlib.h>
#include <string.h>

#include "profiling.h"

static struct code_map **maps;  /* by address */
static long count, capacity;
static _Atomic int is_changing;

/* How many maps start before the address. */
static long rank_of(size_t address)
{
    long low = 0, high = count;
    while (low < high) {
        long middle = (low + high) / 2;
        if (maps[middle]->start < address)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const struct code_map *frostlua_map_at(size_t address)
{
    long rank = is_changing ? 0 : rank_of(address);
    return rank > 0 && address - maps[rank - 1]->start < maps[rank - 1]->size ? maps[rank - 1]
                                                                              : NULL;
}

const struct code_map *frostlua_nth_map(long index)
{
    return index < count ? maps[index] : NULL;
}

/* What precedes the first instruction counts as part of it. */
const struct row *frostlua_row_at(const struct code_map *map, size_t address)
{
    long offset = address - map->start, low = 0, high = map->count;
    if (offset < map->rows[0].offset)
        offset = map->rows[0].offset;
    while (high - low > 1) {
        long middle = (low + high) / 2;
        if (map->rows[middle].offset <= offset)
            low = middle;
        else
            high = middle;
    }
    return &map->rows[low];
}

/* Returns NULL if there is no memory, and the code then stays without a map. */
void *frostlua_new_map(long start, long size, long trace, long rows)
{
    struct code_map *map = malloc(sizeof *map + rows * sizeof *map->rows);
    if (map != NULL)
        *map = (struct code_map){start, size, trace, 0};
    return map;
}

void frostlua_add_row(void *unfinished, long offset, long caller, long slot, long pc)
{
    struct code_map *map = unfinished;
    map->rows[map->count++] = (struct row){offset, caller, slot, pc};
}

static int make_room(void)
{
    if (count < capacity)
        return 1;
    struct code_map **larger = realloc(maps, (2 * capacity + 64) * sizeof *maps);
    if (larger == NULL)
        return 0;
    maps = larger;
    capacity = 2 * capacity + 64;
    return 1;
}

void frostlua_finish_map(void *finished)
{
    struct code_map *map = finished;
    frostlua_name_for_perf(map);
    is_changing = 1;
    if (make_room()) {
        long rank = rank_of(map->start);
        memmove(maps + rank + 1, maps + rank, (count++ - rank) * sizeof *maps);
        maps[rank] = map;
    } else {
        free(map);
    }
    is_changing = 0;
}

void frostlua_drop_maps(long start, long stop)
{
    long first = rank_of(start), end = rank_of(stop);
    if (first == end)
        return;
    is_changing = 1;
    for (long i = first; i < end; i++)
        free(maps[i]);
    memmove(maps + first, maps + end, (count - end) * sizeof *maps);
    count -= end - first;
    is_changing = 0;
}
