/* A module that runs a chunk in a new state over a table of its caller, maybe on another thread. */
#include <lextlib.h>
#include <pthread.h>

#include "scenarios.h"

static void *create(void *data)
{
    return luaE_createstate(&(struct luae_Options){data});
}

static int run_tenant(lua_State *L)
{
    void *tenant;
    pthread_t thread;
    luaE_setdataroot(L, 1);
    if (lua_toboolean(L, 3)) {
        pthread_create(&thread, NULL, create, L);
        pthread_join(thread, &tenant);
    } else {
        tenant = create(L);
    }
    if (tenant == NULL)
        return 0;
    luaL_loadstring(tenant, luaL_checkstring(L, 2));
    luaE_getdataroot(tenant);
    lua_pcall(tenant, 1, 1, 0);
    lua_pushstring(L, lua_tostring(tenant, -1));
    lua_close(tenant);
    return 1;
}

int luaopen_tenants(lua_State *L)
{
    lua_pushcfunction(L, run_tenant);
    return 1;
}
