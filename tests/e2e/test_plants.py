"""A plant's minimum, ramp and outages, worked by hand."""

import pytest
from by_hand import read_json
from yard import Yard, near


def test_a_dear_plant_runs_at_its_minimum(planner, blocks):
    plan = planner.solve(Yard().with_gas(150, generation_min_mw=4), blocks)
    assert plan["gas.generation_mw"] == near([4] * 4)
    assert plan.summary["objective_eur"] == near(4 * 150 + 6 * 100)


def test_a_plant_that_must_generate_does_not_pump(planner):
    case = Yard(-50).with_gas(20, generation_min_mw=[4, 4, 0], pumping_max_mw=10)
    ran = planner.run(case)
    assert ran["gas.generation_mw"] == near([4, 4, 0, 0])
    assert ran["gas.pumping_mw"] == near([0, 0, 10, 10])


@pytest.mark.parametrize(
    ("keys", "expected_mw"), [({"previous_mw": 0}, [3, 6, 9, 10]), ({}, [10] * 4)]
)
def test_a_ramp_counts_from_the_previous_power_if_that_is_known(planner, keys, expected_mw):
    ran = planner.run(Yard().with_gas(20, ramp_mw=3, **keys))
    assert ran["gas.generation_mw"] == near(expected_mw)


def test_a_ramp_limits_generation_less_pumping(planner):
    ran = planner.run(Yard().with_gas(20, pumping_max_mw=10, ramp_mw=4, previous_mw=-6))
    assert ran["gas.pumping_mw"] == near([2, 0, 0, 0])
    assert ran["gas.generation_mw"] == near([0, 2, 6, 10])


def test_a_plant_ramps_down_in_time_for_its_outage(planner):
    ran = planner.run(Yard().with_gas(20, ramp_mw=4, committed=[1, 1, 1, 0]))
    assert ran["gas.generation_mw"] == near([10, 8, 4, 0])


def test_an_outage_suspends_the_minimum_and_the_fixed_cost(planner):
    case = Yard().with_gas(20, committed=[1, 0, 0, 1], generation_min_mw=4, fixed_cost=40)
    ran = planner.run(case)
    assert ran["gas.generation_mw"] == near([10, 0, 0, 10])
    assert ran.summary["plant_cost_eur"] == near(5 * 20 + 40 / 2)


def test_the_minimum_gives_way_if_nothing_can_take_the_power(planner):
    ran = planner.run(Yard().with_gas(20, generation_min_mw=14, generation_max_mw=20), expect=3)
    assert ran["gas.generation_mw"] == near([10] * 4)
    assert ran.gave_way() == near({("minimum_generation", "gas"): -4})
    assert 'plant "gas"' in ran.printed


def test_the_minimum_gives_way_if_there_is_no_water(planner):
    case = Yard().with_lake(initial_mwh=0, inflow_mw=1).set("dam", generation_min_mw=4)
    plan = planner.solve(case, expect=3)
    assert plan.mwh("dam.generation_mw") == near(1)
    assert list(plan.gave_way()) == [("minimum_generation", "dam")]


def test_the_schedule_gives_way_before_the_minimum(planner):
    case = Yard().with_gas(20, generation_min_mw=4).set("grid", schedule_mw=10)
    plan = planner.solve(case.set("market", gate_closure_minutes=0), expect=3)
    assert plan.gave_way() == near({("market_energy", "grid"): -4})


def test_the_ramp_gives_way_before_the_load(planner):
    case = Yard().with_gas(150, ramp_mw=3, previous_mw=0).set("grid", max_mw=2)
    ran = planner.run(case, expect=3)
    assert ran["gas.generation_mw"] == near([8] * 4)
    assert ran.gave_way() == near({("ramp", "gas"): 5})


def test_the_state_keeps_the_power_and_a_measurement_overrides_it(planner):
    case = Yard().with_gas(20, ramp_mw=3, previous_mw=0)
    planner.step(case, 0)
    assert read_json(planner.state)["values"]["gas.previous_mw"] == near(3)
    assert planner.step(case, 1)["gas.generation_mw"] == near([6])
    assert planner.step(case, 2, "--measured=gas.previous_mw=1")["gas.generation_mw"] == near([4])


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [("ramp_mw", -1, "negative"), ("generation_min_mw", -1, "negative"), ("committed", 0.5, "0.5")],
)
def test_a_bad_value_is_refused_with_its_line(planner, key, value, cause):
    planner.assert_refuses(Yard().with_gas(20), "gas", key, value, cause)


def test_a_minimum_above_the_maximum_is_refused_only_while_the_plant_is_committed(planner):
    case = Yard().with_gas(20, generation_min_mw=4, generation_max_mw=[10, 10, 0])
    message, _ = planner.refusal(case)
    assert "gas" in message and "generation_min_mw" in message and "14:30" in message
    ran = planner.run(case.set("gas", committed=[1, 1, 0]))
    assert ran["gas.generation_mw"] == near([10, 10, 0, 0])
