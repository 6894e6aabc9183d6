"""The bits of `W_Table.flags`."""

# How the array part stores its items. UNDECIDED is an object array that has never had an item.
UNDECIDED = 0
OBJECTS = 1
INTS = 2
FLOATS = 3
STORAGE_MASK = 3
# The same storage of numbers, where what is stored may stand for nil.
GAPPED = 4
GAPPED_INTS = INTS | GAPPED
GAPPED_FLOATS = FLOATS | GAPPED
KIND_MASK = 7

READ_ONLY = 1 << 3    # at any level past MUTABLE
SHARED = 1 << 4       # another table may have the same array and hash parts
HOLES = 1 << 5        # items of the array part may be nil
HASHED_INTS = 1 << 6  # the hash part may have positive integer keys
HAS_MODE = 1 << 7     # the hash part has, or has had, the key `__mode`
VALUE_KEYS = 1 << 8   # the hash part compares table keys by content

# The bits that a trace guards on before it touches the array part.
MODE_MASK = (1 << 9) - 1

MUTABLE = 0
FROZEN = 1 << 9
IMMUTABLE = 2 << 9
SEALED = 3 << 9
LEVEL_MASK = 3 << 9

# How often the table has been made a metatable, up to the mask.
METATABLE_USE = 1 << 11
METATABLE_USES_MASK = 7 << 11

HAS_FINALIZER = 1 << 14
VISITED = 1 << 15     # set only during a walk of the graph
FINALIZED = 1 << 16
MADE_FOR_PROXY = 1 << 17  # a metatable that `newproxy` made

# The span of the array part, where it is not the capacity; see `table_array.py`.
SPAN_SHIFT = 18
SPAN_OF_ONE = 1 << SPAN_SHIFT
SPAN_OF_TWO = 2 << SPAN_SHIFT
SPAN_ROUNDED_UP = 3 << SPAN_SHIFT
SPAN_MASK = 3 << SPAN_SHIFT

# The table was made with 2, 4 or 8 nodes; see `rehashing.py`.
RESERVED_SHIFT = 20
RESERVED_MASK = 3 << RESERVED_SHIFT

# The bits that describe the array and hash parts, and so go with them to a copy.
PARTS_MASK = MODE_MASK & ~(READ_ONLY | SHARED) | SPAN_MASK | RESERVED_MASK

SERVES_FROZEN = 1 << 22  # the metatable of a frozen table, which a new `__mode` would make weak

IDENTITY_SHIFT = 23
