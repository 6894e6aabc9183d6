/* A worker that is forked from a profiled process goes on being profiled. */
#include "host.h"

#include <sys/wait.h>

int main(void)
{
    lua_State *L = fresh();
    run(L, "profiler = require 'jit.profiler' profiler.start()"
           "work = loadstring('local stop = os.clock() + 0.3 "
           "repeat for i = 1, 1e5 do x = i % 7.3 end until os.clock() > stop', '=work')");
    if (fork() == 0) {
        run(L, "work() print(select(2, profiler.stop()):match ';(work:0) ')");
        return 0;
    }
    int status;
    wait(&status);
    run(L, "print(select(2, profiler.stop()):match 'work:0')");
    return status;
}
