/* Built for the reference, and run on frostlua. */
#include "scenarios.h"

extern const char lua_ident[];

int main(void)
{
    lua_State *L = open_state();
    run(L, "return type(ujit)");
    printf("%.5s %s\n", lua_ident, lua_tostring(L, -1));
    lua_close(L);
}
