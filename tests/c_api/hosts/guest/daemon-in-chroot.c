/* A daemon closes its descriptors and enters an empty root, then makes states. Without the right to
   that, it is only the descriptors; `test_guest.py` takes the file away instead. */
#include "host.h"
#include <sched.h>

int main(void)
{
    char folder[] = "emptyXXXXXX";
    for (int descriptor = 3; descriptor < 1024; descriptor++)
        close(descriptor);
    if (geteuid() != 0)
        unshare(CLONE_NEWUSER);
    if (mkdtemp(folder) != NULL && chroot(folder) == 0 && chdir("/") != 0)
        return 1;
    for (int i = 1; i <= 3; i++)
        run(fresh(), "local s = 0 for i = 1, 1e5 do s = s + i end print(s)");
}
