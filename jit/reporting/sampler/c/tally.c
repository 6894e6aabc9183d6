/* Adds up samples in a tree of calls, in memory that was set aside at the start. */
#define _GNU_SOURCE 1
#include <string.h>
#include <sys/mman.h>

#include "profiling.h"

#define MAX_NODES (1 << 18)
/* Beyond this, a sample keeps only its innermost function. */
#define MAX_CALLER_NODES (MAX_NODES / 2)
#define MAX_FUNCTIONS (1 << 15)
#define NONE (-1)

/* `samples.py` reads these words. A caller has no activity, and no weight. */
struct node { long caller, function, line, activity, trace, weight, samples; };
#define NODE_KEY_BYTES offsetof(struct node, weight)

/* An index holds numbers plus one, and is never more than half full. */
static struct tally {
    long node_count, function_count;
    int32_t node_index[2 * MAX_NODES], function_index[2 * MAX_FUNCTIONS];
    struct node nodes[MAX_NODES];
    struct function functions[MAX_FUNCTIONS];
} *tally;

static size_t hash_of(const void *key, size_t bytes)
{
    size_t hash = 0, word;
    for (size_t done = 0; done < bytes; done += sizeof word) {
        memcpy(&word, (const char *)key + done, sizeof word);
        hash = (hash ^ hash >> 29 ^ word) * 0x9e3779b97f4a7c15;
    }
    return hash >> 32;
}

/* The number of the item that starts with `key`. It adds one if there is room, or gives NONE. */
static long number_of(const void *key, size_t key_bytes, void *items, size_t item_bytes,
                      long *count, long most, int32_t *index)
{
    size_t place = hash_of(key, key_bytes) % (2 * most);
    for (; index[place] != 0; place = (place + 1) % (2 * most))
        if (memcmp((char *)items + (index[place] - 1) * item_bytes, key, key_bytes) == 0)
            return index[place] - 1;
    if (*count == most)
        return NONE;
    memcpy((char *)items + *count * item_bytes, key, key_bytes);
    index[place] = *count + 1;
    return (*count)++;
}

static long node_number(struct node node)
{
    return number_of(&node, NODE_KEY_BYTES, tally->nodes, sizeof node, &tally->node_count,
                     MAX_NODES, tally->node_index);
}

static long function_number(size_t code)
{
    struct function function;
    if (!frostlua_describe_code(code, &function))
        return NONE;
    return number_of(&function, sizeof function, tally->functions, sizeof function,
                     &tally->function_count, MAX_FUNCTIONS, tally->function_index);
}

int frostlua_open_tally(void)
{
    void *memory = mmap(NULL, sizeof *tally, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED)
        return 0;
    tally = memory;
    /* The node of an activity's number takes what has no other. */
    for (long activity = COMPILED; activity <= C_FUNCTION; activity++)
        node_number((struct node){NONE, NONE, 0, activity});
    return 1;
}

void frostlua_close_tally(void)
{
    munmap(tally, sizeof *tally);
    tally = NULL;
}

static long caller_number(const struct sample *sample)
{
    int has_room = tally->node_count < MAX_CALLER_NODES;
    /* A caller without a function stands for those that are left out. */
    long caller = has_room && !sample->is_cut
                      ? NONE : node_number((struct node){NONE, NONE, 0, NONE});
    for (long i = sample->depth - 1; has_room && i > 0; i--)
        caller = node_number(
            (struct node){caller, function_number(sample->places[i].code), 0, NONE});
    return caller;
}

void frostlua_count_sample(const struct sample *sample, long weight)
{
    long function = sample->depth > 0 ? function_number(sample->places[0].code) : NONE;
    long number = function == NONE ? NONE : node_number((struct node){
        caller_number(sample), function, frostlua_line_of(sample->places[0]), sample->activity,
        sample->trace});
    struct node *node = &tally->nodes[number == NONE ? sample->activity : number];
    node->weight += weight;
    node->samples++;
}

/* These three give NULL or -1 past the end. */
long *frostlua_tally_node(long number)
{
    return number < tally->node_count ? (long *)&tally->nodes[number] : NULL;
}

char *frostlua_tally_name(long number)
{
    return number < tally->function_count ? tally->functions[number].name : NULL;
}

long frostlua_tally_first_line(long number)
{
    return number < tally->function_count ? tally->functions[number].first_line : NONE;
}
