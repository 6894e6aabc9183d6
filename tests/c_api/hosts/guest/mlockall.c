/* A real-time or secret-holding host locks its memory, if it may, then makes four states. */
#include "host.h"
#include <sys/mman.h>

int main(void)
{
    mlockall(MCL_CURRENT | MCL_FUTURE);
    for (int i = 0; i < 4; i++)
        fresh();
    printf("resident under 100 MB: %s\n", status_kilobytes("VmHWM") < 100 << 10 ? "yes" : "no");
    printf("address space under 128 MB: %s\n", status_kilobytes("VmSize") < 128 << 10 ? "yes" : "no");
}
