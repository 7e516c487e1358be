"""Reservoirs, and the value of stored energy, worked by hand."""

import pytest
from by_hand import read_json
from yard import DEAR_SECOND_HALF, Yard, near, planned


def test_scarce_water_goes_to_the_dearest_quarter_hours(planner, blocks):
    plan = planner.solve(Yard(DEAR_SECOND_HALF).with_lake(), blocks)
    assert plan["dam.generation_mw"] == near([0, 0, 10, 6])
    assert plan["lake.energy_mwh"] == near([4, 4, 1.5, 0])
    assert plan.summary["objective_eur"] == near(5 * 100 + 1 * 150)


@pytest.mark.parametrize("value", [120, [0, 0, 0, 120, 999]])
def test_water_is_used_where_the_price_beats_its_value_at_the_last_stage(planner, value):
    plan = planner.solve(Yard(DEAR_SECOND_HALF).with_lake(initial_mwh=50, water_value=value))
    assert plan["dam.generation_mw"] == near([0, 0, 10, 10])
    assert plan.summary["objective_eur"] == near(5 * 100 + 5 * 120)


def test_a_full_reservoir_spills_what_its_plant_cannot_take(planner):
    ran = planner.run(Yard().with_lake(max_mwh=4, inflow_mw=16, water_value=50))
    assert ran["dam.generation_mw"] == near([10] * 4)
    assert ran["lake.spill_mw"] == near([6] * 4)
    assert ran["lake.energy_mwh"] == near([4] * 4)


def test_water_without_a_value_is_not_spilled_while_there_is_room(planner):
    ran = planner.run(Yard().with_lake(initial_mwh=50, inflow_mw=2))
    assert ran["lake.spill_mw"] == near([0] * 4)
    assert ran["lake.energy_mwh"] == near([48, 46, 44, 42])


@pytest.mark.parametrize(("keys", "last_mw"), [({}, 2), ({"pumping_efficiency": 0.9}, 4.4)])
def test_pumping_stores_its_share(planner, keys, last_mw):
    """The pump takes 4 MWh, of which 3 or 3.6 come back."""
    case = Yard([40, 40, 200, 150]).with_lake(initial_mwh=0).set("dam", pumping_max_mw=8, **keys)
    plan = planner.solve(case)
    assert plan["dam.pumping_mw"] == near([8, 8, 0, 0])
    assert plan["dam.generation_mw"] == near([0, 0, 10, last_mw])


def test_an_empty_basin_gives_nothing_at_a_flat_price(planner):
    ran = planner.run(Yard().with_lake(initial_mwh=0).set("dam", pumping_max_mw=10))
    assert ran["dam.generation_mw"] == near([0] * 4)
    assert ran.summary["grid_cost_eur"] == near(1000)


def test_a_plant_that_is_paid_to_consume_spills_and_does_not_generate_while_pumping(planner):
    case = Yard(-50).with_lake(max_mwh=4, water_value=20).set("dam", pumping_max_mw=8)
    ran = planner.run(case)
    assert ran["dam.pumping_mw"] == near([8] * 4)
    assert ran["dam.generation_mw"] == [0] * 4
    assert ran["lake.spill_mw"] == near([6] * 4)


def test_two_plants_share_one_reservoir(planner, blocks):
    case = Yard(DEAR_SECOND_HALF, load=20).with_lake()
    case.add("plant", "old", area="east", generation_max_mw=10, generation_cost=20)
    plan = planner.solve(case.set("old", reservoir="lake"), blocks)
    assert plan["dam.generation_mw"] == near([0, 0, 10, 0])
    assert plan["old.generation_mw"] == near([0, 0, 6, 0])


def cascade(price=100, **lake):
    """Each MWh that leaves `lake` is worth half a MWh at `weir`, which cannot store it."""
    case = Yard(price, load=20).with_lake(downstream="pond", downstream_factor=0.5, **lake)
    case.add("reservoir", "pond", max_mwh=0, initial_mwh=0)
    return case.add("plant", "weir", area="east", generation_max_mw=10, reservoir="pond")


def test_water_generates_again_downstream(planner, blocks):
    plan = planner.solve(cascade(DEAR_SECOND_HALF, initial_mwh=2.5), blocks)
    assert plan["dam.generation_mw"] == near([0, 0, 10, 0])
    assert plan["weir.generation_mw"] == near([0, 0, 5, 0])
    assert plan.summary["objective_eur"] == near(10 * 100 + 1.25 * 200 + 5 * 150)


def test_spilled_water_arrives_downstream_too(planner):
    ran = planner.run(cascade(max_mwh=0, initial_mwh=0, inflow_mw=14))
    assert ran["lake.spill_mw"] == near([4] * 4)
    assert ran["weir.generation_mw"] == near([7] * 4)


def test_the_terminal_energy_is_kept_back(planner):
    plan = planner.solve(Yard(DEAR_SECOND_HALF).with_lake(terminal_mwh=1.5))
    assert plan["dam.generation_mw"] == near([0, 0, 10, 0])


def test_tracking_weighs_the_set_point_against_the_price(planner):
    """Releasing x MWh saves 100 x and costs 100 x² / 2, so x is 1."""
    plan = planner.solve(Yard(horizon=1).with_lake(setpoint_mwh=4, tracking_weight=100))
    assert plan["lake.energy_mwh"] == near([3])
    assert plan.summary["objective_eur"] == near(150 + 50)


def test_a_minimum_holds_water_back_until_its_time(planner):
    ran = planner.run(Yard(DEAR_SECOND_HALF).with_lake(min_mwh=[4, 4, 4, 4, 0]))
    assert ran["dam.generation_mw"] == near([0, 0, 0, 10])


