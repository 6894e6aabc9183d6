/* Calls and callbacks that need more than RPython has: libffi, and the host's stack.
 *
 * libffi is loaded when it is first needed, so that no other program pays for it. */
#include <dlfcn.h>
#include <errno.h>
#include <ffi.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "foreign_calls.h"
#include "host_calls.h"

/* Of `enum ending` in the C API's shim. `entering.py` knows the rest. */
#define RAISED_ERROR 1

/* `signatures.py` has the same number. */
#define SLOT_ALIGNMENT 16

static struct {
    __typeof__(&ffi_prep_cif) prep_cif;
    __typeof__(&ffi_call) call;
    __typeof__(&ffi_closure_alloc) closure_alloc;
    __typeof__(&ffi_prep_closure_loc) prep_closure_loc;
} libffi;

static callback_handler *run_callback;

long frostlua_ffi_start(long attention, long handler)
{
    run_callback = (callback_handler *)handler;
    return frostlua_join_machine(attention);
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

static long call_foreign(long (*run)(void *), void *call, size_t size)
{
    long result = 0, ending = frostlua_call_foreign(run, call, size, &result);
    if (ending > RAISED_ERROR)
        run_callback(-ending, 0, 0, 0);
    return result;
}

struct registers { long function, words[12]; double reals[8]; };

#define CALL_IN_REGISTERS(type, call)                                                       \
    const long *w = ((struct registers *)call)->words;                                      \
    const double *x = ((struct registers *)call)->reals;                                    \
    type result = ((type(*)(long, ...))((struct registers *)call)->function)(               \
        w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7], w[8], w[9], w[10], w[11],           \
        x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7])
#define REGISTERS                                                                           \
    &(struct registers){function, {a, b, c, d, e, f, g, h, i, j, k, l},                     \
                        {x0, x1, x2, x3, x4, x5, x6, x7}}

union bits { long word; double real; };

static long run_for_word(void *call)
{
    CALL_IN_REGISTERS(long, call);
    return result;
}

static long run_for_real(void *call)
{
    CALL_IN_REGISTERS(double, call);
    return (union bits){.real = result}.word;
}

long frostlua_ffi_call_for_word(FROSTLUA_REGISTERS, long function)
{
    return call_foreign(run_for_word, REGISTERS, sizeof(struct registers));
}

double frostlua_ffi_call_for_real(FROSTLUA_REGISTERS, long function)
{
    return (union bits){call_foreign(run_for_real, REGISTERS, sizeof(struct registers))}.real;
}

static void *library_of(void *function)
{
    Dl_info place;
    return dladdr(function, &place) ? place.dli_fbase : NULL;
}

long frostlua_ffi_is_in_c_library(long function)
{
    void *library = library_of((void *)function);
    return library != NULL && (library == library_of(labs) || library == library_of(fmod));
}

/* Each is the first half of an aggregate, and shares a slot with the argument after it. */
static ffi_type leading_word = {8, 8, FFI_TYPE_UINT64}, leading_real = {8, 8, FFI_TYPE_DOUBLE};

static size_t slot_size(const ffi_type *type)
{
    return (type->size + SLOT_ALIGNMENT - 1) & -SLOT_ALIGNMENT;
}

/* It runs in another image, so it brings all that it needs. */
struct libffi_call {
    __typeof__(&ffi_call) call;
    ffi_cif *cif;
    void (*function)(void);
    char *buffer;
    const ffi_type *leading_word, *leading_real;
};

static long run_through_libffi(void *argument)
{
    struct libffi_call *call = argument;
    ffi_cif *cif = call->cif;
    void *arguments[cif->nargs + 1];
    char *place = call->buffer + slot_size(cif->rtype);
    for (unsigned i = 0; i < cif->nargs; i++) {
        ffi_type *type = cif->arg_types[i];
        arguments[i] = place;
        if (type == call->leading_word || type == call->leading_real)
            arguments[++i] = place + type->size;
        place += slot_size(type);
    }
    call->call(cif, call->function, call->buffer, arguments);
    return 0;
}

void frostlua_ffi_call(long signature, long function, long buffer)
{
    struct libffi_call call = {libffi.call, (ffi_cif *)signature, (void (*)(void))function,
                               (char *)buffer, &leading_word, &leading_real};
    call_foreign(run_through_libffi, &call, sizeof call);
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

struct closure {
    /* The header may be that of an older library, whose closures are smaller. */
    ffi_closure of_libffi[2];
    void *machine;
    callback_handler *handler;
    long number;
};

static void enter(ffi_cif *cif, void *result, void **arguments, void *context)
{
    struct closure *closure = context;
    frostlua_call_back(closure->machine, closure->handler, closure->number, (long)result,
                       (long)arguments);
}

long frostlua_ffi_new_closure(long signature, long number)
{
    void *code;
    int former_errno = errno;
    struct closure *closure = libffi.closure_alloc(sizeof *closure, &code);
    errno = former_errno;
    if (closure == NULL)
        return 0;
    closure->machine = (void *)frostlua_this_machine();
    closure->handler = run_callback;
    closure->number = number;
    return libffi.prep_closure_loc(closure->of_libffi, (ffi_cif *)signature,
                                   frostlua_in_first_image(enter), closure, code) == FFI_OK
               ? (long)code : 0;
}

long frostlua_ffi_fail_callback(void)
{
    return frostlua_fail_callback();
}

long frostlua_ffi_brief_caller(long word_count)
{
    return frostlua_brief_caller(word_count);
}

long frostlua_ffi_machine(void)
{
    return frostlua_this_machine();
}
