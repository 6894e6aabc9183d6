"""Indexes unrolled loops, so that their time grows with the iterations that can do anything.

An iteration, or *rule*, mostly tests the input and goes on to the next. `rules.py` finds the
conditions under which it may do more, and `index.py` checks those for all rules at once. The index
only skips: a rule that it leaves, a *candidate*, runs as it would without one.
"""
