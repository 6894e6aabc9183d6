/* What frostlua adds to the API, and its rules for hosts. */
#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#include <lextlib.h>

#include "scenarios.h"

static int write_to(lua_State *L)
{
    int way = lua_tointeger(L, 2);
    lua_pushliteral(L, "key");
    lua_newtable(L);
    switch (way) {
    case 1: lua_settable(L, 1); break;
    case 2: lua_setfield(L, 1, "key"); break;
    case 3: lua_setfield(L, 1, "absent"); break;
    case 4: lua_rawset(L, 1); break;
    case 5: lua_rawseti(L, 1, 1); break;
    case 6: lua_rawseti(L, 1, 2); break;
    case 7: lua_setmetatable(L, 1); break;
    case 8: luaL_ref(L, 1); break;
    }
    return 0;
}

static int make_immutable(lua_State *L)
{
    luaE_immutable(L, -1);
    return lua_gettop(L);
}

static int seal(lua_State *L)
{
    luaE_seal(L, 1);
    return lua_gettop(L);
}

SCENARIO(levels)
{
    lua_register(L, "write", write_to);
    lua_register(L, "immutable", make_immutable);
    lua_register(L, "seal", seal);
    run(L, "for _, protect in ipairs{table.freeze, immutable, seal, table.snapshot} do "
           "  local t, messages = protect{'item', key = 'value'}, {}"
           "  for way = 1, 8 do messages[select(2, pcall(write, t, way))] = true end "
           "  assert(t[1] == 'item' and t.key == 'value' and #t == 1 and not getmetatable(t))"
           "  for message in pairs(messages) do print(message) end "
           "end "
           "local meta = {__newindex = function() print('__newindex') end}"
           "print(pcall(write, table.freeze(setmetatable({}, meta)), 3))"
           "print(pcall(write, immutable(setmetatable({}, meta)), 3))"
           "local t = {{}, coroutine.create(function() end)}"
           "print(pcall(immutable, t)) print(table.isfrozen(t[1]), immutable(1, 2))"
           "print(pcall(seal, {io.stdout})) print(ujit.usesfenv(seal))");
}

static int misuse(lua_State *L)
{
    switch (lua_tointeger(L, 1)) {
    case 1: lua_pop(L, 2); break;
    case 2: lua_remove(L, 5); break;
    case 3: lua_rawgeti(L, 1, 1); break;
    case 4: lua_call(L, 3, 0); break;
    case 5: return 9;
    case 6: lua_xmove(L, lua_touserdata(L, lua_upvalueindex(1)), 1); break;
    }
    return 0;
}

SCENARIO(mistakes)
{
    lua_State *other = luaL_newstate();
    lua_pushlightuserdata(L, other);
    lua_pushcclosure(L, misuse, 1);
    lua_setglobal(L, "misuse");
    run(L, "for kind = 1, 6 do print(select(2, pcall(misuse, kind))) end");
    lua_close(other);
}

static int ask_other(lua_State *L)
{
    lua_State *other = lua_touserdata(L, lua_upvalueindex(1));
    lua_getglobal(other, "work");
    lua_pushinteger(other, 10);
    lua_pcall(other, 1, 1, 0);
    lua_pushnumber(L, lua_tonumber(other, -1));
    lua_pop(other, 1);
    return 1;
}

SCENARIO(independent_states)
{
    lua_State *states[] = {L, open_state(), open_state()};
    for (int i = 0; i < 3; i++) {
        char name[16];
        const char *source = "factor = ... string.mark = factor "
            "function work(n) local s = 0 for i = 1, n do s = s + factor * ('').mark end return s end";
        sprintf(name, "=state%d", i);
        luaL_loadbuffer(states[i], source, strlen(source), name);
        lua_pushinteger(states[i], i + 1);
        lua_call(states[i], 1, 0);
    }
    for (int i = 0; i < 3; i++)
        run(states[i], "print(work(1e5), require'jit'.stats().loops)");
    lua_close(states[1]);
    lua_pushlightuserdata(L, states[2]);
    lua_pushcclosure(L, ask_other, 1);
    lua_setglobal(L, "ask");
    run(L, "local s = 0 for i = 1, 1e4 do s = s + ask() + work(1) end print(s)");
    lua_close(states[2]);
}

static long peak_megabytes(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss >> 10;
}

static void print_growth(lua_State *L, void (*work)(lua_State *L), int warm_up, int rounds)
{
    for (int i = 0; i < warm_up; i++)
        work(L);
    long before = peak_megabytes();
    for (int i = 0; i < rounds; i++)
        work(L);
    printf("%ld\n", peak_megabytes() - before);
}

