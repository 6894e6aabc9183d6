"""What belongs to one machine as a whole: the attention flag, the C stack, and system memory.

May import: `memory`.
"""
