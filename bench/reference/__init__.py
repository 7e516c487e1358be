"""The dispatch problem once more, in Python and in the paper's variables, to check railwatt by.

It shares no code with the program. Times are seconds since 1970, and arrays [stage, scenario].
"""
