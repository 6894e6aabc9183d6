"""The module `ffi`, over the package of that name, and 64-bit integers in other libraries."""
