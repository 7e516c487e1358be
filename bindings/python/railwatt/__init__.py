"""Intraday energy management for 16.7 Hz railway power grids, and a general QP solver."""

from importlib.metadata import version

from ._case import Case, load, schedule
from ._compare import compare
from ._native import InputError
from ._qp import QpSolution, QpSolver
from ._results import DayAhead, Plan, Run, Table

__all__ = [
    "Case",
    "DayAhead",
    "InputError",
    "Plan",
    "QpSolution",
    "QpSolver",
    "Run",
    "Table",
    "compare",
    "load",
    "schedule",
]
__version__ = version("railwatt")
