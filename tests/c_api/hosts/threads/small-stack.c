/* Lua's recursion does not depend on the size of the host thread's stack. */
#include "host.h"

static void *work(void *unused)
{
    run(fresh(), "local function depth(n) if n == 0 then return 0 end return 1 + math.abs(depth(n - 1)) end print(pcall(depth, 15000))");
    return NULL;
}

int main(void)
{
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 256 << 10);
    pthread_create(&thread, &attributes, work, NULL);
    pthread_join(thread, NULL);
}
