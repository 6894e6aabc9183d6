/* Reads the VM's objects from a signal handler. The VM may be halfway through making one, so a
 * pointer can be anything, and the kernel is asked about each page before it is touched. */
#define _GNU_SOURCE 1
#include <errno.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "profiling.h"

#define PAGE_BYTES 4096
#define KNOWN_PAGES 64
#define WORD ((long)sizeof(size_t))
/* After the collector's header, an array has its length, and a string its hash and length. */
#define ARRAY_LENGTH WORD
#define ARRAY_ITEMS (2 * WORD)
#define STRING_LENGTH (2 * WORD)
#define STRING_CHARACTERS (3 * WORD)

struct layout frostlua_layout;
static size_t readable_pages[KNOWN_PAGES];

void frostlua_set_layout(void *layout)
{
    frostlua_layout = *(struct layout *)layout;
}

void frostlua_forget_pages(void)
{
    memset(readable_pages, 0, sizeof readable_pages);
}

/* The call reads the signal set before it refuses the first argument, and changes nothing. */
static int is_readable(size_t address)
{
    size_t page = address / PAGE_BYTES;
    if (page == 0)
        return 0;
    if (readable_pages[page % KNOWN_PAGES] == page)
        return 1;
    if (syscall(SYS_rt_sigprocmask, -1, address, NULL, WORD) == 0 || errno != EINVAL)
        return 0;
    readable_pages[page % KNOWN_PAGES] = page;
    return 1;
}

size_t frostlua_word_at(size_t address)
{
    return address % WORD == 0 && is_readable(address) ? *(volatile size_t *)address : 0;
}

size_t frostlua_item_of(size_t array, long index)
{
    if ((size_t)index >= frostlua_word_at(array + ARRAY_LENGTH))
        return 0;
    return frostlua_word_at(array + ARRAY_ITEMS + index * WORD);
}

int frostlua_describe_code(size_t code, struct function *function)
{
    size_t prototype = frostlua_word_at(code + frostlua_layout.prototype);
    size_t source = frostlua_word_at(prototype + frostlua_layout.source);
    size_t name = frostlua_word_at(source + frostlua_layout.short_name);
    size_t length = frostlua_word_at(name + STRING_LENGTH);
    if (name == 0 || length >= MAX_NAME)
        return 0;
    memset(function, 0, sizeof *function);
    function->first_line = frostlua_word_at(prototype + frostlua_layout.first_line);
    for (size_t done = 0; done < length; done += WORD) {
        size_t word = frostlua_word_at(name + STRING_CHARACTERS + done);
        memcpy(function->name + done, &word, length - done < WORD ? length - done : WORD);
    }
    return 1;
}

long frostlua_line_of(struct place place)
{
    size_t prototype = frostlua_word_at(place.code + frostlua_layout.prototype);
    return frostlua_item_of(frostlua_word_at(prototype + frostlua_layout.lines), place.pc);
}
