"""Intraday energy management for 16.7 Hz railway power grids, and a general QP solver."""

from importlib.metadata import version

from ._case import Case, Plan, Run, Table, load
from ._native import InputError
from ._qp import QpSolution, QpSolver

__all__ = ["Case", "InputError", "Plan", "QpSolution", "QpSolver", "Run", "Table", "load"]
__version__ = version("railwatt")
