/* RPython's thread-local data belongs to the machine instead, since one thread runs it at a time,
 * and a copy of the library has no thread-local storage. `native.py` removes `__thread`, and sends
 * these calls here, so that the end of a thread destroys nothing. */
#include <pthread.h>

int frostlua_create_no_key(pthread_key_t *key, void (*destructor)(void *))
{
    return 0;
}

int frostlua_set_no_key(pthread_key_t key, const void *value)
{
    return 0;
}
