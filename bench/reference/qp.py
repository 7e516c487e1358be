"""A sparse QP, and a builder that adds its variables and rows an array at a time."""

from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse as sp

Numbers = float | np.ndarray
Terms = list[tuple[Numbers, np.ndarray]]  # weights and the indices of their variables


@dataclass
class Qp:
    """min ½ x'Px + c'x + constant  subject to  Ax = b,  lower ≤ Gx ≤ upper,  low ≤ x ≤ high"""

    P: sp.csc_matrix
    c: np.ndarray
    constant: float
    A: sp.csc_matrix
    b: np.ndarray
    G: sp.csc_matrix
    lower: np.ndarray
    upper: np.ndarray
    low: np.ndarray
    high: np.ndarray
    # For each row of A, row of G and variable, in that order: the same one a stage later.
    successors: np.ndarray

    def objective(self, x: np.ndarray) -> float:
        return float(x @ (self.P @ x) / 2 + self.c @ x + self.constant)

    def stacked(self) -> tuple[sp.csc_matrix, np.ndarray, np.ndarray]:
        """All constraints as the rows of one matrix, with their lower and upper bounds."""
        rows = sp.vstack([self.A, self.G, sp.identity(len(self.c), format="csc")], format="csc")
        return rows, np.r_[self.b, self.lower, self.low], np.r_[self.b, self.upper, self.high]

    def with_slacks(self, rows: np.ndarray, cost: float) -> "Qp":
        """Appends variables by which the given rows of A may miss to either side, at a cost."""
        count, unit = 2 * len(rows), sp.identity(len(self.b), format="csc")[:, rows]
        return replace(
            self,
            P=sp.block_diag([self.P, sp.csc_matrix((count, count))], format="csc"),
            c=np.r_[self.c, np.full(count, cost)],
            A=sp.hstack([self.A, unit, -unit], format="csc"),
            G=sp.hstack([self.G, sp.csc_matrix((len(self.lower), count))], format="csc"),
            low=np.r_[self.low, np.zeros(count)],
            high=np.r_[self.high, np.full(count, np.inf)],
        )


def flat(values: Numbers, shape: tuple[int, ...]) -> np.ndarray:
    return np.broadcast_to(values, shape).ravel()


class Blocks:
    """Numbers the variables or the rows, which come in arrays [stage, scenario] or [scenario]."""

    def __init__(self, attributes: int) -> None:
        self.count = 0
        self._attributes = [[np.zeros(0)] * attributes]
        self._successors = [np.zeros(0, int)]

    def add(self, shape: tuple[int, ...], *attributes: Numbers) -> np.ndarray:
        index = self.count + np.arange(np.prod(shape)).reshape(shape)
        self.count += index.size
        self._attributes.append([flat(values, shape) for values in attributes])
        self._successors.append((np.r_[index[1:], index[-1:]] if index.ndim > 1 else index).ravel())
        return index

    def attributes(self) -> list[np.ndarray]:
        return [np.concatenate(parts) for parts in zip(*self._attributes, strict=True)]

    def successors(self) -> np.ndarray:
        return np.concatenate(self._successors)


class Rows(Blocks):
    def __init__(self) -> None:
        super().__init__(2)
        self._entries = [(np.zeros(0), np.zeros(0, int), np.zeros(0, int))]

    def require(self, terms: Terms, lower: Numbers, upper: Numbers) -> np.ndarray:
        """One row for each entry of the index arrays. Weights of zero stay in the pattern."""
        shape = np.broadcast_shapes(*(index.shape for _, index in terms))
        rows = self.add(shape, lower, upper)
        self._entries += [(flat(w, shape), rows.ravel(), flat(x, shape)) for w, x in terms]
        return rows

    def matrix(self, columns: int) -> sp.csc_matrix:
        weights, *places = (np.concatenate(part) for part in zip(*self._entries, strict=True))
        return sp.csc_matrix((weights, tuple(places)), shape=(self.count, columns))


class QpBuilder:
    def __init__(self) -> None:
        self.variables = Blocks(4)  # low, high, cost, curvature
        self.equal = Rows()
        self.ranged = Rows()
        self.constant = 0.0

    def build(self) -> Qp:
        low, high, cost, curvature = self.variables.attributes()
        lower, upper = self.ranged.attributes()
        hessian = sp.diags(curvature, format="csc")
        hessian.eliminate_zeros()
        successors = np.r_[
            self.equal.successors(),
            self.ranged.successors() + self.equal.count,
            self.variables.successors() + self.equal.count + self.ranged.count,
        ]
        return Qp(
            P=hessian,
            c=cost,
            constant=self.constant,
            A=self.equal.matrix(len(cost)),
            b=self.equal.attributes()[0],
            G=self.ranged.matrix(len(cost)),
            lower=lower,
            upper=upper,
            low=low,
            high=high,
            successors=successors,
        )
