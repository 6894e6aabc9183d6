// needs: -rdynamic
/* Whatever Lua calls of the host runs on the caller's stack, and sees `main` above it. */
#include "host.h"
#include <execinfo.h>

static char *top;
static int strays;

static int is_at_home(void)
{
    void *frames[64];
    int count = backtrace(frames, 64), found = 0;
    char **names = backtrace_symbols(frames, count);
    for (int i = 0; i < count; i++)
        found |= strstr(names[i], "(main+") != NULL;
    free(names);
    return found && (size_t)(top - (char *)frames) < 64 << 10;
}

static void check(void) { strays += !is_at_home(); }
static int function(lua_State *L) { check(); return 0; }
static void hook(lua_State *L, lua_Debug *record) { check(); }
static const char *reader(lua_State *L, void *context, size_t *size) { check(); return NULL; }
static void at_exit(void) { check(); printf("%d strays\n", strays); }

static void *allocator(void *context, void *block, size_t old_size, size_t size)
{
    check();
    return size > 0 ? realloc(block, size) : (free(block), NULL);
}

double narrow(int a, double b) { check(); return a + b; }
long wide(long a, long b, long c, long d, long e, long f, long g, long h, long i, long j, long k, long l)
{
    check();
    return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * g + 8 * h + 9 * i + 10 * j + 11 * k + 12 * l;
}
struct pair { long a, b; } by_value(struct pair pair) { check(); return pair; }
void calls_back(void (*callback)(void)) { callback(); }

int main(void)
{
    lua_State *L = NULL;
    top = __builtin_frame_address(0);
    for (int i = 0; i < 2; i++) {
        luaL_openlibs(L = i == 0 ? luaL_newstate() : lua_newstate(allocator, NULL));
        lua_register(L, "f", function);
        lua_load(L, reader, NULL, "");
        run(L, "local ffi, sum = require 'ffi', 0 ffi.cdef [[double narrow(int, double); "
               "  long wide(long, long, long, long, long, long, long, long, long, long, long, long); "
               "  struct pair { long a, b; } by_value(struct pair); void calls_back(void (*)(void));]] "
               "for i = 1, 3000 do f() sum = sum + ffi.C.narrow(i, .5) + "
               "  tonumber(ffi.C.wide(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, i)) end "
               "ffi.C.by_value {1, 2} ffi.C.calls_back(f) print(sum) "
               "local function deep(n) if n == 0 then f() else string.gsub('x', '.', function() deep(n - 1) end) end end "
               "deep(2000)");
        lua_sethook(L, hook, LUA_MASKLINE, 0);
        run(L, "local x");
    }
    atexit(at_exit);
    run(L, "os.exit(0)");
}
