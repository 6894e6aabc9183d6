"""Every change to RPython, made at translation time."""
