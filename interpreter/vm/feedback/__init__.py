"""What the interpreter has seen at each instruction, and what compiled code assumes of a function.

A *site* is the record of one instruction. Traces and residuals speculate on what it says.
"""
