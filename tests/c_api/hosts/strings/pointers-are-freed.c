/* What C has pointed to is freed with the last equal string, also beside others of its length. */
#include "host.h"

static int look(lua_State *L)
{
    lua_tostring(L, 1);
    return 0;
}

int main(void)
{
    lua_State *L = fresh();
    lua_register(L, "look", look);
    run(L,
        "local function check(name, count, text)\n"
        "  local other = text(0)\n"
        "  collectgarbage()\n"
        "  local before, peak = collectgarbage('count'), 0\n"
        "  for i = 1, count do\n"
        "    look(text(i))\n"
        "    if i % 16 == 0 then peak = math.max(peak, collectgarbage('count')) end\n"
        "  end\n"
        "  collectgarbage()\n"
        "  print(name, peak - before < 40000, collectgarbage('count') - before < 1000, #other)\n"
        "end\n"
        "check('short', 3e6, function(i) return 'key' .. 1e7 + i end)\n"
        "local long = ('x'):rep(2e5)\n"
        "check('long', 1000, function(i) return long .. 1e7 + i end)\n"
        "check('appended', 500, function(i)\n"
        "  local s = long .. 1e7 + i\n"
        "  for _ = 1, 4 do s = s .. long:sub(1, 1e4) end\n"
        "  return s\n"
        "end)\n");
    lua_close(L);
}
