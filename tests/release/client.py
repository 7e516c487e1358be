"""A program written for railwatt 0.1.0, which uses every public name of that version.

Its argument is the folder of what that version wrote. It ends with an AssertionError if it finds
other results than the release did.
"""

import csv
import json
import pickle
import sys
from datetime import datetime
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

import railwatt

released = Path(sys.argv[1])
start = datetime.fromisoformat("2025-05-14T17:00:00+02:00")
settings = {"tolerance": 1e-7, "max_iterations": 100_000, "time_limit": 60.0, "threads": 1}


def check_table(table: railwatt.Table, name: str, compared: str):
    with (released / name).open() as file:
        rows = list(csv.DictReader(file))
    assert set(rows[0]) <= set(table), name
    assert [time.isoformat() for time in table["time"]] == [row["time"] for row in rows]
    assert_allclose(table[compared], [float(row[compared]) for row in rows], atol=0.02)


def check_figures(figures: dict, name: str, compared: str):
    written = json.loads((released / name).read_text())
    assert set(written) - {"files"} <= set(figures), name
    assert_allclose(figures[compared], written[compared], rtol=1e-4)


case: railwatt.Case = railwatt.load(released / "case").changed(
    {
        "time.start": start,
        "time.steps": 8,
        "time.horizon": 4,
        "scenarios.count": "2",
        "converter.ramp_mw": 15,
    }
)
case = pickle.loads(pickle.dumps(case))
assert (case.start, case.steps, case.horizon) == (start, 8, 4)
assert_allclose(case.inputs["solar.available_mw"][[0, 4]], [5.16, 3.24])

run: railwatt.Run = case.run(method="areas", forecast="scenarios", **settings)
assert run.status == "optimal" and list(run.steps["status"]) == ["optimal"] * 8
check_table(run.dispatch, "run/dispatch.csv", "converter.power_mw")
check_figures(run.kpis, "run/kpis.json", "dispatch_cost_eur")

plan: railwatt.Plan = case.solve(start, method="central", **settings)
assert plan.status == "optimal" and plan.objective_eur == plan.result["objective_eur"]
check_table(plan.table, "solve/plan.csv", "hydro.generation_mw")
check_figures(plan.result, "solve/result.json", "objective_eur")

dark = case.changed({"solar.available_mw": np.zeros(12)}).run(forecast="perfect")
assert_allclose(dark.dispatch["solar.power_mw"], 0, atol=0.01)

try:
    case.changed({"battery.max_mwh": -1})
    raise AssertionError("a negative capacity was accepted")
except railwatt.InputError as error:
    assert isinstance(error, ValueError) and "max_mwh" in str(error)

# Minimises x² + 2y² subject to x + y = 60, and then 2x² + 2y² subject to 2x + 2y = 90.
solver = railwatt.QpSolver()
solver.setup(np.diag([2.0, 4.0]), [0, 0], [[1, 1]], [60], [60], lower=[0, 0], upper=[99, 99])
solver.update_settings(tolerance=1e-8)
found: railwatt.QpSolution = solver.solve()
assert found.status == "optimal" and found.iterations >= 0 and found.solve_seconds >= 0
assert_allclose(
    [*found.x, *found.y, *found.z, found.objective], [40, 20, -80, 0, 0, 2400], atol=1e-3
)
assert max(found.primal_residual, found.dual_residual, found.gap) < 1e-3
solver.update([0, 0], [90], [90], Px=[4.0], Px_idx=[0], Ax=[2.0, 2.0], Ax_idx=[0, 1])
solver.warm_start(x=[20, 20], y=[-40])
assert_allclose(solver.solve().x, [22.5, 22.5], atol=1e-3)

print(railwatt.__version__)
