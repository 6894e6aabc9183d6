/* Prints the sizes and offsets that compiled code takes from the headers. */
#include "scenarios.h"

int main(void)
{
    NUMBER(sizeof(lua_Number));
    NUMBER(sizeof(lua_Integer));
    NUMBER(sizeof(lua_Debug));
    NUMBER(offsetof(lua_Debug, name));
    NUMBER(offsetof(lua_Debug, namewhat));
    NUMBER(offsetof(lua_Debug, what));
    NUMBER(offsetof(lua_Debug, source));
    NUMBER(offsetof(lua_Debug, currentline));
    NUMBER(offsetof(lua_Debug, nups));
    NUMBER(offsetof(lua_Debug, linedefined));
    NUMBER(offsetof(lua_Debug, lastlinedefined));
    NUMBER(offsetof(lua_Debug, short_src));
    NUMBER(sizeof(luaL_Buffer));
    NUMBER(offsetof(luaL_Buffer, L));
    NUMBER(offsetof(luaL_Buffer, buffer));
    NUMBER(sizeof(luaL_Reg));
    NUMBER(offsetof(luaL_Reg, func));
#include "constants.h"
    return 0;
}
