"""Peaks by billing period, worked by hand.

An import costs 50 EUR/MWh and its peak 100 EUR/MW. Gas costs 80 EUR/MWh, so a higher peak pays if
it is used for more than 100 / 30 hours.
"""

from datetime import datetime

import pytest
from by_hand import read_json
from yard import Yard, near, planned


def billed(period, load=10, price=50, **time):
    return Yard(price, load, **time).with_gas(80).set("costs", peak_price=100, billing=period)


@pytest.mark.parametrize(
    ("period", "later_mw", "total_eur"), [("month", 30, 4200), ("horizon", 20, 4725)]
)
def test_a_peak_that_has_been_reached_is_free_for_its_period(planner, period, later_mw, total_eur):
    """The first quarter-hour forces 30 MW, which is 10 MW above the target."""
    ran = planner.run(billed(period, [40, 30], steps=8).set("grid", peak_target_mw=20))
    assert ran["grid.power_mw"] == near([30] + [later_mw] * 7)
    assert ran.summary["costs"]["peak"] == near(10 * 100)
    assert ran.summary["total_cost_eur"] == near(total_eur)


@pytest.mark.parametrize(("period", "import_mw", "peak_eur"), [("day", 4, 400), ("horizon", 14, 0)])
def test_without_a_target_only_a_billing_period_charges(planner, period, import_mw, peak_eur):
    ran = planner.run(billed(period, 14))
    assert ran["grid.power_mw"] == near([import_mw] * 4)
    assert ran.summary["costs"]["peak"] == near(peak_eur)


def test_the_peak_before_the_start_is_paid_for(planner, blocks):
    ran = planner.run(billed("month").set("grid", peak_target_mw=3, peak_so_far_mw=8), blocks)
    assert ran["grid.power_mw"] == near([8] * 4)
    assert ran.summary["total_cost_eur"] == near(8 * 50 + 2 * 80)


@pytest.mark.parametrize(
    ("period", "day", "later_mw"),
    [("day", "05-30", 0), ("month", "05-30", 10), ("month", "05-31", 0), ("year", "05-31", 10)],
)
def test_a_period_ends_at_local_midnight(planner, period, day, later_mw):
    case = billed(period, start=datetime.fromisoformat(f"2024-{day}T23:30:00+02:00"))
    ran = planner.run(case.set("grid", peak_so_far_mw=10))
    assert ran["grid.power_mw"] == near([10, 10, later_mw, later_mw])


def test_each_period_is_charged_for_its_own_peak(planner):
    case = billed("year", [16, 14, 12, 13], start=datetime.fromisoformat("2024-12-31T23:30+01:00"))
    assert planner.run(case).summary["costs"]["peak"] == near((6 + 3) * 100)
    assert planner.solve(case).summary["peak_cost_eur"] == near((6 + 3) * 100)


def test_a_converter_may_have_its_own_peak_price(planner):
    case = billed("month").add("converter", "own", max_mw=6, import_price=50, peak_price=10)
    ran = planner.run(case)
    assert ran["own.power_mw"] == near([6] * 4)
    assert ran.summary["total_cost_eur"] == near(6 * 50 + 4 * 80 + 6 * 10)


def test_the_state_remembers_the_peak(planner):
    case = billed("month", [18, 10])
    planner.step(case, 0)
    assert read_json(planner.state)["values"]["grid.peak_so_far_mw"] == near(8)
    assert planner.step(case, 1)["grid.power_mw"] == near([8])
    assert planner.step(case, 5)["grid.power_mw"] == near([8])


def test_a_pause_that_spans_the_end_of_the_period_forgets_the_peak(planner):
    case = billed("day", [18, 10], start=datetime.fromisoformat("2024-05-13T23:00:00+02:00"))
    planner.step(case, 0)
    assert planner.step(case, 6)["grid.power_mw"] == near([0])


@pytest.mark.parametrize("target", [25, [25]])
def test_the_day_ahead_plan_imports_freely_below_the_target(planner, target):
    case = billed("horizon", price=[90] * 4 + [-10] * 4 + [90], steps=12)
    plan = planner.schedule(case.set("grid", peak_target_mw=target))
    assert plan["grid.schedule_mw"][:12] == near([0] * 4 + [10] * 4 + [0] * 4)
    assert plan["grid.peak_target_mw"][0] == near(25)


@pytest.mark.parametrize("period", ["horizon", "month"])
@pytest.mark.parametrize(("steps", "import_mw"), [(4, 4), (16, 10)])
def test_the_day_ahead_plan_charges_the_excess_once(planner, period, steps, import_mw):
    """With the last horizon, the plan spans two hours or five."""
    plan = planner.schedule(billed(period, steps=steps).set("grid", peak_target_mw=4))
    assert plan["grid.schedule_mw"][:steps] == near([import_mw] * steps)
    assert plan["grid.peak_target_mw"][0] == near(import_mw)


def test_the_day_ahead_plan_does_not_read_its_own_target(planner):
    case = billed("horizon", steps=16).set("grid", peak_target_mw=planned("grid.peak_target_mw"))
    assert planner.schedule(case)["grid.peak_target_mw"][0] == near(10)
    assert planner.schedule(case.set("time", steps=4))["grid.peak_target_mw"][0] == near(0)


@pytest.mark.parametrize(
    ("name", "key", "value", "cause"),
    [
        ("costs", "billing", "monthly", '"month"'),
        ("grid", "peak_price", -1, "negative"),
        ("grid", "peak_so_far_mw", -1, "negative"),
    ],
)
def test_a_bad_value_is_refused_with_its_line(planner, name, key, value, cause):
    planner.assert_refuses(billed("month"), name, key, value, cause)
