"""What gives way when the paper's problem has no solution. The figures are worked out by hand."""

from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest

from bench.cases import Draft, Recipe
from bench.cases.troubles import TROUBLES
from bench.reference.terms import SOFT_RULES
from bench.reference.verdict import plan_faults

SMALL = Recipe(areas=6, horizon=8, scenarios=3, seed=2, steps=6)
PLANT = {"id": "hydro", "area": "town", "generation_max_mw": 200, "generation_cost": 80}
BATTERY = {"id": "store", "area": "town", "max_mwh": 10, "power_mw": 20}


def town(load_mw=50, converter=None, **tables):
    """One hour of one area, behind a converter of 100 MW that buys at 50 EUR/MWh."""
    link = {"id": "link", "area": "town", "max_mw": 100, "import_price": 50}
    base = {
        "time": {"start": datetime(2024, 5, 13, 12, tzinfo=UTC), "steps": 4, "horizon": 4},
        "market": {"gate_closure_minutes": 0},
        "area": [{"id": "town", "motoring_mw": load_mw}],
        "converter": [link | (converter or {})],
    }
    return Draft(base | tables, {})


def near(expected):
    return pytest.approx(expected, abs=0.03)


def gave_way(solved):
    """The sum of the reported sizes, by constraint and asset."""
    assert solved.audit.faults(SOFT_RULES) == []
    sizes = {}
    for entry in solved.result["relaxed"]:
        key = entry["constraint"], entry["asset"]
        sizes[key] = sizes.get(key, 0) + entry["size"]
    return sizes


@pytest.fixture
def relax(solve, blocks):
    return lambda case: solve(case, blocks, expect=3)


@pytest.fixture(params=[50, 100_000, -500])
def price(request):
    """What gives way does not depend on it."""
    return {"import_price": request.param}


def test_terminal_energy_gives_way_before_market_energy(relax, price):
    battery = BATTERY | {"initial_mwh": 2, "terminal_mwh": 7}
    solved = relax(town(converter=price | {"schedule_mw": 50}, battery=[battery]))
    assert gave_way(solved) == near({("terminal_energy", "store"): -5})


def test_market_energy_gives_way_before_a_ramp(relax, price):
    converter = price | {"schedule_mw": 50, "previous_mw": 0, "ramp_mw": 10}
    solved = relax(town(converter=converter, plant=[PLANT]))
    assert solved.plan["link.power_mw"][:, 0] == near([10, 20, 30, 40])
    assert gave_way(solved) == near({("market_energy", "link"): 25 - 50})


def test_a_ramp_gives_way_before_the_load(relax, price):
    solved = relax(town(converter=price | {"previous_mw": 0, "ramp_mw": 10}))
    assert gave_way(solved) == near({("ramp", "link"): 40})
    assert solved.result["relaxed"][0]["time"] == "2024-05-13T12:00:00+00:00"


def test_load_beyond_supply_takes_everything_else_with_it(relax, price):
    converter = price | {"schedule_mw": 50, "previous_mw": 0, "ramp_mw": 10}
    battery = BATTERY | {"initial_mwh": 10, "terminal_mwh": 10}
    assert gave_way(relax(town(130, converter, battery=[battery]))) == near(
        {
            ("load", "town"): -4 * (130 - 100 - 10),
            ("ramp", "link"): 100 - 10,
            ("market_energy", "link"): 100 - 50,
            ("terminal_energy", "store"): -10,
        }
    )


def test_a_converter_is_decommitted_faster_than_it_can_ramp(relax):
    converter = {"committed": 0, "previous_mw": 60, "ramp_mw": 15}
    solved = relax(town(converter=converter, plant=[PLANT]))
    assert gave_way(solved) == near({("ramp", "link"): -45})
    assert solved.result["objective_eur"] == pytest.approx(50 * 80, rel=1e-3)


def test_an_area_behind_a_full_line(relax):
    areas = [{"id": "town", "motoring_mw": 20}, {"id": "valley", "motoring_mw": 45}]
    line = {"id": "pass", "from": "town", "to": "valley", "susceptance_mw_per_rad": 900}
    solved = relax(town(area=areas, line=[line | {"limit_mw": 30}]))
    assert solved.plan["valley.unserved_mw"][:, 0] == near([15] * 4)
    assert gave_way(solved) == near({("load", "valley"): -60})
    assert "valley" in " ".join(solved.result["gave_way"])


@pytest.mark.parametrize(("measured", "path"), [(13, [12, 11, 10]), (0, [1, 2, 3])])
def test_a_battery_outside_its_limits_is_steered_back(run_loop, blocks, measured, path):
    battery = BATTERY | {"min_mwh": 3, "power_mw": 4, "initial_mwh": measured}
    ran = run_loop(town(battery=[battery]), blocks, expect=3)
    assert ran.faults() == []
    assert ran.record["store.energy_mwh"][:3, 0] == near(path)


def test_a_feasible_problem_keeps_its_constraints_at_any_price(solve, blocks):
    """To charge costs 100,000 EUR/MWh, and still the terminal energy is reached."""
    battery = BATTERY | {"initial_mwh": 2, "terminal_mwh": 7}
    case = town(converter={"import_price": 100_000}, battery=[battery])
    assert solve(case, blocks).faults(100_000 * (50 + 5)) == []


def test_only_solve_charges_and_discharges_at_once(solve, run_loop, blocks):
    """A full battery can take 20 MW and give 0.8² · 20, and is paid for the difference."""
    battery = BATTERY | {"initial_mwh": 10, "charge_efficiency": 0.8, "discharge_efficiency": 0.8}
    case = town(converter={"import_price": -500}, battery=[battery])
    solved = solve(case, blocks)
    assert solved.faults(-500 * (50 + 20 - 12.8)) == []
    assert solved.result["warnings"]
    assert run_loop(case, blocks).faults() == []


@pytest.mark.parametrize("trouble", TROUBLES)
def test_no_more_gives_way_than_must(solve, run_loop, blocks, trouble):
    case = SMALL.draft()
    trouble(case, np.random.default_rng(1))
    solved = solve(case, blocks, expect=None)
    assert solved.result["status"] != "stopped"
    assert plan_faults(solved) == []
    assert run_loop(case, blocks, expect=None).faults() == []


@pytest.mark.parametrize(
    "limit", ["--max-iterations=1", "--max-iterations=25", "--time-limit=1e-9"]
)
@pytest.mark.parametrize("troubles", [(), TROUBLES[1:2], TROUBLES], ids=["calm", "weak", "all"])
def test_a_stopped_step_is_balanced_and_within_limits(run_loop, blocks, limit, troubles):
    case = replace(SMALL, areas=12).draft()
    for trouble in troubles:
        trouble(case, np.random.default_rng(1))
    ran = run_loop(case, blocks, limit, expect=3)
    assert ran.steps["status"][0] == "stopped"
    assert ran.faults() == []
