/* Calls and callbacks that need more than RPython has: libffi, and a way out of C for an error.
 *
 * libffi is loaded when it is first needed, so that no other program pays for it. */
#include <dlfcn.h>
#include <errno.h>
#include <ffi.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#include "foreign_calls.h"

/* From capi/c/visits.c, which an untranslated run lacks. */
__attribute__((weak)) int frostlua_join_machine(long attention);
__attribute__((weak)) int frostlua_visit(void (*function)(void *), void *argument);

/* `signatures.py` has the same number. */
#define SLOT_ALIGNMENT 16

static struct {
    __typeof__(&ffi_prep_cif) prep_cif;
    __typeof__(&ffi_call) call;
    __typeof__(&ffi_closure_alloc) closure_alloc;
    __typeof__(&ffi_prep_closure_loc) prep_closure_loc;
} libffi;

static long (*run_callback)(long number, long result, long arguments, long may_fail);
/* Of the call that is running, unless Lua has been entered again since. */
static jmp_buf *way_out;

long frostlua_ffi_start(long attention, long handler)
{
    run_callback = (__typeof__(run_callback))handler;
    return frostlua_join_machine != NULL && frostlua_join_machine(attention);
}

/* dlerror's own text lasts only until anyone looks up a symbol. */
static char failure[512];

static long noting_failure(void *result)
{
    if (result == NULL) {
        const char *message = dlerror();
        snprintf(failure, sizeof failure, "%s", message != NULL ? message : "the symbol is null");
    }
    return (long)result;
}

long frostlua_ffi_open(const char *path, long is_global)
{
    return noting_failure(dlopen(path, RTLD_LAZY | (is_global ? RTLD_GLOBAL : RTLD_LOCAL)));
}

long frostlua_ffi_find(long library, const char *name)
{
    int former_errno = errno;
    long address = noting_failure(dlsym((void *)library, name));
    errno = former_errno;
    return address;
}

long frostlua_ffi_failure(void)
{
    return (long)failure;
}

void frostlua_ffi_close(long library)
{
    dlclose((void *)library);
}

long frostlua_ffi_errno(void)
{
    return errno;
}

void frostlua_ffi_set_errno(long code)
{
    errno = code;
}

/* Calls */

#define CATCHING(statement)             \
    jmp_buf here, *outer = way_out;     \
    way_out = &here;                    \
    if (_setjmp(here) == 0)             \
        statement;                      \
    way_out = outer

#define CALL_IN_REGISTERS(type)                                                             \
    volatile type result = 0;                                                               \
    CATCHING(result = ((type(*)(long, ...))function)(                                       \
        a, b, c, d, e, f, g, h, i, j, k, l, x0, x1, x2, x3, x4, x5, x6, x7));               \
    return result

long frostlua_ffi_call_for_word(FROSTLUA_REGISTERS, long function)
{
    CALL_IN_REGISTERS(long);
}

double frostlua_ffi_call_for_real(FROSTLUA_REGISTERS, long function)
{
    CALL_IN_REGISTERS(double);
}

/* Each is the first half of an aggregate, and shares a slot with the argument after it. */
static ffi_type leading_word = {8, 8, FFI_TYPE_UINT64}, leading_real = {8, 8, FFI_TYPE_DOUBLE};

static size_t slot_size(const ffi_type *type)
{
    return (type->size + SLOT_ALIGNMENT - 1) & -SLOT_ALIGNMENT;
}

void frostlua_ffi_call(long signature, long function, long buffer)
{
    ffi_cif *cif = (ffi_cif *)signature;
    void *arguments[cif->nargs + 1];
    char *place = (char *)buffer + slot_size(cif->rtype);
    for (unsigned i = 0; i < cif->nargs; i++) {
        ffi_type *type = cif->arg_types[i];
        arguments[i] = place;
        if (type == &leading_word || type == &leading_real)
            arguments[++i] = place + type->size;
        place += slot_size(type);
    }
    CATCHING(libffi.call(cif, (void (*)(void))function, (void *)buffer, arguments));
}

/* Signatures */

