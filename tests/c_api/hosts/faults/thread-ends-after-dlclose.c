/* A plug-in host unloads the library while a thread that has used it is still alive. */
#include "host.h"
#include <dlfcn.h>

#define CALL(name) ((__typeof__(&name))dlsym(library, #name))

static void *work(void *unused)
{
    void *library = dlopen(getenv("LIBRARY"), RTLD_NOW);
    lua_State *L = CALL(luaL_newstate)();
    CALL(luaL_loadstring)(L, "local n = 0 for i = 1, 1e5 do n = n + 1 end return n");
    CALL(lua_call)(L, 0, 1);
    puts(CALL(lua_tolstring)(L, -1, NULL));
    CALL(lua_close)(L);
    dlclose(library);
    return NULL;
}

int main(void)
{
    for (int i = 0; i < 2; i++) {
        pthread_t thread;
        pthread_create(&thread, NULL, work, NULL);
        pthread_join(thread, NULL);
    }
    puts("joined");
}
