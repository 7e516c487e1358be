"""Reserves, and their place in the order of what gives way, worked by hand."""

import pytest
from yard import DEAR_SECOND_HALF, Yard, near


def gas_in_reserve(cost=20, **keys):
    return Yard().with_gas(cost).add("reserve", "spare", providers=["gas"], **keys)


def test_an_upward_reserve_holds_a_cheap_plant_back(planner, blocks):
    plan = planner.solve(gas_in_reserve(up_mw=[3, 3, 5, 0]), blocks)
    assert plan["gas.generation_mw"] == near([7, 7, 5, 10])
    assert plan["spare.up_mw"] == near([3, 3, 5, 0])
    assert plan["spare.down_mw"] == near([7, 7, 5, 10])
    assert plan.summary["objective_eur"] == near(7.25 * 20 + 2.75 * 100)


def test_a_downward_reserve_keeps_a_dear_plant_above_its_minimum(planner):
    ran = planner.run(gas_in_reserve(150, down_mw=4).set("gas", generation_min_mw=2))
    assert ran["gas.generation_mw"] == near([6] * 4)


def test_a_pump_counts_as_downward_reserve(planner):
    ran = planner.run(gas_in_reserve(150, down_mw=4).set("gas", pumping_max_mw=3))
    assert ran["gas.generation_mw"] == near([1] * 4)


def test_without_a_list_every_converter_plant_and_battery_provides(planner, blocks):
    """The battery's 1 MWh lasts a quarter-hour at 4 MW, and its room at more than its rating."""
    case = Yard().with_gas(20).with_battery(initial_mwh=1, throughput_cost=500)
    case.set("grid", min_mw=-5).add("renewable", "sun", available_mw=2)
    plan = planner.solve(case.add("reserve", "spare", up_mw=1), blocks)
    assert plan["spare.up_mw"] == near([60 + 2 + 4] * 4)
    assert plan["spare.down_mw"] == near([5 + 8 + 10] * 4)


def test_providers_in_two_areas_add_up(planner, blocks):
    """Of 70 MW, 64 must stay free, so the dear diesel serves 4 MW of the trains."""
    case = Yard().with_gas(20).add("plant", "diesel", generation_max_mw=10, generation_cost=300)
    plan = planner.solve(case.add("reserve", "spare", providers=["grid", "gas"], up_mw=64), blocks)
    assert plan.summary["objective_eur"] == near(6 * 20 + 4 * 300)


def test_an_asset_counts_in_every_reserve_that_names_it(planner):
    case = gas_in_reserve(up_mw=3).add("reserve", "second", providers=["gas"], up_mw=2)
    plan = planner.solve(case)
    assert plan["gas.generation_mw"] == near([7] * 4)
    assert plan["second.up_mw"] == near([3] * 4)


def battery_in_reserve(price=100, **keys):
    case = Yard(price).with_battery(charge_efficiency=0.8, discharge_efficiency=0.8, initial_mwh=4)
    return case.add("reserve", "spare", providers=["store"], duration_minutes=30, **keys)


def test_a_battery_keeps_the_energy_that_sustains_its_reserve(planner):
    """4 MW for half an hour take 2.5 MWh out of it. The other 1.5 MWh deliver 1.2."""
    plan = planner.solve(battery_in_reserve(DEAR_SECOND_HALF, up_mw=4))
    assert plan["store.discharge_mw"] == near([0, 0, 4.8, 0])
    assert plan["spare.up_mw"] == near([6.4, 6.4, 4, 4])


def test_a_battery_keeps_the_room_that_sustains_its_reserve(planner):
    """5 MW for half an hour put 2 MWh into it."""
    plan = planner.solve(
        battery_in_reserve(down_mw=5).set("store", initial_mwh=0, energy_value=500)
    )
    assert plan["store.energy_mwh"][-1] == near(2)


def test_a_provider_out_of_service_offers_nothing(planner):
    ran = planner.run(gas_in_reserve(up_mw=3).set("gas", committed=[1, 1, 0, 1]), expect=3)
    assert ran["spare.up_mw"] == near([3, 3, 0, 3])
    assert ran.gave_way() == near({("reserve", "spare"): -3})
    assert "14:30" in ran.printed and '"spare"' in ran.printed


def test_the_terminal_energy_gives_way_before_the_reserve(planner):
    case = battery_in_reserve(down_mw=5).set("store", initial_mwh=0, terminal_mwh=4)
    assert planner.solve(case, expect=3).gave_way() == near({("terminal_energy", "store"): -2})


def test_the_schedule_gives_way_before_the_reserve(planner):
    case = gas_in_reserve(up_mw=3).set("grid", schedule_mw=0).set("market", gate_closure_minutes=0)
    assert planner.solve(case, expect=3).gave_way() == near({("market_energy", "grid"): 3})


def test_the_reserve_gives_way_before_a_ramp(planner):
    ran = planner.run(gas_in_reserve(up_mw=3).set("gas", ramp_mw=1, previous_mw=10), expect=3)
    assert ran["gas.generation_mw"] == near([9, 8, 7, 7])
    assert ran.gave_way() == near({("reserve", "spare"): -2})


def test_the_reserve_gives_way_before_the_load(planner, blocks):
    ran = planner.run(gas_in_reserve(up_mw=3).set("grid", max_mw=1), blocks, expect=3)
    assert ran["gas.generation_mw"] == near([9] * 4)
    assert ran.gave_way() == near({("reserve", "spare"): -2})


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("up_mw", -1, "negative"),
        ("duration_minutes", -15, "-15"),
        ("providers", ["gaz"], "gaz"),
        ("providers", ["link"], "link"),
        ("providers", ["gas", "gas"], "twice"),
    ],
)
def test_a_bad_value_is_refused_with_its_line(planner, key, value, cause):
    planner.assert_refuses(gas_in_reserve(), "spare", key, value, cause)
