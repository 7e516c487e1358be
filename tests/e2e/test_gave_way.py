"""On a bad day the results say in plain words what gave way, where, when and by how much."""

import numpy as np
import pytest
from by_hand import column, hour, instant, overrides, read_json, read_rows
from pytest import approx

SHORT_OF_4_MW = (
    '2024-05-13 14:00 to 15:00: in area "west", up to 4.00 MW of train load is not supplied '
    "(4.00 MWh in all)"
)


@pytest.fixture
def case():
    """Without the battery, each figure follows from the balance alone."""
    draft = hour()
    del draft.tables["battery"]
    return draft


@pytest.fixture
def gave_way(railwatt, tmp_path):
    """Runs a case, and returns the sentences after checking that they were printed as well."""

    def run(case, *assignments):
        case.write(tmp_path)
        done = railwatt("run", tmp_path, "--out", tmp_path, *overrides(*assignments), expect=3)
        kpis = read_json(tmp_path / "kpis.json")
        assert kpis["status"] == "relaxed"
        assert all(sentence in done.stdout for sentence in kpis["gave_way"])
        return kpis["gave_way"]

    return run


def test_load_beyond_supply(gave_way, case, tmp_path):
    assert gave_way(case, "grid.max_mw=12")[0] == SHORT_OF_4_MW
    assert column(tmp_path / "dispatch.csv", "west.unserved_mw") == approx([4] * 4, abs=0.01)
    assert read_json(tmp_path / "kpis.json")["relaxed"][0] == {
        "constraint": "load",
        "asset": "west",
        "time": instant(0),
        "size": approx(-4, abs=0.01),
        "unit": "MW",
        "probability": approx(1),
        "applied": True,
    }


def test_an_area_behind_a_full_line(gave_way, case):
    assert gave_way(case, "link.limit_mw=12")[0] == SHORT_OF_4_MW


def test_a_converter_decommitted_faster_than_it_can_ramp(gave_way, case):
    case["converter"][0] |= {"committed": 0, "previous_mw": 16, "ramp_mw": 5}
    case.tables["plant"] = [{"id": "dam", "area": "west", "generation_max_mw": 30}]
    assert gave_way(case) == [
        '2024-05-13 14:00: converter "grid" falls 11.0 MW further than its ramp allows'
    ]


def test_a_schedule_that_cannot_be_met(gave_way, case):
    """The trains take 20 MWh at the most, when all braking energy is spilled."""
    case.tables["market"] = {"gate_closure_minutes": 0}
    case["converter"][0]["schedule_mw"] = case.series("cleared", np.array([30] * 4 + [16] * 4))
    assert gave_way(case) == [
        '2024-05-13 14:00 to 15:00: converter "grid" draws 10.0 MWh less than was cleared for '
        "the settlement period"
    ]


def test_a_battery_measured_outside_its_limits(gave_way, tmp_path):
    sentences = gave_way(hour([100] * 8), "store.initial_mwh=3.5")
    assert sentences == [
        '2024-05-13 14:00 to 14:15: battery "store" is up to 1.50 MWh above its maximum energy'
    ]
    assert max(column(tmp_path / "dispatch.csv", "store.energy_mwh")[1:]) <= 2.01


def test_a_terminal_energy_out_of_reach_is_only_foreseen(gave_way):
    changes = ["time.steps=1", "store.max_mwh=10", "store.terminal_mwh=7"]
    assert gave_way(hour(), *changes) == [
        '2024-05-13 15:00: battery "store" ends the horizon 3.00 MWh below its terminal energy '
        "(only foreseen, with probability 100 %)"
    ]


def test_solve_warns_of_a_battery_that_burns_energy(railwatt, tmp_path):
    draft = hour([-500] * 8)
    draft["battery"][0] |= {"initial_mwh": 2, "charge_efficiency": 0.9, "discharge_efficiency": 0.9}
    draft["converter"][0]["export_price"] = -500
    case = draft.write(tmp_path)
    warning = 'warning: battery "store" charges and discharges simultaneously'
    assert warning in railwatt("solve", case, "--out", tmp_path).stderr


@pytest.mark.parametrize("limit", [["--max-iterations", 1], ["--time-limit", 1e-9]])
def test_a_limit_that_stops_the_solver_is_named(railwatt, tmp_path, limit):
    text = railwatt("run", hour().write(tmp_path), "--out", tmp_path, *limit, expect=3).stdout
    assert "A limit stopped the solver" in text
    assert read_rows(tmp_path / "steps.csv")[0]["status"] == "stopped"
    assert read_json(tmp_path / "kpis.json")["status"] == "stopped"
