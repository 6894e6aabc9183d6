/* A data state, two states over it, and one over the root of the second of those. */
#include "sharing.h"

static const char *const DATA =
    "RATE, memo, held = 3, {}, {'kept'} "
    "guard = newproxy(true) getmetatable(guard).__gc = finalized "
    "return {ballast = " BALLAST ", point = {1, 2}, state = @{1, 2}, text = ('ab'):rep(9), "
    "weak = setmetatable({held}, {__mode = 'v'}), "
    "class = {__index = {kind = 'shared'}, __gc = function(self) self.note() end}, "
    "rate = function(n) return RATE * n end, "
    "remembered = function(key) memo[key] = memo[key] or {key} return memo[key] end}";
static const char *const OWN =
    "own = ujit.seal {root.point, ballast = " BALLAST "} copy = table.clone(root.ballast) "
    "notes = setmetatable({[root.point] = {'note'}}, {__mode = 'k'}) kept = root.remembered(1) "
    "watched = setmetatable({root.point, root.rate, {}}, {__mode = 'v'}) state = @{1, 2} "
    "mortal = setmetatable({note = finalized}, root.class)";
static const char *const CHECK =
    "collectgarbage() local sum = 0 "
    "for i = 1, 3000 do sum = sum + root.rate(root.ballast[i][1]) end assert(sum == 13504500) "
    "assert(notes[root.point][1] == 'note' and watched[1] == own[1] and watched[2](1) == 3) "
    "assert(watched[3] == nil and root.weak[1][1] == 'kept' and root.text == ('ab'):rep(9)) "
    "assert(state == root.state and table.snapshot(root.point) == state and state[2] == 2) "
    "assert(root.remembered(1) == kept and kept[1] == 1 and mortal.kind == 'shared') "
    "copy[1] = 'changed' assert(root.ballast[1][1] == 1 and copy[2] == root.ballast[2]) "
    "assert(own.ballast[12000][1] == 12000 and not pcall(rawset, root.point, 1, 0))";

static lua_State *states[4];
static int finalized_in[4];

static int finalized(lua_State *L)
{
    for (int i = 0; i < 4; i++)
        finalized_in[i] += L == states[i];
    return 0;
}

static void open_all(void)
{
    states[0] = fresh();
    lua_register(states[0], "finalized", finalized);
    run(states[0], DATA);
    luaE_setdataroot(states[0], -1);
    for (int i = 1; i < 4; i++) {
        if (i == 3) {
            run(states[2], "return table.clone(root)");
            luaE_setdataroot(states[2], -1);
        }
        states[i] = over(states[i == 3 ? 2 : 0]);
        lua_register(states[i], "finalized", finalized);
        run(states[i], OWN);
    }
    run(states[0], "held = nil");
}

int main(void)
{
    lua_State *watcher = fresh();
    int missed = 0, rounds = 0;
    /* A collection at every allocation leaves time for only three orders. */
    for (int order = 0; order < 24; order += getenv("PYPY_GC_NURSERY") != NULL ? 11 : 1) {
        rounds++;
        open_all();
        for (int left = 4, digits = order; left > 0; digits /= left--) {
            int chosen = -1;
            for (int skipped = digits % left; skipped >= 0; skipped -= states[chosen] != NULL)
                chosen++;
            lua_close(states[chosen]);
            states[chosen] = NULL;
            missed += finalized_in[chosen] != rounds;
            for (int i = 1; i < 4; i++)
                if (states[i] != NULL)
                    run(states[i], CHECK);
        }
    }
    lua_gc(watcher, LUA_GCCOLLECT, 0);
    printf("%d closings did not run their own finalizer\n", missed);
    printf("%s\n", lua_gc(watcher, LUA_GCCOUNT, 0) < 20000 ? "freed" : "leaked");
    lua_close(watcher);
    return 0;
}
