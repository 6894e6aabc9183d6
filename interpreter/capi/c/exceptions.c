/* C++: a Lua error runs the destructors that it passes, and an exception becomes a Lua error.
 *
 * The library is not linked to the unwinder. Where nothing else has loaded it, no frame has a
 * destructor, and an error is a plain jump. */
#define _GNU_SOURCE 1
#include <dlfcn.h>
#include <link.h>

#include "frostlua_shim.h"

#define LUA_ERROR_CLASS 0x46524f53544c5541 /* FROSTLUA */
#define OMITTED 0xff
#define ULEB128 0x01

static struct {
    __typeof__(_Unwind_GetLanguageSpecificData) *table_of;
    __typeof__(_Unwind_GetRegionStart) *start_of;
    __typeof__(_Unwind_GetIP) *position_in;
    __typeof__(_Unwind_ForcedUnwind) *_Atomic unwind;
} unwinder;

void (*_Atomic frostlua_register_frames)(void *table);

/* AddressSanitizer must hear of frames that are left, as it does from `longjmp`. */
__attribute__((weak, visibility("default"))) void __asan_handle_no_return(void);

void frostlua_jump(struct catcher *catcher, enum ending ending)
{
    if (__asan_handle_no_return != NULL)
        __asan_handle_no_return();
    frostlua_end_callout(catcher, ending);
}

static int count_loads(struct dl_phdr_info *object, size_t size, void *count)
{
    *(unsigned long long *)count = object->dlpi_adds;
    return 1;
}

int frostlua_find_unwinder(void)
{
    static _Atomic unsigned long long loads_without_it;
    unsigned long long loads;
    if (unwinder.unwind != NULL)
        return 1;
    dl_iterate_phdr(count_loads, &loads);
    if (loads == loads_without_it)
        return 0;
    void *library = dlopen("libgcc_s.so.1", RTLD_LAZY | RTLD_NOLOAD);
    if (library == NULL) {
        loads_without_it = loads;
        return 0;
    }
    unwinder.table_of = dlsym(library, "_Unwind_GetLanguageSpecificData");
    unwinder.start_of = dlsym(library, "_Unwind_GetRegionStart");
    unwinder.position_in = dlsym(library, "_Unwind_GetIP");
    frostlua_register_frames = dlsym(library, "__register_frame");
    unwinder.unwind = dlsym(library, "_Unwind_ForcedUnwind");
    return 1;
}

static size_t read_number(const unsigned char **cursor)
{
    size_t number = 0;
    for (int shift = 0;; shift += 7) {
        unsigned char byte = *(*cursor)++;
        number |= (size_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return number;
    }
}

/* GCC leaves the calls of a `noexcept` function out of its table, and unwinding one ends the
   process. Code that was written for a Lua that jumps may have such functions. */
static int forbids_exceptions(struct _Unwind_Context *frame)
{
    const unsigned char *cursor = unwinder.table_of(frame);
    if (cursor == NULL || *cursor++ != OMITTED)
        return 0;
    if (*cursor++ != OMITTED)
        read_number(&cursor);
    if (*cursor++ != ULEB128)
        return 0;
    size_t call = unwinder.position_in(frame) - 1 - unwinder.start_of(frame);
    size_t size = read_number(&cursor);
    for (const unsigned char *end = cursor + size; cursor < end;) {
        size_t start = read_number(&cursor), length = read_number(&cursor);
        if (call - start < length)
            return 0;
        read_number(&cursor);
        read_number(&cursor);
    }
    return 1;
}

/* The end of the stack is also what a frame without unwind tables looks like. */
static _Unwind_Reason_Code before_frame(int version, _Unwind_Action actions,
                                        _Unwind_Exception_Class kind,
                                        struct _Unwind_Exception *error,
                                        struct _Unwind_Context *frame, void *catcher)
{
    if (actions & _UA_END_OF_STACK || forbids_exceptions(frame))
        frostlua_jump(catcher, RAISED_ERROR);
    return _URC_NO_REASON;
}

/* `catch (...)` has ended without throwing it on. */
static void on_error_swallowed(_Unwind_Reason_Code reason, struct _Unwind_Exception *error)
{
    frostlua_forget_error(((struct catcher *)error)->L);
}

void frostlua_raise(struct catcher *catcher, lua_State *L)
{
    if (frostlua_find_unwinder()) {
        catcher->L = L->main;
        catcher->error.exception_class = LUA_ERROR_CLASS;
        catcher->error.exception_cleanup = on_error_swallowed;
        if (__asan_handle_no_return != NULL)
            __asan_handle_no_return();
        unwinder.unwind(&catcher->error, before_frame, catcher);
    }
    frostlua_jump(catcher, RAISED_ERROR);
}

/* Through the runtime that threw it, if possible, which counts the exceptions that are in flight. */
static void dispose_of(struct _Unwind_Exception *exception)
{
    Dl_info place;
    void *runtime = dladdr(exception->exception_cleanup, &place)
                        ? dlopen(place.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : NULL;
    void *(*begin_catch)(void *) = runtime == NULL ? NULL : dlsym(runtime, "__cxa_begin_catch");
    if (begin_catch != NULL) {
        begin_catch(exception);
        ((void (*)(void))dlsym(runtime, "__cxa_end_catch"))();
    } else if (exception->exception_cleanup != NULL) {
        exception->exception_cleanup(_URC_FOREIGN_EXCEPTION_CAUGHT, exception);
    }
    if (runtime != NULL)
        dlclose(runtime);
}

#define PERSONALITY_ROUTINE(name)                                                           \
    __attribute__((visibility("hidden")))                                                   \
    _Unwind_Reason_Code name(int version, _Unwind_Action actions, _Unwind_Exception_Class kind, \
                             struct _Unwind_Exception *exception, struct _Unwind_Context *frame)

/* That of a catcher's frame. The end of a thread passes through. */
PERSONALITY_ROUTINE(frostlua_catch)
{
    if (actions & _UA_SEARCH_PHASE)
        return _URC_HANDLER_FOUND;
    if (kind == LUA_ERROR_CLASS)
        frostlua_jump((struct catcher *)exception, RAISED_ERROR);
    if (actions & _UA_FORCE_UNWIND)
        return _URC_CONTINUE_UNWIND;
    /* The host may have linked the unwinder statically, which hides its functions. GCC's and
       LLVM's both note here the stack pointer of the frame that has the handler. */
    struct catcher *catcher = (struct catcher *)exception->private_2;
    dispose_of(exception);
    frostlua_jump(catcher, THREW_EXCEPTION);
}

/* That of a brief callout. An exception must not skip the machine's frames. */
PERSONALITY_ROUTINE(frostlua_catch_nothing)
{
    return actions & _UA_SEARCH_PHASE ? _URC_FATAL_PHASE1_ERROR : _URC_CONTINUE_UNWIND;
}
