/* Writes /tmp/perf-PID.map, where `perf` looks for the names of generated code. */
#define _GNU_SOURCE 1
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "profiling.h"

/* The one whose file names all the code so far, or 0 if none is wanted. */
static pid_t process;

/* The file stays closed, since a daemon may close every descriptor. Other users can write in /tmp,
   and other machines append to the same file, so a line is one write. */
static FILE *open_file(void)
{
    char path[40];
    snprintf(path, sizeof path, "/tmp/perf-%d.map", getpid());
    int descriptor = open(path, O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC,
                          0600);
    if (descriptor < 0)
        return NULL;
    struct stat status;
    FILE *file = NULL;
    errno = EACCES;
    if (fstat(descriptor, &status) == 0 && status.st_uid == geteuid() && S_ISREG(status.st_mode))
        file = fdopen(descriptor, "a");
    if (file == NULL)
        close(descriptor);
    else
        setlinebuf(file);
    return file;
}

static void write_line(FILE *file, const struct code_map *map, long from, long to, size_t code)
{
    struct function function;
    if (from == to || !frostlua_describe_code(code, &function))
        return;
    for (char *character = function.name; *character != 0; character++)
        if ((unsigned char)*character < ' ')
            *character = '?';
    fprintf(file, "%zx %lx lua:%s:%ld\n", map->start + from, to - from, function.name,
            function.first_line);
}

static size_t function_of(const struct code_map *map, const struct row *row)
{
    return frostlua_original_of((struct place){code_of_row(map, row), row->pc}).code;
}

/* A line for each stretch of one function, so that inlined ones have their own names. */
static void write_map(FILE *file, const struct code_map *map)
{
    const struct row *first = frostlua_row_at(map, map->start);
    size_t last = function_of(map, first);
    long from = 0;
    for (const struct row *row = first + 1; row < map->rows + map->count; row++) {
        size_t code = function_of(map, row);
        if (code == last)
            continue;
        write_line(file, map, from, row->offset, last);
        from = row->offset;
        last = code;
    }
    write_line(file, map, from, map->size, last);
}

/* Returns errno, or 0. `newest` may be NULL. A forked process begins a file of its own. */
static long catch_up(const struct code_map *newest)
{
    FILE *file = open_file();
    if (file == NULL)
        return errno;
    frostlua_forget_pages();
    for (long i = 0; process != getpid() && frostlua_nth_map(i) != NULL; i++)
        write_map(file, frostlua_nth_map(i));
    if (newest != NULL)
        write_map(file, newest);
    int has_failed = ferror(file);
    if (fclose(file) != 0 || has_failed)
        return EIO;
    process = getpid();
    return 0;
}

long frostlua_start_perf_map(void)
{
    return catch_up(NULL);
}

void frostlua_name_for_perf(const struct code_map *map)
{
    if (process != 0) {
        int former_errno = errno;
        catch_up(map);
        errno = former_errno;
    }
}
