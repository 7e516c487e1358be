"""Exact answers from outside solvers: the optimum, and the least that must give way."""

import numpy as np
from scipy.optimize import LinearConstraint, milp

from bench.peers import Clarabel, Piqp
from bench.reference.audit import audit_plan
from bench.reference.case import Fan, Table
from bench.reference.costs import expected_cost_eur
from bench.reference.dispatch import Dispatch
from bench.reference.inspection import TOLERANCE, Audit
from bench.reference.qp import Qp
from bench.reference.terms import LEVELS, State

PENALTY_EUR_MWH = 1e4  # above the multiplier of any state in the cases that are settled


class NoOptimum(Exception):
    pass


def minimiser(qp: Qp, tolerance: float = 1e-8) -> np.ndarray:
    """Degenerate problems now and then defeat one solver, but seldom both."""
    for peer in (Piqp(tolerance), Clarabel(tolerance)):
        x = peer.solve(qp)
        if peer.converged:
            return x
    raise NoOptimum("neither PIQP nor Clarabel converges")


def settle(fan: Fan, state: State, tolerance: float) -> tuple[Dispatch, float]:
    """A step of a closed loop in the steady form, and its optimum.

    Steps that were right within the tolerance can leave a state from which the problem misses being
    feasible by as much. The rows that hold the state move by the least that mends it.
    """
    problem = Dispatch(fan, state, "steady")
    qp, rows = problem.qp, np.concatenate([np.zeros(0, int), *problem.state_rows])
    x = minimiser(qp.with_slacks(rows, PENALTY_EUR_MWH), tolerance)[: len(qp.c)]
    moved = (qp.A @ x - qp.b)[rows]
    if np.any(np.abs(moved) > TOLERANCE):
        raise NoOptimum(f"the step misses being feasible by {np.abs(moved).max():.3g} MWh")
    qp.b[rows] += moved
    return problem, qp.objective(x)


def optimal_plan(
    fan: Fan, state: State, tolerance: float = 1e-8, losses_mw: Table | None = None
) -> Audit:
    problem = Dispatch(fan, state, losses_mw=losses_mw)
    return audit_plan(fan, state, problem.plan(minimiser(problem.qp, tolerance)))


def optimum_eur(fan: Fan, state: State, tolerance: float = 1e-8) -> float:
    """The cost of the optimal plan. Like every reported cost, it leaves the regularisation out."""
    return expected_cost_eur(optimal_plan(fan, state, tolerance))


def least_relaxations(
    fan: Fan, state: State, losses_mw: Table | None = None
) -> dict[tuple[str, ...], float]:
    """The least expected violation of each level while those before it stay at their least.

    One linear program for each level, solved by HiGHS.
    """
    problem = Dispatch(fan, state, "elastic", losses_mw)
    constraints = [LinearConstraint(*problem.qp.stacked())]
    least: dict[tuple[str, ...], float] = dict.fromkeys(LEVELS, 0.0)
    for level in LEVELS:
        violation = np.zeros_like(problem.qp.c)
        for slack in (slack for rule in level for slack in problem.slacks[rule]):
            violation[slack] = fan.probability
        if not violation.any():
            continue
        result = milp(violation, constraints=constraints, bounds=(-np.inf, np.inf))
        if not result.success:
            raise NoOptimum(f"HiGHS, on the least {level[0]}: {result.message}")
        least[level] = result.fun
        constraints.append(LinearConstraint(violation, ub=result.fun * (1 + 1e-8) + 1e-6))
    return least
