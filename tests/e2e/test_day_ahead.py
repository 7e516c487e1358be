"""`schedule` gives a plan that `run` can follow."""

import numpy as np
import pytest

from bench.cases import Recipe
from bench.reference.case import read_table

PLANNED = {
    "converter": ("schedule_mw", "peak_target_mw"),
    "battery": ("setpoint_mwh",),
    "plant": ("generation_schedule_mw", "pumping_schedule_mw"),
}


def draft_on_own_plan(start):
    case = Recipe(5, 8, 1, steps=24, start=start, generated=True).draft()
    del case.sheets["day_ahead.csv"]
    for kind, keys in PLANNED.items():
        for item in case[kind]:
            item |= {
                key: {"file": "day_ahead.csv", "column": f"{item['id']}.{key}"} for key in keys
            }
    return case


@pytest.mark.parametrize("start", ["2024-03-12T06:00:00+01:00", "2024-03-12T06:45:00+01:00"])
def test_the_plan_can_be_kept_if_the_forecasts_come_true(railwatt, run_loop, tmp_path, start):
    case = draft_on_own_plan(start)
    series = case.sheets["series.csv"].numbers
    series |= {
        name.replace("_forecast", ""): series[name] for name in series if "_forecast" in name
    }
    folder = case.write(tmp_path / "case")
    railwatt("schedule", folder, "--out", folder)
    ran = run_loop(case)
    assert ran.faults() == []
    assert ran.optimal


def test_the_plan_does_not_depend_on_the_measurements(railwatt, tmp_path):
    case = draft_on_own_plan("2024-03-12T06:00:00+01:00")
    railwatt("schedule", case.write(tmp_path / "case"), "--out", tmp_path / "before")
    case.sheets["series.csv"].numbers["a0.motoring_mw"] *= 2
    railwatt("schedule", case.write(tmp_path / "case"), "--out", tmp_path / "after")
    before, after = (read_table(tmp_path / name / "day_ahead.csv") for name in ("before", "after"))
    assert all(np.array_equal(before[name], after[name]) for name in before)
