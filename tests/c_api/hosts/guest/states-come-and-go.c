/* A host keeps 100 states open, and replaces thousands. */
#include "host.h"

int main(void)
{
    lua_State *states[100];
    for (int i = 0; i < 100; i++)
        states[i] = fresh();
    long before = status_kilobytes("RssAnon");
    for (int i = 0; i < 12000; i++) {
        lua_State **place = &states[rand() % 100];
        lua_close(*place);
        run(*place = fresh(), "t = {} for i = 1, 100 do t[i] = {tostring(i)} end");
    }
    long growth = status_kilobytes("RssAnon") - before;
    fprintf(stderr, "%ld KB, and then %ld more\n", before, growth);
    puts(growth < 64 << 10 ? "no growth" : "GROWN");
}
