/* What the system lets frostlua have: executable memory, and some memory when all else is gone.
 *
 * The collector aborts if it gets no memory, and C modules can take all that a limit allows. So
 * some address space is kept back, and given up when one of RPython's requests fails. The linker
 * sends those requests here. */
#define _GNU_SOURCE 1
#include <errno.h>
#include <malloc.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/types.h>
#include <unistd.h>

#include "c_stack.h"

#define MEGABYTE ((size_t)1 << 20)
#define MIN_RESERVE (8 * MEGABYTE)
#define MAX_RESERVE (64 * MEGABYTE)
#define HUGE_PAGE (2 * MEGABYTE)
#define LARGE_BLOCK (6 * MEGABYTE)

static char *reserve;
static size_t reserve_bytes;

void *__real_malloc(size_t), *__real_calloc(size_t, size_t), *__real_realloc(void *, size_t);
void *__real_mmap64(void *, size_t, int, int, int, off64_t);

static void *map(size_t size, int access)
{
    return __real_mmap64(NULL, size, access, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
}

long frostlua_may_execute_memory(void)
{
    int former_errno = errno;
    void *page = map(1, PROT_READ | PROT_WRITE | PROT_EXEC);
    int may = page == MAP_FAILED ? errno == ENOMEM : munmap(page, 1) == 0;
    errno = former_errno;
    return may;
}

/* It must be writable to count as data, and under `mlockall` that alone would fill it. */
static char *map_unused(size_t size)
{
    char *block = map(size, PROT_NONE);
    if (block == MAP_FAILED)
        return NULL;
    munlock(block, size);
    if (mprotect(block, size, PROT_READ | PROT_WRITE) == 0)
        return block;
    munmap(block, size);
    return NULL;
}

/* For a heap of that size, which is 0 while the process has no limit. */
void frostlua_reserve_memory(long heap_bytes)
{
    size_t wanted = MIN_RESERVE + (heap_bytes / 8 & -MIN_RESERVE);
    wanted = wanted < MAX_RESERVE ? wanted : MAX_RESERVE;
    int former_errno = errno;
    char *larger = wanted > reserve_bytes ? map_unused(wanted) : NULL;
    if (larger != NULL) {
        if (reserve_bytes > 0)
            munmap(reserve, reserve_bytes);
        reserve = larger;
        reserve_bytes = wanted;
    }
    errno = former_errno;
}

/* The system may decline, in the middle of a program that has yet to read `ffi.errno`. */
static void advise(uintptr_t start, size_t size, int advice)
{
    int former_errno = errno;
    madvise((void *)start, size, advice);
    errno = former_errno;
}

void frostlua_return_pages(long start, long size)
{
    if (size % getpagesize() == 0)
        advise(start, size, MADV_DONTNEED);
}

void frostlua_trim_malloc(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

/* `malloc` asks the system for up to a megabyte more than it was asked for. */
static int give_up(size_t size)
{
    size_t piece = (size & -MEGABYTE) + 2 * MEGABYTE;
    if (size == 0 || size > reserve_bytes || piece > reserve_bytes)
        return 0;
    reserve_bytes -= piece;
    return munmap(reserve + reserve_bytes, piece) == 0;
}

static void ask_for_huge_pages(void *block, size_t size)
{
    uintptr_t start = ((uintptr_t)block + HUGE_PAGE - 1) & -HUGE_PAGE;
    advise(start, (((uintptr_t)block + size) & -HUGE_PAGE) - start, MADV_HUGEPAGE);
}

/* For `free`, or 0. */
long frostlua_allocate_nursery(long size, long has_huge_pages)
{
    int former_errno = errno;
    void *block = has_huge_pages ? memalign(HUGE_PAGE, size) : __real_malloc(size);
    if (block != NULL && has_huge_pages)
        ask_for_huge_pages(block, size);
    errno = former_errno;
    return (long)block;
}

/* `free` would often keep its pages. */
void frostlua_free_nursery(long block, long size)
{
    uintptr_t page = getpagesize(), start = (block + page - 1) & -page;
    advise(start, ((block + size) & -page) - start, MADV_DONTNEED);
    free((void *)block);
}

/* A large array is soon filled, and a fault for each small page would take as long as that. */
static void *in_huge_pages(void *block, size_t size)
{
    if (block != NULL && size >= LARGE_BLOCK)
        ask_for_huge_pages(block, size);
    return block;
}

void *__wrap_malloc(size_t size)
{
    void *block = __real_malloc(size);
    return in_huge_pages(block == NULL && give_up(size) ? __real_malloc(size) : block, size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    void *block = __real_calloc(count, size);
    if (block == NULL && give_up(count * size))
        block = __real_calloc(count, size);
    return in_huge_pages(block, count * size);
}

void *__wrap_realloc(void *old, size_t size)
{
    void *block = __real_realloc(old, size);
    return block == NULL && give_up(size) ? __real_realloc(old, size) : block;
}

void *__wrap_mmap64(void *place, size_t size, int access, int options, int file, off64_t offset)
{
    void *block = __real_mmap64(place, size, access, options, file, offset);
    if (block == MAP_FAILED && give_up(size))
        block = __real_mmap64(place, size, access, options, file, offset);
    if (block != MAP_FAILED && access & PROT_EXEC)
        frostlua_note_machine_code(block, size);
    return block;
}
