"""Balance groups, imbalance and intraday trades, worked by hand. Energy costs 50 EUR/MWh."""

import numpy as np
import pytest
from by_hand import instant
from yard import Yard, near, planned

from bench.cases.draft import Sheet


def market(load, **time):
    return Yard(50, load, **time).set("market", gate_closure_minutes=30).with_group()


def test_an_imbalance_is_paid_where_avoiding_it_would_cost_more(planner):
    ran = planner.run(market(15).with_gas(3000))
    assert ran["gas.generation_mw"] == near([0] * 4)
    assert ran["railway.position_mw"] == near([10] * 4)
    assert ran["railway.imbalance_mw"] == near([5] * 4)
    assert ran.summary["costs"]["imbalance"] == near(5 * 150)
    assert ran.summary["total_cost_eur"] == near(15 * 50 + 5 * 150)


def test_a_plant_covers_the_shortfall_where_that_is_cheaper(planner, blocks):
    plan = planner.solve(market(15).with_gas(120), blocks)
    assert plan.mwh("gas.generation_mw") == near(5)
    assert plan.summary["objective_eur"] == near(10 * 50 + 5 * 120)


def test_energy_below_the_position_costs_the_long_premium(planner):
    ran = planner.run(market(6))
    assert ran["railway.imbalance_mw"] == near([-4] * 4)
    assert ran.summary["costs"]["imbalance"] == near(4 * 30)


@pytest.mark.parametrize(("minutes", "eur"), [(60, 0), (30, 450), (15, 450)])
def test_imbalances_cancel_within_a_settlement_period(planner, minutes, eur):
    """The first half-hour is 2.5 MWh short, and the second as much long."""
    case = market([15, 15, 5, 5, 10]).set("market", settlement_minutes=minutes)
    assert planner.run(case).summary["costs"]["imbalance"] == near(eur)


def test_a_period_that_outlasts_the_horizon_is_prorated(planner):
    plan = planner.solve(market(15, horizon=2))
    assert plan.summary["objective_eur"] == near(7.5 * 50 + 2.5 * 150)


def test_one_converter_stands_in_for_another_and_their_own_schedules_do_not_bind(planner, blocks):
    case = market(10).with_gas(200).set("grid", schedule_mw=5)
    case.add("converter", "dead", max_mw=50, import_price=50, schedule_mw=5, committed=0)
    ran = planner.run(case, blocks)
    assert ran["grid.power_mw"] == near([10] * 4)
    assert ran.summary["total_cost_eur"] == near(10 * 50)


def test_a_converter_outside_the_group_keeps_its_schedule(planner, blocks):
    case = market(15).set("railway", converters=["grid"])
    case.add("converter", "own", max_mw=50, import_price=80, schedule_mw=2)
    plan = planner.solve(case, blocks)
    assert plan.mwh("own.power_mw") == near(2)
    assert plan.summary["objective_eur"] == near(13 * 50 + 2 * 80 + 3 * 150)


def test_the_position_of_an_open_period_counts_too(planner):
    """The battery is kept for the third hour, whose 8 MW beyond the position gas cannot cover."""
    case = market([14] * 4 + [10] * 4 + [18] * 4 + [10], steps=12, horizon=12)
    case.with_gas(100, generation_max_mw=4).with_battery(initial_mwh=4, power_mw=4)
    ran = planner.run(case)
    assert ran.summary["total_cost_eur"] == near(30 * 50 + 8 * 100)


@pytest.mark.parametrize(("load", "premium"), [(15, 150), (6, 30)])
def test_the_next_period_is_traded_at_the_last_instant_before_its_gate(planner, load, premium):
    case = market([load] * 8 + [10], steps=8, horizon=8).set("railway", trading_cost=5)
    ran = planner.run(case)
    assert ran.trades() == [(instant(1), "railway", instant(4), near(load - 10))]
    assert ran["railway.position_mw"] == near([10] * 4 + [load] * 4)
    assert ran.summary["costs"]["imbalance"] == near(abs(load - 10) * premium)
    assert ran.summary["costs"]["trading"] == near(abs(load - 10) * 5)


def test_nothing_is_traded_that_costs_more_than_the_imbalance(planner):
    ran = planner.run(market(6, horizon=8).set("railway", trading_cost=40))
    assert ran.trades() == []


@pytest.mark.parametrize(("busy", "bought_mwh"), [(0.3, 2), (0.1, 0)])
def test_a_trade_is_one_decision_for_all_scenarios(planner, blocks, busy, bought_mwh):
    """A busy quarter-hour needs 2 MWh more. To buy them pays if 150 p > 30 (1 − p) + 5."""
    case = market(10, horizon=2).set("railway", trading_cost=5)
    case.set("market", gate_closure_minutes=0, settlement_minutes=15)
    case.set("scenarios", file="fan.csv")
    labels = {"issued": [instant(0)] * 2, "scenario": ["calm", "busy"], "time": [instant(1)] * 2}
    columns = {"probability": np.array([1 - busy, busy]), "west.motoring_mw": np.array([10, 18])}
    case.sheets["fan.csv"] = Sheet(labels, columns)
    plan = planner.solve(case, blocks)
    assert sum(mwh for *_, mwh in plan.trades()) == near(bought_mwh)
    assert sorted(plan["railway.position_mw"]) == near([10, 10] + [10 + 4 * bought_mwh] * 2)


def test_a_trade_stays_in_the_state_when_the_forecast_changes(planner):
    before, after = (market(mw, horizon=8).set("railway", trading_cost=5) for mw in (15, 12))
    assert planner.step(before, 1).trades() == [(instant(1), "railway", instant(4), near(5))]
    assert planner.step(after, 2).trades() == []
    planner.step(after, 3)
    now = planner.step(after, 4)
    assert now["railway.position_mw"] == near([15])
    assert now["railway.imbalance_mw"] == near([-3])


def test_the_day_ahead_plan_sets_the_position(planner):
    case = market([12] * 4 + [20]).with_gas(20, generation_max_mw=4)
    case.set("railway", schedule_mw=planned("railway.schedule_mw"))
    assert planner.schedule(case)["railway.schedule_mw"][:6] == near([8] * 4 + [16] * 2)
    assert planner.run(case).summary["total_cost_eur"] == near(8 * 50 + 4 * 20)


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("short_premium", -1, "negative"),
        ("long_premium", -1, "negative"),
        ("trading_cost", -1, "negative"),
        ("converters", ["grit"], "grit"),
        ("converters", ["link"], "link"),
    ],
)
def test_a_bad_value_is_refused_with_its_line(planner, key, value, cause):
    planner.assert_refuses(market(10), "railway", key, value, cause)


def test_a_converter_in_two_groups_is_refused(planner):
    case = market(10).add("balance_group", "rival", schedule_mw=0, short_premium=1, long_premium=1)
    message, lines = planner.refusal(case)
    assert lines and all(word in message for word in ("grid", "railway", "rival"))
