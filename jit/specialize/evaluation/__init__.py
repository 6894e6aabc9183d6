"""What each instruction does to a path.

One whose operands are known is computed by the function that the interpreter uses, and any other is
copied. A function here that gives a truth value says whether its path goes on in the same walk.
"""
