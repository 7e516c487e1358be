"""With a measurement delay, `run` records what really flowed.

The trains are expected to draw 10 MW unless a test says otherwise. The first instant has no earlier
error to go by, so it plans for the forecast.
"""

import subprocess

import pytest
from yard import Yard, near

from bench.mpi import MPIRUN
from bench.reference.case import Case
from bench.reference.results import Ran


def delayed(real, expected=10, steps=1):
    case = Yard(steps=steps, measurement_delay=1)
    return case.set("west", motoring_mw=[*real], motoring_forecast_mw=expected)


@pytest.fixture
def record(planner):
    """Runs a case, and has the reference check the balances, stores and costs of its record."""

    def run(case, *flags, expect=0):
        results = planner.run(case, *flags, expect=expect)
        assert Ran(Case(planner.case), results.folder).faults() == []
        return results

    return run


@pytest.mark.parametrize(("real", "first", "second"), [(38, 32, 6), (24, 24, 0)])
def test_converters_share_the_error_by_headroom(record, real, first, second):
    case = delayed([real], expected=30).set("grid", max_mw=40)
    case.add("converter", "dear", max_mw=30, import_price=200)
    case.add("converter", "off", max_mw=99, import_price=1, committed=0)
    ran = record(case.with_gas(500))
    assert ran["grid.power_mw"] + ran["dear.power_mw"] == near([first, second])
    assert ran["off.power_mw"] + ran["gas.generation_mw"] == near([0, 0])
    assert ran.summary["total_cost_eur"] == near((100 * first + 200 * second) / 4)
    assert ran.summary["motoring_mwh"] == near(real / 4)


def test_plants_follow_and_load_is_shed_last(record):
    case = delayed([30]).set("grid", max_mw=12).with_gas(500).with_battery(initial_mwh=0)
    ran = record(case, expect=3)
    assert ran["grid.power_mw"] + ran["gas.generation_mw"] == near([12, 10])
    assert ran.gave_way() == near({("load", "west"): -8})


def test_an_overload_is_recorded_and_reported(record):
    ran = record(delayed([15]).set("link", limit_mw=12), expect=3)
    assert ran["link.flow_mw"] == near([15])
    assert ran.gave_way() == near({("line_limit", "link"): 3})
    assert '14:00 to 14:15: line "link" carries 3.00 MW more than its limit' in ran.printed
    assert ran.summary["lines"]["link"]["utilisation"] == near(15 / 12)


def test_the_next_step_ramps_from_what_really_flowed(record):
    """The error of 8 MW breaks the first ramp. The second step expects it, and needs no ramp."""
    ran = record(delayed([18], steps=2).set("grid", ramp_mw=5, previous_mw=10), expect=3)
    assert ran["grid.power_mw"] == near([18, 18])
    assert [entry["size"] for entry in ran.summary["relaxed"] if entry["applied"]] == near([3])


def test_shedding_that_was_planned_but_not_needed_is_no_fact(record):
    ran = record(delayed([8], expected=[14, 8]).set("grid", max_mw=10), expect=3)
    assert ran["west.unserved_mw"] + ran["grid.power_mw"] == near([0, 8])
    assert "foreseen, but avoided" in ran.printed


def test_a_surplus_is_spilled_before_a_battery_backs_off(record):
    """The plan has 4 MW of sun and 6 MW from the battery, whose 1.5 MWh are worth nothing later."""
    case = delayed([5]).set("time", horizon=1).with_battery(initial_mwh=1.5)
    ran = record(case.add("renewable", "sun", available_mw=4))
    assert ran["sun.power_mw"] + ran["store.discharge_mw"] == near([0, 5])
    assert ran["store.energy_mwh"] == near([1.5 - 5 / 4])


def test_sun_and_braking_power_are_taken_as_they_come(record):
    case = delayed([10]).set("west", braking_mw=[1], braking_forecast_mw=2)
    ran = record(case.add("renewable", "sun", available_mw=[6], available_forecast_mw=3))
    assert ran["west.regen_mw"] + ran["sun.power_mw"] + ran["grid.power_mw"] == near([1, 6, 3])


@pytest.mark.parametrize(("real", "left_mwh"), [(4, 3), (8, 2), (0, 4)])
def test_a_reservoir_loses_what_its_plant_really_drew(record, real, left_mwh):
    ran = record(
        delayed([real], expected=6).set("grid", max_mw=0).set("time", horizon=1).with_lake()
    )
    assert ran["lake.energy_mwh"] + ran["lake.spill_mw"] == near([left_mwh, 0])


def test_a_plant_draws_no_water_that_is_not_there(record):
    case = delayed([10], expected=6).set("grid", max_mw=0).set("time", horizon=1)
    ran = record(case.with_lake(initial_mwh=2), expect=3)
    assert ran["dam.generation_mw"] + ran["lake.energy_mwh"] == near([8, 0])


def test_the_error_is_imbalance(record):
    ran = record(delayed([14]).set("market", settlement_minutes=15).with_group())
    assert ran["railway.imbalance_mw"] == near([4])
    assert ran.summary["costs"]["imbalance"] == near(150)


def test_each_island_makes_up_its_own_error(record):
    ran = record(delayed([13]).set("link", in_service=0).with_gas(500, generation_max_mw=20))
    assert ran["grid.power_mw"] + ran["gas.generation_mw"] == near([0, 13])


def test_the_losses_of_the_real_flow_are_supplied(record):
    """The line loses f²/1000, half at each end. A flow of 40 MW then serves 39.2 MW."""
    case = delayed([39.2]).set("network", losses="supplied", voltage_kv=100)
    ran = record(case.set("link", resistance_ohm=10))
    assert ran["link.flow_mw"] + ran["grid.power_mw"] == near([40, 40.8])


def test_perfect_foresight_knows_no_delay(record):
    case = delayed([15]).set("link", limit_mw=12).with_gas(500)
    assert record(case, "--forecast", "perfect")["gas.generation_mw"] == near([3])


def test_several_processes_keep_the_same_record(program, planner):
    case = delayed([14, 9, 12], steps=3).with_battery(initial_mwh=2, energy_value=120)
    out = planner.folder / "out"
    run = program, "run", case.write(planner.case), "--zones", "each", "--out", out
    subprocess.run([*MPIRUN, "-np", "2", *run], check=True, capture_output=True, timeout=120)
    assert Ran(Case(planner.case), out).faults() == []