static void use_and_close_a_state(lua_State *unused)
{
    lua_State *L = open_state();
    run(L, "local data = {} for i = 1, 40 do data[i] = {('x'):rep(1e5) .. i} end "
           "kept = ujit.immutable(data) local sum = 0 for i = 1, 1e4 do sum = sum + #kept[1][1] end");
    lua_close(L);
}

SCENARIO(memory_of_closed_states)
{
    print_growth(L, use_and_close_a_state, 30, 100);
}

static int make_garbage(lua_State *L)
{
    luaL_checkstring(L, 1);
    lua_pushlightuserdata(L, (void *)lua_topointer(L, 2));
    lua_pushinteger(lua_newthread(L), 1);
    lua_newuserdata(L, 100);
    luaL_newmetatable(L, "garbage");
    lua_setmetatable(L, -2);
    lua_pushfstring(L, "%d", lua_gettop(L));
    return 4;
}

static void call_there_and_back(lua_State *L)
{
    lua_getglobal(L, "step");
    lua_pushfstring(L, "argument %d", rand());
    lua_pcall(L, 1, 1, 0);
    lua_tostring(L, -1);
    lua_pop(L, 1);
}

SCENARIO(memory_of_calls)
{
    lua_register(L, "garbage", make_garbage);
    run(L, "function step(text) garbage(text .. '!', {}) if #text % 2 == 0 then garbage() end return text end");
    print_growth(L, call_there_and_back, 100000, 400000);
}

static void in_thread(void *(*body)(void *), void *argument, size_t stack_size)
{
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_size);
    pthread_create(&thread, &attributes, body, argument);
    pthread_join(thread, NULL);
}

static int recurse_through_c(lua_State *L)
{
    luaL_Buffer large_frame;
    luaL_buffinit(L, &large_frame);
    lua_pushcfunction(L, recurse_through_c);
    lua_call(L, 0, 0);
    return 0;
}

static void *overflow(void *unused)
{
    lua_State *L = open_state();
    lua_register(L, "through_c", recurse_through_c);
    run(L, "local depth = 0 local function f() depth = depth + 1 return 1 + f() end "
           "for _, endless in ipairs{f, through_c} do "
           "  for i = 1, 3 do assert(select(2, xpcall(endless, debug.traceback)):find('stack overflow')) end "
           "end print(depth)");
    lua_close(L);
    return NULL;
}

static int take_turns(void)
{
    in_thread(overflow, NULL, 256 << 10);
    in_thread(overflow, NULL, 4 << 20);
    in_thread(overflow, NULL, 256 << 10);
    overflow(NULL);
    return 0;
}

static lua_State *watched;

static void stop(lua_State *L, lua_Debug *record)
{
    lua_sethook(L, NULL, 0, 0);
    luaL_error(L, "stopped");
}

static void ask_to_stop(int signal_number)
{
    lua_sethook(watched, stop, LUA_MASKCOUNT, 1);
}

static void *watch(void *unused)
{
    usleep(100000);
    ask_to_stop(0);
    return NULL;
}

static int start_alarm(lua_State *L)
{
    signal(SIGALRM, ask_to_stop);
    return setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 100000}}, NULL);
}

static int start_watchdog(lua_State *L)
{
    pthread_t watchdog;
    pthread_create(&watchdog, NULL, watch, NULL);
    return pthread_detach(watchdog);
}

SCENARIO(asynchronous_hooks)
{
    watched = L;
    lua_register(L, "alarm", start_alarm);
    lua_register(L, "watchdog", start_watchdog);
    run(L, "for _, start in ipairs{alarm, watchdog, alarm} do "
           "  print(pcall(function() start() local n = 0 while true do n = n + 1 end end)) end");
}

SCENARIO(opening_ujit)
{
    lua_State *bare = luaL_newstate();
    lua_pushcfunction(bare, luaopen_ujit);
    lua_call(bare, 0, 1);
    lua_getfield(bare, -1, "immutable");
    print_stack(bare, "opened");
    lua_close(bare);
}

int main(int count, char **words)
{
    static const struct scenario all[] = {
        {"levels", levels}, {"mistakes", mistakes}, {"independent_states", independent_states},
        {"memory_of_closed_states", memory_of_closed_states}, {"memory_of_calls", memory_of_calls},
        {"asynchronous_hooks", asynchronous_hooks}, {"opening_ujit", opening_ujit},
        {NULL, NULL}};
    return strcmp(words[1], "take_turns") == 0 ? take_turns() : run_scenario(all, words[1]);
}
