/* Opens and closes states, and enforces the rules for threads and allocators: one thread owns
 * frostlua for as long as any state is open, and the collector owns all memory. */
#define _GNU_SOURCE 1
#include <pthread.h>
#include <stdlib.h>

#include "frostlua_shim.h"

/* For a thread whose stack the C library cannot describe. */
#define ASSUMED_STACK_BYTES (256 << 10)

void rpython_startup_code(void);

__thread volatile enum place frostlua_place;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static long open_states;
static int started;

void frostlua_refuse(const char *function)
{
    fprintf(stderr, "frostlua: %s was called %s\n", function,
            frostlua_place == OUTSIDE ? "from a thread that does not own the open states"
                                      : "from a signal handler");
    abort();
}

/* The `frostlua` command has started RPython by itself, and has a state open for good. */
void frostlua_adopt_program(void)
{
    if (!started) {
        started = 1;
        open_states = 1;
    }
}

static void use_stack_of_this_thread(void)
{
    char *top = __builtin_frame_address(0);
    size_t size = ASSUMED_STACK_BYTES;
    pthread_attr_t attributes;
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        void *bottom;
        if (pthread_attr_getstack(&attributes, &bottom, &size) == 0)
            top = (char *)bottom + size;
        pthread_attr_destroy(&attributes);
    }
    frostlua_use_stack(NULL, (lua_Integer)top, size);
}

static int claim(void)
{
    static __thread long last_turn;
    static long turn;
    int granted = 1;
    pthread_mutex_lock(&lock);
    if (open_states == 0) {
        if (!started)
            rpython_startup_code();
        frostlua_place = IN_C;
        /* Finding the main thread's stack is slow, so it is done only when the owner changes. */
        if (!started || last_turn != turn) {
            last_turn = ++turn;
            use_stack_of_this_thread();
        }
        if (!started)
            frostlua_start(NULL);
        started = 1;
    } else {
        granted = frostlua_place != OUTSIDE;
    }
    open_states += granted;
    pthread_mutex_unlock(&lock);
    return granted;
}

static void release(void)
{
    pthread_mutex_lock(&lock);
    if (--open_states == 0)
        frostlua_place = OUTSIDE;
    pthread_mutex_unlock(&lock);
}

static void *allocate(void *context, void *block, size_t old_size, size_t new_size)
{
    if (new_size > 0)
        return realloc(block, new_size);
    free(block);
    return NULL;
}

lua_Alloc lua_getallocf(lua_State *L, void **context)
{
    if (context != NULL)
        *context = NULL;
    return allocate;
}

void lua_setallocf(lua_State *L, lua_Alloc allocator, void *context)
{
    if (allocator != allocate)
        luaL_error(L, "frostlua cannot use a custom allocator");
}

lua_State *lua_newstate(lua_Alloc allocator, void *context)
{
    if (allocator != allocate) {
        fputs("frostlua: cannot use a custom allocator; call luaL_newstate\n", stderr);
        return NULL;
    }
    if (!claim()) {
        fputs("frostlua: cannot make a state while another thread has one open\n", stderr);
        return NULL;
    }
    lua_State *L = frostlua_new_state(NULL);
    if (L == NULL)
        release();
    return L;
}

static int report_panic(lua_State *L)
{
    const char *message = lua_tostring(L, -1);
    fprintf(stderr, "PANIC: unprotected error in call to Lua API (%s)\n",
            message != NULL ? message : "(null)");
    return 0;
}

lua_State *luaL_newstate(void)
{
    lua_State *L = lua_newstate(allocate, NULL);
    if (L != NULL)
        lua_atpanic(L, report_panic);
    return L;
}

void lua_close(lua_State *L)
{
    if (frostlua_place != IN_C)
        frostlua_refuse(__func__);
    frostlua_close_state(L);
    release();
}
