"""The reference states each subject twice, as a QP and as a check. The two must agree."""

import numpy as np
import pytest

from bench.cases import Recipe
from bench.cases.features import FEATURES
from bench.reference.audit import audit_plan
from bench.reference.case import Case, Fan
from bench.reference.costs import expected_cost_eur
from bench.reference.dispatch import Dispatch
from bench.reference.optimum import least_relaxations, minimiser
from bench.reference.terms import State

NEW_YEARS_EVE = Recipe(areas=5, horizon=7, scenarios=2, seed=2, start="2024-12-31T23:15:00+01:00")
IN_THE_QP = [name for name in FEATURES if name not in ("supplied_losses", "delay", "history")]


def first_feasible(feature, folder):
    for seed in range(20):
        draft = NEW_YEARS_EVE.draft()
        FEATURES[feature](draft, np.random.default_rng(seed))
        case = Case(draft.write(folder))
        fan, state = Fan.issued(case, case.start), State.initial(case)
        if max(least_relaxations(fan, state).values()) < 1e-9:
            return fan, state
    pytest.fail(f"no case with {feature} has a solution")


@pytest.mark.parametrize("feature", IN_THE_QP)
def test_the_optimum_of_the_qp_passes_the_check_at_the_same_cost(feature, tmp_path):
    fan, state = first_feasible(feature, tmp_path)
    problem = Dispatch(fan, state)
    x = minimiser(problem.qp)
    audit = audit_plan(fan, state, problem.plan(x))
    assert audit.faults() == []
    assert expected_cost_eur(audit) == pytest.approx(problem.qp.objective(x), rel=1e-6)
