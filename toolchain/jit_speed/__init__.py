"""Changes that make compiling quicker, and leave the machine code as it was."""
