"""The dispatch problem once more, in Python, to check railwatt by.

It shares no code with the program. Each file in `subjects` states one part of the model twice: as
rows of a QP for outside solvers, and as a check of finished results. Times are seconds since 1970,
and arrays are [stage, scenario].
"""
