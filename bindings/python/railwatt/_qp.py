"""The general QP solver, with the calls and argument names of OSQP."""

from dataclasses import dataclass
from threading import Lock
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from . import _native
from ._native import InputError
from ._settings import Settings, native_settings

Vector = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class QpSolution:
    """At an optimum Px + q + A'y + z = 0.

    If the problem is infeasible, y and z prove it. If it is unbounded, x is the direction.
    """

    status: Literal["optimal", "infeasible", "unbounded", "stopped"]
    x: Vector
    y: Vector
    z: Vector
    objective: float
    primal_residual: float
    dual_residual: float
    gap: float
    iterations: int
    solve_seconds: float


class QpSolver:
    """Minimises ½ x'Px + q'x subject to l ≤ Ax ≤ u and lower ≤ x ≤ upper.

    Each solve starts from the last one's result.
    """

    def __init__(self) -> None:
        self._native: _native.QpSolver | None = None
        self._lock = Lock()  # the GIL is released inside the solver

    def setup(
        self,
        P: Any = None,
        q: ArrayLike | None = None,
        A: Any = None,
        l: ArrayLike | None = None,  # noqa: E741
        u: ArrayLike | None = None,
        *,
        lower: ArrayLike | None = None,
        upper: ArrayLike | None = None,
        **settings: Unpack[Settings],
    ) -> None:
        """P, symmetric or its upper triangle, and A may be sparse or dense. None is zero for P, q
        and A, and no bound for the others."""
        if P is None and q is None:
            raise InputError("the problem needs P or q")
        n = np.size(q) if q is not None else sparse.csc_matrix(P).shape[1]
        p, a = _upper_triangle(_matrix("P", P, n, rows=n)), _matrix("A", A, n)
        m = a.shape[0]
        native = _native.QpSolver(
            (p.indptr, p.indices, p.data),
            _vector("q", q, n, absent=0),
            (a.indptr, a.indices, a.data),
            _vector("l", l, m, absent=-np.inf),
            _vector("u", u, m, absent=np.inf),
            _vector("lower", lower, n, absent=-np.inf),
            _vector("upper", upper, n, absent=np.inf),
            native_settings(settings),
        )
        with self._lock:
            self._native, self._settings = native, settings
            self._variables, self._rows = n, m
            self._p_values, self._a_values = p.data, a.data

    def update(
        self,
        q: ArrayLike | None = None,
        l: ArrayLike | None = None,  # noqa: E741
        u: ArrayLike | None = None,
        *,
        lower: ArrayLike | None = None,
        upper: ArrayLike | None = None,
        Px: ArrayLike | None = None,
        Px_idx: ArrayLike | None = None,
        Ax: ArrayLike | None = None,
        Ax_idx: ArrayLike | None = None,
    ) -> None:
        """Replaces the given parts. Px and Ax are the stored values of P's upper triangle and of A,
        column by column in ascending rows: all of them, or those at Px_idx and Ax_idx."""
        with self._lock:
            native = self._ready()
            p = _patched("Px", self._p_values, Px, Px_idx)
            a = _patched("Ax", self._a_values, Ax, Ax_idx)
            native.update(
                p,
                _vector("q", q, self._variables),
                a,
                _vector("l", l, self._rows),
                _vector("u", u, self._rows),
                _vector("lower", lower, self._variables),
                _vector("upper", upper, self._variables),
            )
            self._p_values = p if p.size else self._p_values
            self._a_values = a if a.size else self._a_values

    def update_settings(self, **settings: Unpack[Settings]) -> None:
        """Changes the given settings and keeps the others."""
        with self._lock:
            native = self._ready()
            native.update_settings(native_settings(self._settings | settings))
            self._settings |= settings

    def warm_start(self, x: ArrayLike | None = None, y: ArrayLike | None = None) -> None:
        """The next solve starts here, with zeros for None."""
        with self._lock:
            self._ready().warm_start(_vector("x", x, self._variables), _vector("y", y, self._rows))

    def solve(self) -> QpSolution:
        with self._lock:
            return QpSolution(**self._ready().solve())

    def _ready(self) -> _native.QpSolver:
        if self._native is None:
            raise RuntimeError("call setup() first")
        return self._native


def _vector(name: str, values: ArrayLike | None, size: int, absent: float | None = None) -> Vector:
    """None gives a vector full of `absent`, or else an empty one."""
    if values is None:
        return np.empty(0) if absent is None else np.full(size, absent, dtype=np.float64)
    vector = np.array(values, dtype=np.float64).squeeze()
    if vector.ndim > 1 or vector.size != size:
        raise InputError(f"{name} has the shape {np.shape(values)}, but needs {size} values")
    return vector.ravel()


def _matrix(name: str, given: Any, columns: int, rows: int | None = None) -> Any:
    """A copy in compressed columns, sorted and without repeats. Stored zeros stay."""
    if given is None:
        return sparse.csc_matrix((rows or 0, columns))
    matrix = sparse.csc_matrix(given, dtype=np.float64, copy=True)
    if matrix.shape[1] != columns or rows not in (None, matrix.shape[0]):
        raise InputError(f"{name} has the shape {matrix.shape}, but there are {columns} variables")
    matrix.sum_duplicates()
    return matrix


def _upper_triangle(p: Any) -> Any:
    if not np.isfinite(p.data).all():
        raise InputError("P has an entry that is not finite")
    if sparse.tril(p, -1).count_nonzero() and abs(p - p.T).max() > 1e-10 * abs(p).max():
        raise InputError("P is neither symmetric nor upper triangular")
    return sparse.triu(p, format="csc")


def _patched(name: str, old: Vector, values: ArrayLike | None, places: ArrayLike | None) -> Vector:
    if values is None or places is None:
        return _vector(name, values, old.size)
    new = old.copy()
    new[np.asarray(places)] = _vector(name, values, np.size(places))
    return new
