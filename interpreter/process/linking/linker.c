/* The C half of `linker.py`. */
#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdio.h>

/* `capi/c/` defines these to run on the host's stack. An untranslated run has only one stack. */
#define STAND_IN __attribute__((weak, visibility("hidden")))

STAND_IN long frostlua_join_machine(long attention) { return 0; }
STAND_IN void *frostlua_open_library(const char *path, int mode) { return dlopen(path, mode); }
STAND_IN void frostlua_close_library(void *library) { dlclose(library); }
STAND_IN void *frostlua_find_symbol(void *library, const char *name)
{
    return dlsym(library, name);
}

/* dlerror's own text lasts only until anyone looks up a symbol. It may hold two paths. */
static char failure[2 * FILENAME_MAX];

static long noting_failure(void *result)
{
    if (result == NULL) {
        const char *message = dlerror();
        snprintf(failure, sizeof failure, "%s", message != NULL ? message : "the symbol is null");
    }
    return (long)result;
}

long frostlua_linker_open(long attention, const char *path, long mode)
{
    frostlua_join_machine(attention);
    return noting_failure(frostlua_open_library(path, mode));
}

/* The FFI looks a function up at its first call, between a failure and `ffi.errno`. */
long frostlua_linker_find(long library, const char *name)
{
    int former_errno = errno;
    long address = noting_failure(frostlua_find_symbol((void *)library, name));
    errno = former_errno;
    return address;
}

void frostlua_linker_close(long library)
{
    frostlua_close_library((void *)library);
}

char *frostlua_linker_failure(void)
{
    return failure;
}

long frostlua_linker_size_at(long address)
{
    Dl_info found;
    ElfW(Sym) *symbol = NULL;
    int is_known = dladdr1((void *)address, &found, (void **)&symbol, RTLD_DL_SYMENT) && symbol;
    return is_known && (long)found.dli_saddr == address ? symbol->st_size : 0;
}
