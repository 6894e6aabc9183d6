/* Opens and closes states, and gives each a machine.
 *
 * A state normally has one to itself, so it needs no lock, and runs beside any other. Past a
 * number of states for each thread, or where memory is short, states share a machine and its lock.
 * One with an allocator never does. The machine of a closed state waits for the next.
 *
 * A state over the sealed data of another lives in the machine of that, and has an allowance of its
 * own there. */
#define _GNU_SOURCE 1
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "frostlua_shim.h"

#define DEFAULT_OWN_MACHINES 64
/* The address space that must be free for one more machine, and for one that could be avoided. */
#define NEEDED_ROOM (32L << 20)
#define AMPLE_ROOM (1L << 30)
/* How long `fork` waits for other threads to leave the shared machines. */
#define FORK_SECONDS 1
/* In a header, it tells the collector to leave the object alone. */
#define PREBUILT (1L << 33)

__attribute__((visibility("default")))
const char lua_ident[] = "$frostlua: " LUA_RELEASE " " FROSTLUA_VERSION " $";

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct machine *_Atomic machines;

static void take_lock(void)
{
    pthread_mutex_lock(&lock);
}

static void release_lock(void)
{
    pthread_mutex_unlock(&lock);
}

static void before_fork(void)
{
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += FORK_SECONDS;
    for (struct machine *machine = machines; machine != NULL; machine = machine->next)
        frostlua_pause_for_fork(machine, &deadline);
    take_lock();
}

static void after_fork_in_parent(void)
{
    for (struct machine *machine = machines; machine != NULL; machine = machine->next)
        frostlua_go_on_after_fork(machine);
    release_lock();
}

static void after_fork_in_child(void)
{
    for (struct machine *machine = machines; machine != NULL; machine = machine->next)
        if (!frostlua_go_on_after_fork(machine))
            machine->is_common = 0;
    release_lock();
}

void start_machine(long, long, long, long, struct machine *, void (*)(void)) ENTERS;

static struct machine *new_machine(void)
{
    if (frostlua_address_space_left() < NEEDED_ROOM)
        return NULL;
    struct machine *machine = machines == NULL ? &frostlua_machine : frostlua_load_copy();
    if (machine == NULL) {
        fputs("frostlua: cannot load libfrostlua.so again for another state\n", stderr);
        return NULL;
    }
    if (!machine->open_stack())
        return NULL;
    if (machines == NULL)
        pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
    machine->distance_to_first_image = (char *)&frostlua_machine - (char *)machine;
    start_machine(0, 0, 0, 0, machine, machine->start);
    machine->next = machines;
    return machines = machine;
}

static long most_own_machines(void)
{
    const char *setting = getenv("FROSTLUA_MACHINES");
    return setting != NULL ? atol(setting) : DEFAULT_OWN_MACHINES;
}

static struct machine *choose_machine(lua_Alloc allocator, void *context)
{
    struct machine *idle = NULL, *shared = NULL;
    long own = 0;
    for (struct machine *machine = machines; machine != NULL; machine = machine->next) {
        if (machine->open_states == 0)
            idle = machine;
        else if (machine->is_common)
            shared = machine;
        else
            own += pthread_equal(machine->creator, pthread_self()) != 0;
    }
    int shares = allocator == frostlua_allocate &&
                 (own >= most_own_machines() ||
                  (idle == NULL && machines != NULL &&
                   frostlua_address_space_left() < AMPLE_ROOM));
    struct machine *machine = shares && shared != NULL ? shared : idle;
    if (machine == NULL && (machine = new_machine()) == NULL)
        return NULL;
    if (machine->open_states++ == 0) {
        machine->is_common = shares;
        frostlua_set_sharing(machine, shares);
        machine->creator = pthread_self();
        machine->allowance->allocator = allocator;
        machine->allowance->context = context;
    }
    return machine;
}

/* One that is still running, as during `os.exit`, is never used again. */
static void release(struct machine *machine)
{
    take_lock();
    if (machine->open_states > 1) {
        machine->open_states--;
    } else if (!has_callouts(machine) && machine->stack.evicted == NULL) {
        frostlua_clear_stack(machine);
        machine->shrink_stack();
        machine->open_states--;
    }
    release_lock();
}

