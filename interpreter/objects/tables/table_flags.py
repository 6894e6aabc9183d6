"""The bits of `W_Table.flags`."""

# How the array part stores its items. UNDECIDED is an object array that has never had an item.
UNDECIDED = 0
OBJECTS = 1
INTS = 2
FLOATS = 3
KIND_MASK = 3

READ_ONLY = 1 << 2    # at any level past MUTABLE
SHARED = 1 << 3       # another table may have the same array and hash parts
HASHED_INTS = 1 << 4  # the hash part may have positive integer keys
WEAK = 1 << 5         # all pairs are in a weak hash part

VALUE_KEYS = 1 << 15  # the hash part compares table keys by content

# The bits that a trace guards on before it touches the array part.
MODE_MASK = (1 << 6) - 1 | VALUE_KEYS

MUTABLE = 0
FROZEN = 1 << 6
IMMUTABLE = 2 << 6
SEALED = 3 << 6
LEVEL_MASK = 3 << 6

# How often the table has been made a metatable, up to the mask.
METATABLE_USE = 1 << 8
METATABLE_USES_MASK = 7 << 8

HAS_FINALIZER = 1 << 11
VISITED = 1 << 12     # set only during a walk of the graph
FINALIZED = 1 << 13
MADE_FOR_PROXY = 1 << 14  # a metatable that `newproxy` made

IDENTITY_SHIFT = 16
