import numpy as np
import pytest
from pytest import approx
from scipy import sparse

import railwatt

P = sparse.csc_matrix([[2.0, 0], [0, 4]])
A = sparse.csc_matrix([[1.0, 1]])


@pytest.fixture
def split():
    """minimise x₀² + 2 x₁² subject to x₀ + x₁ = 60"""
    solver = railwatt.QpSolver()
    solver.setup(P, None, A, [60], [60], tolerance=1e-9)
    return solver


def test_updates_give_the_optima_found_by_hand(split):
    first = split.solve()
    assert (first.status, first.objective, first.y[0]) == ("optimal", approx(2400), approx(-80))
    split.update(l=[90], u=[90])
    assert split.solve().x == approx([60, 30])
    split.update(Px=[2], Px_idx=[1])
    assert split.solve().x == approx([45, 45])
    split.update(Ax=[1, 2], upper=[10, np.inf])
    split.warm_start(x=[0, 0])
    assert split.solve().x == approx([10, 40])
    assert first.x == approx([40, 20])


@pytest.mark.parametrize(
    "form", [np.asarray, sparse.csr_array, sparse.coo_matrix, sparse.csc_array, sparse.triu]
)
def test_any_form_of_p_solves_the_linear_system(form):
    rng = np.random.default_rng(1)
    root = rng.normal(size=(12, 8))
    p, q = root.T @ root, rng.normal(size=8)
    solver = railwatt.QpSolver()
    solver.setup(form(p), q, tolerance=1e-9)
    assert solver.solve().x == approx(np.linalg.solve(p, -q), abs=1e-6)


def test_no_solution_is_a_status(split):
    split.update(upper=[1, 1])
    assert split.solve().status == "infeasible"
    split.setup(q=[1.0])
    assert split.solve().status == "unbounded"


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        ({}, "needs P or q"),
        ({"P": P, "q": [1, 2, 3]}, "shape"),
        ({"P": [[1, 0], [1, 1]]}, "symmetric"),
        ({"P": -P}, "convex|semidefinite"),
        ({"P": P, "q": [np.nan, 0]}, "q"),
        ({"P": P, "A": A, "l": [2], "u": [1]}, "bound"),
    ],
)
def test_a_faulty_problem_is_refused(problem, words):
    with pytest.raises(railwatt.InputError, match=words):
        railwatt.QpSolver().setup(**problem)


def test_a_faulty_update_changes_nothing(split):
    with pytest.raises(railwatt.InputError):
        split.update(Px=[-1], Px_idx=[0])
    split.update(Px=[2], Px_idx=[1])
    assert split.solve().x == approx([30, 30])


def test_solve_needs_a_setup():
    with pytest.raises(RuntimeError, match="setup"):
        railwatt.QpSolver().solve()
