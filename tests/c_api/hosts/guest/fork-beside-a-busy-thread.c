/* One thread forks while another runs Lua, perhaps on the same machine. */
#include "host.h"
#include <sys/wait.h>

static _Atomic int is_done;

static void *work(void *L)
{
    while (!is_done)
        run(L, "local t = {} for i = 1, 1000 do t[i] = {i} end");
    return NULL;
}

int main(void)
{
    pthread_t thread;
    lua_State *L = fresh();
    pthread_create(&thread, NULL, work, fresh());
    int exited = 0, status;
    for (int i = 0; i < 20; i++) {
        usleep(1000);
        if (fork() == 0) {
            alarm(60);
            lua_State *another = fresh();
            _exit(luaL_dostring(L, "collectgarbage()") || luaL_dostring(another, "x = {}"));
        }
        exited += wait(&status) > 0 && status == 0;
    }
    is_done = 1;
    pthread_join(thread, NULL);
    printf("%d children exited\n", exited);
}
