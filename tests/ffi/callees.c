/* One function for each way in which arguments and results travel. */
#include <complex.h>
#include <errno.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct { int a, b; } ints;
typedef struct { float x, y, z; } floats;
typedef struct { double d; char c; } mixed;
typedef struct { long items[5]; } large;
typedef union { float f; int i; } either;
typedef struct __attribute__((packed)) { char c; int i; } packed;
typedef struct { unsigned low : 3, high : 9; float f; } bits;

int counter = 7;
const char greeting[] = "hello";

int8_t narrow(int value) { return value; }
bool is_odd(unsigned value) { return value & 1; }
uint64_t twice(uint64_t value) { return 2 * value; }
float halve(float value) { return value / 2; }
double blend(char a, float b, long c, double d, short e, float f) { return a + b * c - d * e + f; }
int fail_with(int code) { errno = code; return -1; }

long weigh(long a, long b, long c, long d, long e, long f, long g, long h, int i, char j)
{
    return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * g + 8 * h + 9 * i + 10 * j;
}

double spill(double a, double b, double c, double d, double e, double f, double g, double h,
             float i, int j, double k)
{
    return a + b + c + d + e + f + g + 2 * h + 3 * i + 4 * j + 5 * k;
}

double add_up(const char *kinds, ...)
{
    va_list rest;
    double sum = 0;
    va_start(rest, kinds);
    for (; *kinds; kinds++)
        sum += *kinds == 'i' ? va_arg(rest, int) : *kinds == 'l' ? va_arg(rest, long) :
               *kinds == 'p' ? *va_arg(rest, int *) : va_arg(rest, double);
    va_end(rest);
    return sum;
}

ints swap(ints v) { return (ints){v.b, v.a}; }
floats scale(floats v, float k) { return (floats){v.x * k, v.y * k, v.z * k}; }
mixed next_mixed(int step, mixed v) { return (mixed){v.d + step, v.c + step}; }
large reverse(large v) { return (large){{v.items[4], v.items[3], 0, v.items[1], v.items[0]}}; }
either negate(either v) { return (either){.i = -v.i}; }
packed next_packed(packed v) { return (packed){v.c + 1, v.i + 1}; }
bits next_bits(bits v) { return (bits){v.low + 1, v.high + 1, v.f + 1}; }
double complex square(double complex z) { return z * z; }
float complex mirror(float complex z) { return conjf(z); }

double apply(double (*f)(int8_t, float, uint64_t, const char *)) { return f(-3, 1.5, 9, "c") + 1; }

struct job { int (*f)(int); int result; };

static void *work(void *argument)
{
    struct job *job = argument;
    job->result = job->f(20);
    return 0;
}

int apply_on_a_thread(int (*f)(int))
{
    pthread_t thread;
    struct job job = {f};
    pthread_create(&thread, 0, work, &job);
    pthread_join(thread, 0);
    return job.result;
}
