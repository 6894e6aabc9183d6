#ifndef FROSTLUA_C_STACK_H
#define FROSTLUA_C_STACK_H

/* `c_stack.py` has the same number. */
#define STACK_BYTES (56L << 20)

struct c_stack { char *top; long size; };

#pragma GCC visibility push(hidden)

/* Returns the one that was in use. */
struct c_stack frostlua_use_stack(struct c_stack stack);
struct c_stack frostlua_current_stack(void);

#pragma GCC visibility pop

#endif