def test_a_minimum_fills_a_battery_by_a_time_of_day_though_prices_keep_falling(planner):
    """A terminal energy would recede with the horizon, and never be reached."""
    case = Yard([200, 170, 140, 110, 80, 50, 20]).with_battery(initial_mwh=0, power_mw=8)
    ran = planner.run(case.set("store", min_mwh=[0, 0, 0, 0, 4, 0]))
    assert ran["store.energy_mwh"] == near([0, 0, 2, 4])


def test_a_battery_that_follows_a_rising_minimum_is_within_its_limits(planner):
    case = Yard([200, 170, 140, 110, 80, 50, 20]).with_battery(max_mwh=10, initial_mwh=0)
    ran = planner.run(case.set("store", min_mwh=list(range(10)), throughput_cost=1))
    assert ran["store.energy_mwh"] == near([1, 2, 3, 4])


def test_a_reservoir_below_its_minimum_refills_before_it_generates(planner):
    ran = planner.run(Yard().with_lake(min_mwh=5, inflow_mw=2), expect=3)
    assert ran["lake.energy_mwh"][:2] == near([4.5, 5])
    assert list(ran.gave_way()) == [("reservoir_energy", "lake")]
    assert 'reservoir "lake"' in ran.printed and "below its minimum" in ran.printed


def test_the_terminal_energy_gives_way_before_the_load(planner):
    case = Yard().with_lake(terminal_mwh=4).set("grid", max_mw=7)
    plan = planner.solve(case, expect=3)
    assert plan.gave_way() == near({("terminal_energy", "lake"): -3})


def test_a_value_keeps_a_battery_full_for_prices_beyond_the_horizon(planner):
    case = Yard([30, 30, 30, 30, 200, 200, 150], steps=6, horizon=2).with_battery(
        max_mwh=5, initial_mwh=5
    )
    ran = planner.run(case.set("store", energy_value=100, throughput_cost=1))
    assert ran["store.discharge_mw"] == near([0, 0, 0, 0, 10, 10])
    assert ran.summary["grid_cost_eur"] == near(10 * 30)


def test_a_battery_with_a_value_does_not_drain_while_power_is_curtailed(planner):
    case = Yard().with_battery(initial_mwh=4, charge_efficiency=0.9, discharge_efficiency=0.9)
    ran = planner.run(case.set("store", energy_value=50).add("renewable", "sun", available_mw=25))
    assert ran["store.energy_mwh"] == near([4] * 4)
    assert ran.summary["curtailed_mwh"] == near(15)


def test_a_battery_out_of_service_rests(planner):
    case = Yard(DEAR_SECOND_HALF).with_battery(max_mwh=2, initial_mwh=2, committed=[1, 1, 0, 1])
    plan = planner.solve(case.set("store", throughput_cost=5))
    assert plan["store.discharge_mw"] == near([0, 0, 0, 8])


def test_the_state_keeps_the_level_and_a_gauge_overrides_it(planner):
    case = Yard().with_lake(initial_mwh=50, water_value=60)
    planner.step(case, 0)
    assert read_json(planner.state)["values"]["lake.energy_mwh"] == near(47.5)
    assert planner.step(case, 1)["lake.energy_mwh"] == near([45])
    assert planner.step(case, 2, "--measured=lake.energy_mwh=80")["lake.energy_mwh"] == near([77.5])


def test_set_changes_a_reservoir(planner):
    plan = planner.solve(Yard().with_lake(), "--set=lake.inflow_mw=3")
    assert plan.summary["objective_eur"] == near((10 - 4 - 3) * 100)


def test_the_day_ahead_plan_values_water_at_the_price_that_it_displaces_last(planner):
    case = Yard(DEAR_SECOND_HALF, horizon=1).with_lake(water_value=planned("lake.water_value"))
    plan = planner.schedule(case)
    assert plan["lake.setpoint_mwh"][:4] == near([4, 4, 4, 1.5])
    assert plan["lake.water_value"][:3] == near([150] * 3)
    assert planner.run(case)["dam.generation_mw"][:3] == near([0, 0, 10])


def test_the_day_ahead_plan_values_the_energy_in_a_battery(planner):
    """To charge would cost 200 EUR for each MWh that is stored."""
    case = Yard(DEAR_SECOND_HALF).with_battery(max_mwh=8, initial_mwh=4, charge_efficiency=0.5)
    assert planner.schedule(case)["store.energy_value"][:3] == near([150] * 3)


@pytest.mark.parametrize(
    ("name", "key", "value", "cause"),
    [
        ("lake", "max_mwh", -1, "negative"),
        ("lake", "min_mwh", 101, "max_mwh"),
        ("lake", "inflow_mw", -1, "negative"),
        ("lake", "downstream_factor", -1, "negative"),
        ("lake", "downstream", "pont", "pont"),
        ("pond", "downstream", "lake", "loop"),
        ("lake", "area", "west", "unknown"),
        ("dam", "reservoir", "grid", "grid"),
        ("dam", "pumping_efficiency", 1.2, "1.2"),
    ],
)
def test_a_bad_value_is_refused_with_its_line(planner, name, key, value, cause):
    planner.assert_refuses(cascade(), name, key, value, cause)


def test_a_minimum_that_passes_the_maximum_is_refused_with_its_time(planner):
    message, _ = planner.refusal(Yard().with_lake(min_mwh=[0, 0, 101, 0]))
    assert "lake" in message and "min_mwh" in message and "2024-05-13 14:" in message
