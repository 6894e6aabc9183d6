/* `luajit` and `lua5.1`: frostlua under that name. A wheel cannot hold a symbolic link. */
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define NOT_FOUND 127

int main(int count, char **arguments)
{
    /* In a build, and once installed. */
    static const char *const places[] = {"/../frostlua", "/../../../bin/frostlua"};
    char path[PATH_MAX + 32] = "";
    char *name = readlink("/proc/self/exe", path, PATH_MAX) > 0 ? strrchr(path, '/') : NULL;
    for (size_t i = 0; name != NULL && i < sizeof places / sizeof *places; i++) {
        strcpy(name, places[i]);
        execv(path, arguments);
    }
    fprintf(stderr, "%s: cannot run the frostlua that belongs to it: %m\n", arguments[0]);
    return NOT_FOUND;
}
