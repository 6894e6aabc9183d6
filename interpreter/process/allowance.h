#ifndef FROSTLUA_ALLOWANCE_H
#define FROSTLUA_ALLOWANCE_H

#include <stddef.h>

/* A host's allocator, and what it has granted. */
struct allowance {
    void *(*allocator)(void *context, void *block, size_t old_size, size_t new_size);
    void *context;
    /* Of the heap when charging began. `granted` is 0 until then. */
    long uncharged, granted;
    struct token *last;
    /* What is to be charged, while another allowance is in force. */
    long used;
};

extern struct allowance frostlua_allowance __attribute__((visibility("hidden")));

#endif
