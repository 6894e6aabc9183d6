// A worker is cancelled in a C function that machine code has called, and while Lua reads a file.
#include "host.h"
#include <mutex>
#include <semaphore.h>

static std::mutex mutex;
static sem_t is_waiting;

static int wait_at_last(lua_State *L)
{
    if (lua_toboolean(L, 1)) {
        sem_post(&is_waiting);
        if (!lua_toboolean(L, 2))
            pause();
    }
    return 0;
}

static void *work(void *source)
{
    std::lock_guard<std::mutex> guard(mutex);
    lua_State *L = fresh();
    lua_register(L, "wait", wait_at_last);
    run(L, (const char *)source);
    return nullptr;
}

int main()
{
    int pipe_ends[2];
    if (pipe(pipe_ends) != 0 || dup2(pipe_ends[0], 0) != 0)
        return 1;
    sem_init(&is_waiting, 0, 0);
    for (const char *source : {"for i = 1, 1e5 do io.read(0 * i + 1) wait(i == 5000, true) end",
                               "for i = 1, 1e5 do wait(i == 1e5) end", "wait(true, true) io.read()"}) {
        pthread_t thread;
        static char input[5000];
        if (strstr(source, "5000") != nullptr && write(pipe_ends[1], input, sizeof input) < 0)
            return 1;
        pthread_create(&thread, nullptr, work, (void *)source);
        sem_wait(&is_waiting);
        pthread_cancel(thread);
        pthread_join(thread, nullptr);
        puts(mutex.try_lock() ? "released" : "STILL LOCKED");
        mutex.unlock();
    }
}
