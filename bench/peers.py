"""General QP solvers behind one interface. The first solve sets up, and later ones update.

Only the solver's own calls are timed: bringing the data into its form is free.
"""

import signal
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from typing import Any

import clarabel
import highspy
import numpy as np
import osqp
import piqp
import scipy.sparse as sp

from bench.reference.qp import Qp


class Peer(ABC):
    name: str
    package: str
    tolerances: tuple[float, ...] = (1e-3, 1e-4, 1e-5, 1e-6)  # to try in turn

    def __init__(self, tolerance: float, limit_s: float | None = None) -> None:
        """Once the solves have taken `limit_s` in all, SIGALRM ends the process."""
        self.tolerance, self.limit_s = tolerance, limit_s
        self.seconds = 0.0
        self.converged = False
        self.solver: Any = None

    @classmethod
    def label(cls) -> str:
        return f"{cls.name} {version(cls.package)}"

    @abstractmethod
    def solve(self, qp: Qp) -> np.ndarray:
        """A later problem must be the next instant's, with the same pattern."""

    @contextmanager
    def timed(self) -> Iterator[None]:
        if self.limit_s:
            signal.setitimer(signal.ITIMER_REAL, max(self.limit_s - self.seconds, 1e-6))
        began = time.perf_counter()
        yield
        self.seconds += time.perf_counter() - began
        signal.setitimer(signal.ITIMER_REAL, 0)


class Piqp(Peer):
    """Interior point. An update keeps the ordering and the symbolic factor."""

    name, package = "PIQP", "piqp"

    def solve(self, qp: Qp) -> np.ndarray:
        data = qp.P, qp.c, qp.A, qp.b, qp.G, qp.lower, qp.upper, qp.low, qp.high
        with self.timed():
            if self.solver is None:
                self.solver = piqp.SparseSolver()
                settings = self.solver.settings
                settings.eps_abs = min(100 * self.tolerance, 0.01)
                settings.eps_rel = settings.eps_duality_gap_rel = self.tolerance
                self.solver.setup(*data)
            else:
                self.solver.update(*data)
            self.converged = self.solver.solve() == piqp.PIQP_SOLVED
        return np.array(self.solver.result.x)


class Osqp(Peer):
    """ADMM. It starts from the last solution and its multipliers, moved on by one stage."""

    name, package = "OSQP", "osqp"
    tolerances = (1e-3, 5e-4, 2e-4, 1e-4, 3e-5, 1e-5, 1e-6)
    last: Any = None

    def solve(self, qp: Qp) -> np.ndarray:
        rows, lower, upper = qp.stacked()
        first_variable = len(lower) - len(qp.c)
        with self.timed():
            if self.solver is None:
                self.solver = osqp.OSQP()
                limits = {"eps_abs": self.tolerance, "eps_rel": self.tolerance, "max_iter": 10**9}
                self.solver.setup(qp.P, qp.c, rows, lower, upper, verbose=False, **limits)
            else:
                self.solver.update(q=qp.c, l=lower, u=upper, Px=qp.P.data, Ax=rows.data)
                x = self.last.x[qp.successors[first_variable:] - first_variable]
                self.solver.warm_start(x=x, y=self.last.y[qp.successors])
            self.last = self.solver.solve(raise_error=False)
        self.converged = self.last.info.status == "solved"
        return np.array(self.last.x)


class Clarabel(Peer):
    """Interior point. An update keeps the ordering and the symbolic factor."""

    name, package = "Clarabel", "clarabel"

    def solve(self, qp: Qp) -> np.ndarray:
        rows, lower, upper = qp.stacked()
        equal = np.arange(len(lower)) < len(qp.b)
        above, below = np.isfinite(lower) & ~equal, np.isfinite(upper) & ~equal
        signed = rows.copy()
        signed.data *= -1
        matrix = sp.vstack([rows[equal], signed[above], rows[below]], format="csc")
        right = np.r_[qp.b, -lower[above], upper[below]]
        cones = [clarabel.ZeroConeT(len(qp.b)), clarabel.NonnegativeConeT(len(right) - len(qp.b))]
        with self.timed():
            if self.solver is None:
                settings = clarabel.DefaultSettings()
                settings.verbose = settings.presolve_enable = False  # presolve forbids updates
                settings.tol_feas = settings.tol_gap_rel = self.tolerance
                self.solver = clarabel.DefaultSolver(qp.P, qp.c, matrix, right, cones, settings)
            else:
                self.solver.update(P=qp.P.data, q=qp.c, A=matrix.data, b=right)
            solution = self.solver.solve()
        self.converged = solution.status == clarabel.SolverStatus.Solved
        return np.array(solution.x)


class Highs(Peer):
    """Its interior point method, HiPO, which cannot start warm. The active set method, which can,
    is far slower on these problems."""

    name, package = "HiGHS", "highspy"

    def solve(self, qp: Qp) -> np.ndarray:
        model = self._model(qp)
        with self.timed():
            if self.solver is None:
                self.solver = highspy.Highs()
                self.solver.setOptionValue("output_flag", False)
                self.solver.setOptionValue("solver", "hipo")
                self.solver.setOptionValue("run_crossover", "off")
                self.solver.setOptionValue("kkt_tolerance", self.tolerance)
            self.solver.passModel(model)
            self.solver.run()
        self.converged = self.solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return np.array(self.solver.getSolution().col_value)

    @staticmethod
    def _model(qp: Qp) -> Any:
        model = highspy.HighsModel()
        lp, rows = model.lp_, sp.vstack([qp.A, qp.G], format="csc")
        lp.num_row_, lp.num_col_ = rows.shape
        lp.col_cost_, lp.col_lower_, lp.col_upper_ = qp.c, qp.low, qp.high
        lp.row_lower_, lp.row_upper_ = np.r_[qp.b, qp.lower], np.r_[qp.b, qp.upper]
        model.hessian_.dim_ = len(qp.c) if qp.P.nnz else 0
        for theirs, ours in (lp.a_matrix_, rows), (model.hessian_, qp.P):
            theirs.start_, theirs.index_, theirs.value_ = ours.indptr, ours.indices, ours.data
        return model


PEERS: dict[str, type[Peer]] = {peer.name.lower(): peer for peer in (Piqp, Clarabel, Highs, Osqp)}