/* The library that it asks must be of the same build, since the two share `struct machine`. */
static lua_State *new_state_for_command(lua_Alloc allocator, void *context)
{
    void *library = frostlua_open_library_of_command();
    const char *identity = library == NULL ? NULL : dlsym(library, "lua_ident");
    if (identity == NULL || strcmp(identity, lua_ident) != 0) {
        fputs("frostlua: a further state needs the libfrostlua.so of this version\n", stderr);
        return NULL;
    }
    if (allocator == frostlua_allocate)
        return ((__typeof__(&luaL_newstate))dlsym(library, "luaL_newstate"))();
    return ((__typeof__(&lua_newstate))dlsym(library, "lua_newstate"))(allocator, context);
}

static lua_State *charged(lua_State *L, lua_Alloc allocator)
{
    if (allocator == frostlua_allocate || frostlua_charge_allocator(L))
        return L;
    lua_close(L);
    return NULL;
}

lua_State *lua_newstate(lua_Alloc allocator, void *context)
{
    if (frostlua_machine.is_command)
        return frostlua_in_mode_of_command(new_state_for_command(allocator, context));
    frostlua_find_unwinder();
    take_lock();
    struct machine *machine = choose_machine(allocator, context);
    release_lock();
    if (machine == NULL)
        return NULL;
    lua_State *L = frostlua_new_state(&(lua_State){PREBUILT, .machine = machine});
    if (L != NULL)
        return charged(L, allocator);
    release(machine);
    return NULL;
}

static lua_State *new_sharing_state(lua_State *data_state, lua_Alloc allocator, void *context)
{
    struct machine *machine = data_state->machine;
    if (machine->is_command && !pthread_equal(machine->creator, pthread_self())) {
        fputs(ONLY_ITS_THREAD, stderr);
        return NULL;
    }
    struct allowance *account = malloc(sizeof *account);
    if (account == NULL)
        return NULL;
    *account = (struct allowance){allocator, context};
    frostlua_begin_sharing_data(machine);
    lua_State *L = frostlua_new_sharing_state(data_state, account);
    if (L == NULL) {
        free(account);
        return NULL;
    }
    machine->open_states++;
    return charged(L, allocator);
}

static int report_panic(lua_State *L)
{
    const char *message = lua_tostring(L, -1);
    fprintf(stderr, "PANIC: unprotected error in call to Lua API (%s)\n",
            message != NULL ? message : "(null)");
    return 0;
}

static lua_State *new_state(struct luae_Options options)
{
    lua_Alloc allocator = options.allocf != NULL ? options.allocf : frostlua_allocate;
    lua_State *L = options.datastate == NULL
                       ? lua_newstate(allocator, options.allocud)
                       : new_sharing_state(options.datastate, allocator, options.allocud);
    if (L != NULL)
        lua_atpanic(L, report_panic);
    return L;
}

lua_State *luaL_newstate(void)
{
    return new_state((struct luae_Options){0});
}

lua_State *luaE_createstate(const struct luae_Options *options)
{
    return options != NULL ? new_state(*options) : luaL_newstate();
}

void luaE_setdataroot(lua_State *L, int index)
{
    frostlua_set_data_root(L, index);
    frostlua_begin_sharing_data(L->machine);
}

/* NULL if it has that of its machine. */
static struct allowance *account_of(lua_State *L)
{
    return L->machine->is_shared ? frostlua_account_of(L) : NULL;
}

static struct allowance *allowance_of(lua_State *L)
{
    struct allowance *account = account_of(L);
    return account != NULL ? account : L->machine->allowance;
}

void lua_close(lua_State *L)
{
    struct machine *machine = L->machine;
    struct allowance *account = account_of(L);
    frostlua_close_state(L);
    free(account);
    release(machine);
}

void *frostlua_allocate(void *context, void *block, size_t old_size, size_t new_size)
{
    if (new_size > 0)
        return realloc(block, new_size);
    free(block);
    return NULL;
}

lua_Alloc lua_getallocf(lua_State *L, void **context)
{
    struct allowance *allowance = allowance_of(L);
    if (context != NULL)
        *context = allowance->context;
    return allowance->allocator;
}

void lua_setallocf(lua_State *L, lua_Alloc allocator, void *context)
{
    struct allowance *allowance = allowance_of(L);
    if (allocator == allowance->allocator && context == allowance->context)
        return;
    if (L->machine->is_common && allowance == L->machine->allowance)
        luaL_error(L, "a state that shares its machine cannot have an allocator");
    /* Charging begins with the old one, which cannot refuse the first block. */
    frostlua_charge_allocator(L);
    allowance->allocator = allocator;
    allowance->context = context;
}