static int load_libffi(void)
{
    if (libffi.call != NULL)
        return 1;
    int former_errno = errno;
    void *library = dlopen("libffi.so.8", RTLD_NOW);
    if (library == NULL && (library = dlopen("libffi.so.7", RTLD_NOW)) == NULL)
        return 0;
    errno = former_errno;
    libffi.prep_cif = dlsym(library, "ffi_prep_cif");
    libffi.closure_alloc = dlsym(library, "ffi_closure_alloc");
    libffi.prep_closure_loc = dlsym(library, "ffi_prep_closure_loc");
    libffi.call = dlsym(library, "ffi_call");
    return 1;
}

static ffi_type nothing = {1, 1, FFI_TYPE_VOID}, byte = {1, 1, FFI_TYPE_UINT8},
                word = {8, 8, FFI_TYPE_UINT64}, single = {4, 4, FFI_TYPE_FLOAT},
                real = {8, 8, FFI_TYPE_DOUBLE};
/* A struct that holds this one is passed in memory, whatever size it claims. */
static ffi_type *only_a_byte[] = {&byte, NULL}, huge = {1024, 1, FFI_TYPE_STRUCT, only_a_byte};

struct arena {
    const char *text;
    ffi_type *types, **lists;
};

static ffi_type *read_type(struct arena *arena);

/* Reads types up to `end`, which it passes. */
static ffi_type **read_list(struct arena *arena, char end, size_t room)
{
    ffi_type **list = arena->lists, **next = list;
    arena->lists += room + 1;
    while (*arena->text != end)
        *next++ = read_type(arena);
    arena->text++;
    return list;
}

static ffi_type *read_type(struct arena *arena)
{
    switch (*arena->text++) {
    case 'v': return &nothing;
    case 'b': return &byte;
    case 'w': return &word;
    case 'f': return &single;
    case 'd': return &real;
    case 'W': return &leading_word;
    case 'D': return &leading_real;
    case 'm': return &huge;
    }
    ffi_type *type = arena->types++;
    char *rest;
    type->type = FFI_TYPE_STRUCT;
    type->size = strtol(arena->text, &rest, 10);
    type->alignment = strtol(rest, &rest, 10);
    arena->text = rest;
    while (*rest != '}')
        rest++;
    type->elements = read_list(arena, '}', rest - arena->text);
    return type;
}

/* `signatures.py` explains the description. A signature is never freed. */
long frostlua_ffi_new_signature(const char *description, long length, long count)
{
    ffi_cif *cif = !load_libffi() ? NULL : calloc(
        1, sizeof *cif + (count + 1) * sizeof(ffi_type) + 2 * (length + 1) * sizeof(ffi_type *));
    if (cif == NULL)
        return 0;
    struct arena arena = {description, (ffi_type *)(cif + 1)};
    arena.lists = (ffi_type **)(arena.types + count + 1);
    ffi_type **types = read_list(&arena, '\0', count + 1);
    if (libffi.prep_cif(cif, FFI_DEFAULT_ABI, count, types[0], types + 1) == FFI_OK)
        return (long)cif;
    free(cif);
    return 0;
}

/* Callbacks */

struct entry {
    long number, result, arguments, may_fail, has_failed;
};

static void run_entry(void *argument)
{
    struct entry *entry = argument;
    entry->has_failed = run_callback(entry->number, entry->result, entry->arguments,
                                     entry->may_fail);
}

static void visit(void *argument)
{
    jmp_buf *outer = way_out;
    way_out = NULL;
    run_entry(argument);
    way_out = outer;
}

static void enter(ffi_cif *cif, void *result, void **arguments, void *number)
{
    struct entry entry = {(long)number, (long)result, (long)arguments};
    /* No jump leads from another stack to the machine's. */
    if (frostlua_visit != NULL && frostlua_visit(visit, &entry))
        return;
    entry.may_fail = way_out != NULL;
    visit(&entry);
    if (entry.has_failed)
        _longjmp(*way_out, 1);
}

long frostlua_ffi_new_closure(long signature, long number)
{
    void *code;
    int former_errno = errno;
    /* The header may be that of an older library, whose closures are smaller. */
    ffi_closure *closure = libffi.closure_alloc(2 * sizeof *closure, &code);
    errno = former_errno;
    if (closure == NULL || libffi.prep_closure_loc(closure, (ffi_cif *)signature, enter,
                                                   (void *)number, code) != FFI_OK)
        return 0;
    return (long)code;
}
