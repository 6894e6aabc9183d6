"""Which calls a trace runs through, and which it makes to code of their own."""
