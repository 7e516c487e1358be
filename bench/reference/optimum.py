"""Exact answers from outside solvers: the optimum, and the least that must give way."""

import numpy as np
from scipy.optimize import LinearConstraint, milp

from bench.peers import Clarabel, Piqp
from bench.reference.audit import audit_plan
from bench.reference.case import Fan
from bench.reference.costs import expected_cost_eur
from bench.reference.dispatch import Dispatch
from bench.reference.qp import Qp
from bench.reference.terms import SOFT_RULES, State


class NoOptimum(Exception):
    pass


def minimiser(qp: Qp, tolerance: float = 1e-8) -> np.ndarray:
    """Degenerate problems now and then defeat one solver, but seldom both."""
    for peer in (Piqp(tolerance), Clarabel(tolerance)):
        x = peer.solve(qp)
        if peer.converged:
            return x
    raise NoOptimum("neither PIQP nor Clarabel converges")


def minimum(qp: Qp, tolerance: float = 1e-8) -> float:
    return qp.objective(minimiser(qp, tolerance))


def optimum_eur(fan: Fan, state: State, tolerance: float = 1e-8) -> float:
    """The cost of the optimal plan. Like every reported cost, it leaves the regularisation out."""
    problem = Dispatch(fan, state)
    return expected_cost_eur(audit_plan(fan, state, problem.plan(minimiser(problem.qp, tolerance))))


def least_relaxations(fan: Fan, state: State) -> dict[str, float]:
    """The least expected violation of each soft rule while those before it stay at their least.

    One linear program for each rule, solved by HiGHS.
    """
    problem = Dispatch(fan, state, "elastic")
    constraints = [LinearConstraint(*problem.qp.stacked())]
    least = {}
    for rule in SOFT_RULES:
        violation = np.zeros_like(problem.qp.c)
        for slack in problem.slacks[rule]:
            violation[slack] = fan.probability
        result = milp(violation, constraints=constraints, bounds=(-np.inf, np.inf))
        if not result.success:
            raise NoOptimum(f"HiGHS, on the least {rule}: {result.message}")
        least[rule] = result.fun
        constraints.append(LinearConstraint(violation, ub=result.fun * (1 + 1e-8) + 1e-6))
    return least
