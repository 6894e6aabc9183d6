/* The flags of attention.py, for what sets them from a signal handler or from another thread. */
#ifndef FROSTLUA_ATTENTION_H
#define FROSTLUA_ATTENTION_H

struct attention { _Atomic long polled, raised, interrupted, cancelled, overdue, exhausted; };

/* After the cause has been recorded. */
static inline void raise_attention(struct attention *flags)
{
    flags->raised = 1;
    flags->polled = 1;
}

#endif
