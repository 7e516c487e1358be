"""railwatt against PyPSA.

PyPSA builds its own model from its own components, so a misreading that railwatt and
bench/reference share would show here.
"""
