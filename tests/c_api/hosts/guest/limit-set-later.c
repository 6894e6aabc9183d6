/* The states exist when the host limits its address space, and then takes most of what is left. */
#include "host.h"
#include <sys/resource.h>

int main(void)
{
    lua_State *states[] = {fresh(), fresh(), fresh(), fresh(), fresh(), fresh()};
    rlim_t limit = (status_kilobytes("VmSize") << 10) + (200L << 20);
    setrlimit(RLIMIT_AS, &(struct rlimit){limit, limit});
    for (int i = 0; i < 6; i++) {
        while (i == 4 && malloc(1 << 16) != NULL)
            continue;
        int status = luaL_loadstring(states[i], "for i = 1, 1e9 do list = {list, i, i, i} end");
        printf("%d\n", status != 0 ? status : lua_pcall(states[i], 0, 0, 0));
    }
    for (int i = 0; i < 6; i++)
        lua_close(states[i]);
}
