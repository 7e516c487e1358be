"""Costs, trades, day-ahead plans and comparisons, on the depot of conftest.py.

Without its battery the depot draws 5 MWh in each of four quarter-hours, at 40, 100, 40 and 100
EUR/MWh: 1,400 EUR. The battery moves 2.5 MWh twice, and so saves 300 EUR.
"""

import math

import pandas as pd
import pytest
from pytest import approx

import railwatt

NO_BATTERY = {"store.power_mw": 0}
GROUP = """
[market]
settlement_minutes = 15
gate_closure_minutes = 0

[[balance_group]]
id = "railway"
schedule_mw = 12
short_premium = 30
long_premium = 30
trading_cost = 2
"""


def append(folder, text):
    with (folder / "case.toml").open("a") as file:
        file.write(text)


def test_the_total_cost_has_its_parts(depot):
    run = railwatt.load(depot).changed({"store.throughput_cost": 2}).run()
    assert (run.costs["grid"], run.costs["wear"]) == approx((1100, 2 * 10), abs=0.5)
    assert run.total_cost_eur == approx(1120, abs=0.5)
    assert pd.DataFrame(run.trades).shape == (0, 4)


def test_trades_buy_what_the_schedule_lacks(depot, command):
    """Each step buys 8 MW for the next quarter-hour. For the first it is too late."""
    append(depot, GROUP)
    case = railwatt.load(depot).changed(NO_BATTERY)
    run = case.run()
    assert run.trades["mwh"] == approx([2] * 4, abs=0.01)
    assert list(run.trades["group"]) == ["railway"] * 4
    assert run.costs["imbalance"] == approx(2 * 30, abs=0.5)
    assert case.solve().trades["period"][0].isoformat() == "2024-10-27T02:45:00+02:00"

    command("run", depot, "--set", "store.power_mw=0", "--out", depot / "out")
    written = pd.read_csv(depot / "out" / "trades.csv")
    assert list(run.trades) == list(written)
    for name in "time", "period":
        assert [time.isoformat() for time in run.trades[name]] == list(written[name])


def test_a_day_ahead_plan_is_that_of_the_command(depot, command):
    plan = railwatt.schedule(railwatt.load(depot))
    assert (plan.status, plan.gave_way) == ("optimal", [])
    assert plan.objective_eur == approx(3 * (30 * 40 + 10 * 100) / 4, rel=1e-3)
    # The settlement period began half an hour before the case.
    assert plan.table["time"][0].isoformat() == "2024-10-27T02:00:00+02:00"
    assert plan.table["link.schedule_mw"][2:] == approx([30, 10] * 3, abs=0.02)

    plan.write(depot / "python")
    assert command("schedule", depot, "--out", depot / "shell").returncode == 0
    files = [depot / folder / "day_ahead.csv" for folder in ("python", "shell")]
    assert files[0].read_text() == files[1].read_text()
    assert list(plan.table) == list(pd.read_csv(files[0]))


def test_a_case_is_scheduled_before_its_plan_exists(depot):
    append(depot, 'setpoint_mwh = { file = "day_ahead.csv", column = "store.setpoint_mwh" }\n')
    with pytest.raises(railwatt.InputError, match=r"day_ahead\.csv"):
        railwatt.load(depot)
    railwatt.schedule(depot).write(depot)
    assert railwatt.load(depot).inputs["store.setpoint_mwh"][:3] == approx([0, 2.5, 0], abs=0.02)


def test_following_a_plan_makes_up_for_a_short_horizon(depot):
    case = railwatt.load(depot).changed({"time.horizon": 1})
    plan = railwatt.schedule(case)
    assert case.run().total_cost_eur == approx(1400, abs=0.5)
    tracking = case.following(plan, "setpoint_mwh").changed({"store.tracking_weight": 1e5})
    assert tracking.run().total_cost_eur == approx(1100, abs=1)
    assert "link.schedule_mw" not in tracking.inputs
    assert case.following(plan).inputs["link.schedule_mw"][:2] == approx([30, 10], abs=0.02)
    with pytest.raises(railwatt.InputError, match=r"setpoint: .* store\.setpoint_mwh"):
        case.following(plan, "setpoint")


def test_a_plan_says_what_gave_way(depot):
    plan = railwatt.schedule(railwatt.load(depot).changed(NO_BATTERY | {"link.max_mw": 15}))
    assert plan.status == "relaxed"
    assert "5.00 MW of train load is not supplied" in plan.gave_way[0]


def test_runs_and_folders_are_compared_with_the_first(depot, command):
    case = railwatt.load(depot)
    command("run", depot, "--out", depot / "out")
    results = {"none": case.changed(NO_BATTERY).run(), "run": case.run(), "folder": depot / "out"}
    table = pd.DataFrame(railwatt.compare(results)).set_index("name")
    assert list(table.index) == ["none", "run", "folder"]
    assert list(table["total_cost_eur"]) == approx([1400, 1100, 1100], abs=0.5)
    assert list(table["change_eur"]) == approx([0, -300, -300], abs=0.5)
    assert list(table["costs.grid"]) == approx([1400, 1100, 1100], abs=0.5)
    assert list(table["battery_throughput_mwh"]) == approx([0, 10, 10], abs=0.02)
    assert math.isnan(table["regen_recovery_ratio"].iloc[0])


def test_plans_are_compared_by_their_expected_cost(depot):
    case = railwatt.load(depot)
    table = railwatt.compare([case.changed(NO_BATTERY).solve(), case.solve()])
    assert table["objective_eur"] == approx([700, 550], abs=0.5)


def test_results_without_a_total_cost_are_compared_by_their_dispatch_cost(root):
    old = next((root / "tests/release/0.1.0").rglob("kpis.json")).parent
    assert list(railwatt.compare([old, old]))[3:5] == ["dispatch_cost_eur", "change_eur"]


def test_what_cannot_be_compared_is_named(depot):
    case = railwatt.load(depot)
    run = case.run()
    with pytest.warns(UserWarning, match="short: covers .* but the baseline"):
        railwatt.compare({"long": run, "short": case.changed({"time.steps": 2}).run()})
    for results, cause in [
        ([run], "two or more"),
        (str(depot), "two or more"),
        ([run, case.solve()], "a run cannot be compared with the plan"),
        ([run, case], "not a Case"),
        ([run, depot], "no kpis.json or result.json"),
    ]:
        with pytest.raises(railwatt.InputError, match=cause):
            railwatt.compare(results)
