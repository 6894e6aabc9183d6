/* A pointer stays good while an equal string lives that C has never seen, whatever its form. */
#include "host.h"

static const char *pointer;
static char *copy;
static size_t length;

static int keep(lua_State *L)
{
    pointer = luaL_checklstring(L, 1, &length);
    copy = memcpy(realloc(copy, length + 1), pointer, length + 1);
    return 0;
}

static int is_good(lua_State *L)
{
    lua_pushboolean(L, memcmp(pointer, copy, length + 1) == 0);
    lua_pushlstring(L, copy, length);
    lua_pushboolean(L, lua_tostring(L, -1) == pointer);
    lua_remove(L, -2);
    return 2;
}

int main(void)
{
    lua_State *L = fresh();
    lua_register(L, "keep", keep);
    lua_register(L, "is_good", is_good);
    run(L,
        "function twin(s) return s:reverse():reverse() end\n"
        "function check(name, text)\n"
        "  keep(twin(text()))\n"
        "  local size, others = #text(), {}\n"
        "  for round = 1, 3 do\n"
        "    collectgarbage()\n"
        "    for i = 1, math.min(2e6 / size, 2e4) do others[i] = ('?'):rep(size) end\n"
        "  end\n"
        "  print(name, is_good())\n"
        "  anchor = nil\n"
        "end\n"
        "for _, size in ipairs {2, 7, 8, 33, 700, 5000, 300000} do\n"
        "  local function text() return ('a'):rep(size) end\n"
        "  anchor = text() check(size, text)\n"
        "end\n"
        "anchor = loadstring('return \"con' .. 'stant\"')\n"
        "check('a constant', function() return ('CONSTANT'):lower() end)\n"
        "anchor = {[('KEY'):lower()] = true} check('a key', function() return ('KEY'):lower() end)\n"
        "anchor = type(io.stdout) check('built in', function() return ('USERDATA'):lower() end)\n"
        "local function appended(count)\n"
        "  local s, parts = '', {}\n"
        "  for i = 1, count do s = s .. i; parts[i] = i end\n"
        "  return s, table.concat(parts)\n"
        "end\n"
        "for _, count in ipairs {130, 131, 1000, 20000} do\n"
        "  anchor = appended(count) longer = anchor .. 'more'\n"
        "  check('appended', function() return (select(2, appended(count))) end)\n"
        "end\n"
        "local list = {} for i = 1, 2e5 do list[i] = 'sealed-' .. i end\n"
        "if ujit then ujit.seal(list) end sealed = list\n"
        "check('sealed', function() return 'sealed-' .. 1e5 end)\n"
        "anchor = ('b'):rep(3e6) list = {anchor}\n"
        "if ujit then ujit.seal(list) end sealed = list\n"
        "check('long and sealed', function() return ('b'):rep(3e6) end)\n");
    lua_close(L);
}
