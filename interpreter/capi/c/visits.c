/* What the FFI needs of the machine in whose image it runs. */
#include "frostlua_shim.h"

void frostlua_adopt_command(long attention);
void visit_on_stack(void *, long, long, long, void (*)(void *), char *) SWITCHES_STACK;

/* Whether other states run on it too. */
int frostlua_join_machine(long attention)
{
    frostlua_adopt_command(attention);
    return frostlua_machine.is_shared;
}

/* Runs the function on the machine's stack. Returns 0, and does nothing, if the caller is there. */
int frostlua_visit(void (*function)(void *), void *argument)
{
    struct visit visit;
    if (is_inside(&frostlua_machine))
        return 0;
    arrive(&frostlua_machine, &visit);
    visit_on_stack(argument, 0, 0, 0, function, visit.top);
    depart(&frostlua_machine, &visit);
    return 1;
}
