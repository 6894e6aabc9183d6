/* Loads the library once more, as a machine of its own.
 *
 * `dlopen` loads a file only once, and a copy of the file would share no pages. So the segments are
 * mapped here. What the library takes from other libraries is read from the first image. */
#define _GNU_SOURCE 1
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "frostlua_shim.h"

#if defined(__x86_64__)
#define RELATIVE R_X86_64_RELATIVE
#else
#define RELATIVE R_AARCH64_RELATIVE
#endif
#ifndef DT_RELR
#define DT_RELRSZ 35
#define DT_RELR 36
#endif
/* The headers and the build ID. */
#define IDENTIFYING_BYTES 1024
/* Clear of the descriptors that hosts and shells assign by number. */
#define FIRST_DESCRIPTOR 64

extern const Elf64_Ehdr __ehdr_start __attribute__((visibility("hidden")));

static char path[PATH_MAX];
static int descriptor = -1;
/* All that is loaded of the file, for when it can no longer be opened. */
static const char *original = MAP_FAILED;
static size_t original_size;

static const Elf64_Phdr *segments(void)
{
    return (const void *)((size_t)&__ehdr_start + __ehdr_start.e_phoff);
}

static const Elf64_Phdr *last_segment(void)
{
    const Elf64_Phdr *segment = segments() + __ehdr_start.e_phnum - 1;
    while (segment->p_type != PT_LOAD)
        segment--;
    return segment;
}

static void keep_descriptor(int opened)
{
    descriptor = fcntl(opened, F_DUPFD_CLOEXEC, FIRST_DESCRIPTOR);
    if (descriptor < 0)
        descriptor = opened;
    else
        close(opened);
}

/* At once, since the host may change its root, and the file may be replaced. */
__attribute__((constructor)) static void find_library(void)
{
    Dl_info place;
    if (__ehdr_start.e_type != ET_DYN || !dladdr(&__ehdr_start, &place) ||
        realpath(place.dli_fname, path) == NULL)
        return;
    keep_descriptor(open(path, O_RDONLY | O_CLOEXEC));
    original_size = last_segment()->p_offset + last_segment()->p_filesz;
    original = mmap(NULL, original_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
}

static int library_is_open(void)
{
    char start[IDENTIFYING_BYTES];
    const char *loaded = (const char *)&__ehdr_start;
    __asm__("" : "+r"(loaded));  /* The compiler knows only the size of the header. */
    return pread(descriptor, start, sizeof start, 0) == sizeof start &&
           memcmp(start, loaded, sizeof start) == 0;
}

static int file_in_memory(void)
{
    int file = original == MAP_FAILED ? -1 : memfd_create("libfrostlua.so", MFD_CLOEXEC);
    if (file >= 0 && write(file, original, original_size) != (ssize_t)original_size) {
        close(file);
        return -1;
    }
    madvise((void *)original, original_size, MADV_DONTNEED);
    return file;
}

static int adopt(int opened)
{
    keep_descriptor(opened);
    if (library_is_open())
        return 1;
    close(descriptor);
    descriptor = -1;
    return 0;
}

static size_t page_start(size_t offset)
{
    return offset & -(size_t)getpagesize();
}

static int map_segment(char *base, const Elf64_Phdr *segment)
{
    int access = (segment->p_flags & PF_W ? PROT_WRITE : 0) |
                 (segment->p_flags & PF_X ? PROT_EXEC : 0) | PROT_READ;
    size_t start = page_start(segment->p_vaddr), end = segment->p_vaddr + segment->p_filesz;
    if (mmap(base + start, end - start, access, MAP_PRIVATE | MAP_FIXED, descriptor,
             page_start(segment->p_offset)) == MAP_FAILED)
        return 0;
    if (segment->p_memsz > segment->p_filesz)
        memset(base + end, 0, page_start(end + getpagesize() - 1) - end);
    return 1;
}

static size_t dynamic_value(long tag)
{
    for (const Elf64_Dyn *entry = _DYNAMIC; entry->d_tag != DT_NULL; entry++)
        if (entry->d_tag == tag)
            return entry->d_un.d_val;
    return 0;
}

/* Some loaders have made these addresses absolute. */
static const void *dynamic_table(long tag)
{
    size_t value = dynamic_value(tag), first = (size_t)&__ehdr_start;
    return (const void *)(value < first ? first + value : value);
}

static void relocate(char *base, const Elf64_Rela *changes, size_t size)
{
    for (size_t i = 0; i < size / sizeof *changes; i++) {
        size_t *word = (size_t *)(base + changes[i].r_offset);
        if (ELF64_R_TYPE(changes[i].r_info) == RELATIVE)
            *word = (size_t)base + changes[i].r_addend;
        else if (ELF64_R_TYPE(changes[i].r_info) != 0)
            *word = *(const size_t *)((size_t)&__ehdr_start + changes[i].r_offset);
    }
}

/* An even item is an offset, and an odd one has a bit for each of the next 63 words. */
static void relocate_packed(char *base, const size_t *items, size_t size)
{
    size_t *word = NULL;
    for (size_t i = 0; i < size / sizeof *items; i++) {
        if (items[i] % 2 == 0) {
            word = (size_t *)(base + items[i]);
            *word++ += (size_t)base;
            continue;
        }
        for (int bit = 1; bit < 64; bit++, word++)
            if (items[i] >> bit & 1)
                *word += (size_t)base;
    }
}

struct machine *frostlua_load_copy(void)
{
    /* A daemon may have closed every descriptor, and the number may be another file's by now. */
    if (!library_is_open() && !adopt(open(path, O_RDONLY | O_CLOEXEC)) && !adopt(file_in_memory()))
        return NULL;
    size_t size = last_segment()->p_vaddr + last_segment()->p_memsz;
    char *base = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (base == MAP_FAILED)
        return NULL;
    for (int i = 0; i < __ehdr_start.e_phnum; i++) {
        if (segments()[i].p_type == PT_LOAD && !map_segment(base, &segments()[i])) {
            munmap(base, size);
            return NULL;
        }
    }
    relocate(base, dynamic_table(DT_RELA), dynamic_value(DT_RELASZ));
    relocate(base, dynamic_table(DT_JMPREL), dynamic_value(DT_PLTRELSZ));
    relocate_packed(base, dynamic_table(DT_RELR), dynamic_value(DT_RELRSZ));
    struct machine *machine = (void *)(base + ((size_t)&frostlua_machine - (size_t)&__ehdr_start));
    frostlua_describe_to_unwinder(machine, base, size);
    return machine;
}

/* The command is linked at a fixed address, and cannot be copied. Its library is beside it in a
   build, and in `../lib` once installed. */
void *frostlua_open_library_of_command(void)
{
    static const char *const places[] = {"$ORIGIN/libfrostlua.so", "$ORIGIN/../lib/libfrostlua.so",
                                         "libfrostlua.so"};
    void *library = NULL;
    for (size_t i = 0; library == NULL && i < sizeof places / sizeof *places; i++)
        library = dlopen(places[i], RTLD_NOW);
    return library;
}
