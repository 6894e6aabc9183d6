"""`-jsurvey`: which tables each load meets, and where they come from.

A trace shows that a load did not fold, but not whether its table is the program's input. The
interpreter runs all code for a while before it is compiled, so the survey watches it there.
"""
