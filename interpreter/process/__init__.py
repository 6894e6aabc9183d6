"""What belongs to the whole process: the attention flag, signals and the C stack.

May import: `memory`.
"""
