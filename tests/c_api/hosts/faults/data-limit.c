/* Run under `ulimit -d 1000000`. Address space that is only reserved is not data. */
#include "host.h"
#include <sys/mman.h>

int main(void)
{
    mmap(NULL, 8L << 30, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    run(fresh(), "print(#('x'):rep(1e8)) print(pcall(string.rep, 'x', 2e9))");
}
