"""How the collector shows the interpreter all live strings, between marking and sweeping.

The functions run inside the collector, and must not allocate in its heap.
"""
from rpython.rtyper.lltypesystem import lltype

# Flags in an object's header. What is prebuilt or immortal is permanent, and is not written to.
PERMANENT = 1 << 33
MARKED = 1 << 34

# Given the fewest bytes that are worth a census, it says whether one could free them.
BEGIN = lltype.Ptr(lltype.FuncType([lltype.Signed], lltype.Bool))
# Given the address of a live string.
COUNT = lltype.Ptr(lltype.FuncType([lltype.Signed], lltype.Void))
FINISH = lltype.Ptr(lltype.FuncType([], lltype.Void))

census = lltype.malloc(lltype.Struct(
    "census",
    ("begin", BEGIN),  # null until a census is first needed
    ("count", COUNT),
    ("finish", FINISH),
    # The address of a prebuilt object of each class that is counted.
    ("flat_sample", lltype.Signed),
    ("buffered_sample", lltype.Signed),
    ("raw_bytes", lltype.Signed),  # that the functions use. They count as a part of the heap.
), flavor="raw", immortal=True, zero=True)
