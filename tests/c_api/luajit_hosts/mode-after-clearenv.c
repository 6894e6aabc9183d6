/* nginx clears the environment of its workers, and states that they
 * make (lua_code_cache off, ngx.run_worker_thread) then lose LuaJIT mode. */
#include <stdlib.h>
#include <lauxlib.h>
#include <lualib.h>
static void new_state(void) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    (void)luaL_dostring(L, "print(type(jit))");
}
int main(void) { new_state(); clearenv(); new_state(); return 0; }
