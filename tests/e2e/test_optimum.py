"""With default settings, both methods find the optimum of the reference QP."""

import csv
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from bench.cases import CASES, OPTIMA_EUR, Recipe
from bench.cases.variations import VARIATIONS
from bench.peers import Piqp
from bench.reference.case import STAGE_H
from bench.reference.dispatch import Dispatch
from bench.reference.optimum import optimum_eur

SMALL = Recipe(areas=7, horizon=13, scenarios=5, seed=12, start="2024-03-12T07:30:00+01:00")
SHAPES = {
    "one area": replace(SMALL, areas=1),
    "two areas": replace(SMALL, areas=2),
    "one scenario": replace(SMALL, scenarios=1),
    "one lane more than a vector": replace(SMALL, scenarios=9),
    "two stages": replace(SMALL, horizon=2),
    "the last quarter of an hour": replace(SMALL, start="2024-03-12T17:45:00+01:00"),
    "over midnight": replace(SMALL, start="2024-03-12T23:15:00+01:00"),
    "a chain": replace(SMALL, chain=True),
    "very high prices": replace(SMALL, price=4000),
    "prices of 100,000": replace(SMALL, price=100_000),
    "very negative prices": replace(SMALL, price=-500),
    "generated scenarios": replace(SMALL, generated=True),
}


def faults(solved):
    return solved.faults(optimum_eur(solved.fan, solved.audit.state))


@pytest.mark.parametrize("name", CASES)
def test_benchmark_case(solve, blocks, name):
    assert solve(CASES[name], blocks).faults(OPTIMA_EUR[name]) == []


@pytest.mark.parametrize("shape", SHAPES)
def test_shape(solve, blocks, shape):
    assert faults(solve(SHAPES[shape], blocks)) == []


@pytest.mark.parametrize("vary", VARIATIONS)
def test_variation(solve, blocks, vary):
    case = SMALL.draft()
    vary(case, np.random.default_rng(1))
    assert faults(solve(case, blocks)) == []


def test_a_tighter_tolerance_is_kept(solve, blocks):
    solved = solve(CASES["tiny3"], blocks, "--tolerance", 1e-7)
    assert solved.result["objective_eur"] == pytest.approx(OPTIMA_EUR["tiny3"], rel=1e-7)
    assert max(size for size, _ in solved.audit.worst.values()) < 1e-5


def test_nodal_prices_are_the_multipliers_of_the_balance(solve, blocks):
    solved = solve(SHAPES["one scenario"], blocks, "--tolerance", 1e-6)
    problem, peer = Dispatch(solved.fan, solved.audit.state), Piqp(1e-9)
    peer.solve(problem.qp)
    for area, rows in problem.balances.items():
        expected = -np.array(peer.solver.result.y)[rows] / STAGE_H
        assert solved.plan[f"{area}.price_eur_mwh"] == pytest.approx(expected, abs=0.1)


def test_an_unfinished_solve_is_not_called_optimal(solve, blocks):
    solved = solve(CASES["mesh12"], blocks, "--max-iterations", 30, expect=3)
    assert solved.result["status"] == "stopped"
    assert solved.result["iterations"] <= 30


@pytest.mark.parametrize("name", ["tiny3", "negative12", "chain20"])
def test_the_public_case_maker_and_checker_agree(railwatt, shared, tmp_path, blocks, name):
    with (shared / "reference" / "cases.csv").open() as file:
        row = next(row for row in csv.DictReader(file) if row["name"] == name)

    def script(file, *arguments):
        subprocess.run([sys.executable, "-B", shared / "reference" / file, *arguments], check=True)

    script("make_case.py", tmp_path / "case", *row["arguments"].split())
    railwatt("solve", tmp_path / "case", "--out", tmp_path / "out", blocks)
    script("check.py", "plan", tmp_path / "case", tmp_path / "out", row["optimum_eur"])
    assert float(row["optimum_eur"]) == OPTIMA_EUR[name]
