"""What running instructions gives: RETURNED, or the next position, which may have this mark."""

RETURNED = -1        # the result is in register 0
BACKWARD = 1 << 26   # the position is the header of a loop
