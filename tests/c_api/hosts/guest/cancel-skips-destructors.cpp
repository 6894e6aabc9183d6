// A worker is cancelled while a C function waits. The host's lock_guard must be released.
#include <cstdio>
#include <mutex>
#include <pthread.h>
#include <unistd.h>
#include <lua.hpp>
static std::mutex mutex;
static int l_wait(lua_State *) { pause(); return 0; }
static void *work(void *state) {
    std::lock_guard<std::mutex> guard(mutex);
    lua_register((lua_State *)state, "wait", l_wait);
    luaL_dostring((lua_State *)state, "wait()");
    return nullptr;
}
int main() {
    for (int i = 1; i <= 2; i++) {
        pthread_t thread;
        pthread_create(&thread, nullptr, work, luaL_newstate());
        usleep(200000);
        pthread_cancel(thread);
        pthread_join(thread, nullptr);
        printf("state %d: %s\n", i, mutex.try_lock() ? "released" : "STILL LOCKED");
        mutex.unlock();
    }
}
