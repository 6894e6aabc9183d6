"""Where traces join: the policy that `labels/` carries out.

A bridge repeats all that follows its guard, so paths multiply. That is the fastest code while there
are few. Once a loop has recorded `copy_length` operations, its traces get labels where paths of the
program meet, and a trace that reaches a label for the same *join point* ends in a jump to it. So
the code grows with the program, and not with the paths through it.
"""
