/* A daemon closes every descriptor and changes its folder before it makes more states. */
#include "host.h"

int main(void)
{
    lua_State *first = fresh();
    for (int descriptor = 3; descriptor < 1024; descriptor++)
        close(descriptor);
    if (chdir("/") == 0)
        run(fresh(), "print 'second'");
    run(first, "print 'first'");
}
