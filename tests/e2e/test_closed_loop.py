"""The closed loop: its record, its optimality at every step, causality and repeatability."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from bench.cases import CASES, Recipe
from bench.cases.variations import VARIATIONS
from bench.reference.case import Fan
from bench.reference.optimum import settle

MORNING = Recipe(areas=5, horizon=8, scenarios=3, seed=4, steps=14, start="2024-03-12T06:15:00Z")


def test_every_warm_started_step_is_optimal(run_loop, blocks):
    ran = run_loop(MORNING, blocks)
    case = ran.fan.case
    optima = [
        settle(Fan.issued(case, now), state, 1e-6)[1]
        for now, state in zip(case.instants, ran.states(), strict=True)
    ]
    assert ran.faults() == []
    assert ran.steps["objective_eur"] == pytest.approx(optima, rel=1e-4)


@pytest.mark.parametrize("vary", VARIATIONS)
def test_the_record_obeys_every_constraint(run_loop, blocks, vary):
    case = MORNING.draft()
    vary(case, np.random.default_rng(1))
    assert run_loop(case, blocks).faults() == []


def test_a_horizon_of_one_stage(run_loop, blocks):
    case = replace(MORNING, horizon=1, generated=True).draft()
    case["market"]["partial_period"] = "prorate"
    assert run_loop(case, blocks).faults() == []


@pytest.mark.parametrize(
    ("forecast", "causal"), [("scenarios", True), ("mean", True), ("perfect", False)]
)
@pytest.mark.parametrize("with_forecasts", [True, False])
def test_later_measurements_change_no_earlier_decision(run_loop, forecast, causal, with_forecasts):
    case = replace(MORNING, generated=True).draft()
    for item in [] if with_forecasts else case["area"] + case["renewable"]:
        for key in [key for key in item if key.endswith("_forecast_mw")]:
            del item[key]
    before = run_loop(case, "--forecast", forecast, expect=None)
    for name, values in case.sheets["series.csv"].numbers.items():
        if name.endswith((".motoring_mw", ".braking_mw", ".available_mw")):
            values[1 + 7 :] *= 1.3  # the first step is row 1
    after = run_loop(case, "--forecast", forecast, expect=None)

    def same(steps):
        return all(
            np.array_equal(v[steps], after.record[k][steps]) for k, v in before.record.items()
        )

    assert same(slice(7)) == causal
    assert not same(7)
    assert after.kpis["causal"] == causal


@pytest.mark.parametrize(
    ("command", "recipe", "file"),
    [
        ("solve", CASES["mesh50"], "plan.csv"),
        ("run", Recipe(steps=6, generated=True), "dispatch.csv"),
    ],
)
def test_any_thread_count_gives_the_same_bytes(railwatt, tmp_path, blocks, command, recipe, file):
    case, out = recipe.write(tmp_path / "case"), tmp_path / "out"
    outputs = set()
    for threads in 1, 2, 3:
        railwatt(command, case, "--out", out, blocks, "--threads", threads)
        outputs.add((out / file).read_bytes())
    assert len(outputs) == 1


def test_the_german_day_passes_the_public_checker(railwatt, shared, tmp_path, blocks):
    germany = shared / "cases" / "germany"
    railwatt("run", germany, "--out", tmp_path, blocks)
    check = [sys.executable, "-B", shared / "reference" / "check.py", "run"]
    done = subprocess.run(
        [*check, germany / "plain.toml", tmp_path], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
