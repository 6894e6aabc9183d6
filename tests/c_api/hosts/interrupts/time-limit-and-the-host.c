/* The time limit interrupts no system call, and holds in a child after `fork`. */
#include "host.h"
#include <poll.h>
#include <sys/wait.h>

static int wait_a_while(lua_State *L)
{
    printf("poll gave %d\n", poll(NULL, 0, 200));
    return 0;
}

int main(void)
{
    lua_State *L = fresh();
    lua_register(L, "wait", wait_a_while);
    run(L, "run = require'frostlua.sandbox'.run "
           "print(run('wait()', {env = {wait = wait}, max_time = 0.05}))");
    if (fork() == 0) {
        run(L, "print(run('while true do end', {max_time = 0.05}))");
        /* The process ends with its last thread. */
        pthread_exit(NULL);
    }
    int status;
    wait(&status);
    printf("the child ended with %d\n", status);
}
