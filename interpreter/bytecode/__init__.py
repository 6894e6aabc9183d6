"""What the compiler and the VM share: instructions, prototypes, names for messages.

May import: `objects`.
"""
