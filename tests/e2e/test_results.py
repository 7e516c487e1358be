"""What run and solve write and print, on the case of by_hand.py."""

import re
from datetime import datetime

import pytest
from by_hand import PRICES, column, hour, instant, read_json, read_rows
from pytest import approx


@pytest.fixture
def case(tmp_path):
    return hour().write(tmp_path / "case")


@pytest.mark.parametrize("method", ["areas", "central"])
def test_run(railwatt, case, tmp_path, method):
    out = tmp_path / "new" / "folder"
    text = railwatt("run", case, "--out", out, "--method", method).stdout
    dispatch = out / "dispatch.csv"
    assert [row["time"] for row in read_rows(dispatch)] == [instant(k) for k in range(4)]
    assert column(dispatch, "grid.power_mw") == approx([20, 20, 12, 12], abs=0.05)
    assert column(dispatch, "store.energy_mwh") == approx([1, 2, 1, 0], abs=0.02)
    assert column(dispatch, "west.price_eur_mwh") == approx(PRICES[:4], abs=0.5)
    assert {row["status"] for row in read_rows(out / "steps.csv")} == {"optimal"}

    kpis = read_json(out / "kpis.json")
    assert (kpis["format"], kpis["status"], kpis["method"]) == (1, "optimal", method)
    assert kpis["dispatch_cost_eur"] == approx(2200, abs=1)
    assert kpis["import_mwh"] == approx(16, abs=0.02)
    assert kpis["battery_throughput_mwh"] == approx(4, abs=0.02)
    assert kpis["areas"]["west"]["regen_recovery_ratio"] == approx(1, abs=0.002)
    assert kpis["areas"]["east"]["regen_recovery_ratio"] is None
    assert kpis["converters"]["grid"]["peak_import_mw"] == approx(20, abs=0.05)
    assert kpis["lines"]["link"]["utilisation"] == approx(0.4, abs=0.002)
    assert kpis["relaxed"] == []
    assert sorted(kpis["files"]) == sorted(path.name for path in out.iterdir())

    assert "4 steps, all optimal" in text
    assert re.search(r"Total cost +2,204 +EUR\n +public grid +2,200 +EUR\n +battery wear +4", text)
    assert re.search(r"Train load +20\.0 +MWh +all supplied", text)


@pytest.mark.parametrize("method", ["areas", "central", "nested"])
def test_solve(railwatt, case, tmp_path, method):
    railwatt("solve", case, "--out", tmp_path, "--method", method)
    result = read_json(tmp_path / "result.json")
    assert (result["status"], result["processes"], result["relaxed"]) == ("optimal", 1, [])
    assert result["objective_eur"] == approx(2204, rel=1e-4)  # with 4 MWh of wear
    parts = [value for key, value in result.items() if key.endswith("_cost_eur")]
    assert sum(parts) == approx(result["objective_eur"])
    assert column(tmp_path / "plan.csv", "link.flow_mw") == approx([20, 20, 12, 12], abs=0.05)


@pytest.mark.parametrize("at", ["2024-05-13T15:00", "2024-05-13T13:00Z", "13.05.2024 15:00"])
def test_solve_at_another_instant(railwatt, case, tmp_path, at):
    railwatt("solve", case, "--at", at, "--out", tmp_path)
    result = read_json(tmp_path / "result.json")
    assert (result["start"], result["end"]) == (instant(4), instant(8))
    assert result["objective_eur"] == approx(16 * 150, rel=1e-4)


def test_the_written_scenarios_give_the_same_plan_again(railwatt, case, tmp_path):
    drawn, again = tmp_path / "drawn", tmp_path / "again"
    railwatt("solve", case, "--out", drawn, "--set", "scenarios.count=5")
    assert len(set(column(drawn / "scenarios.csv", "west.motoring_mw"))) > 5
    railwatt("solve", case, "--out", again, "--set", f"scenarios.file={drawn}/scenarios.csv")
    costs = [read_json(out / "result.json")["objective_eur"] for out in (drawn, again)]
    assert costs[1] == approx(costs[0], rel=1e-6)
    assert not (again / "scenarios.csv").exists()


def test_stamps_carry_the_offset_through_the_hour_that_occurs_twice(railwatt, tmp_path):
    case = hour(start=datetime.fromisoformat("2024-10-27T02:30:00+02:00")).write(tmp_path)
    railwatt("run", case, "--out", tmp_path)
    clocks = [row["time"][11:] for row in read_rows(tmp_path / "dispatch.csv")]
    assert clocks == ["02:30:00+02:00", "02:45:00+02:00", "02:00:00+01:00", "02:15:00+01:00"]


def test_a_shortened_horizon_is_warned_of_once(railwatt, tmp_path):
    done = railwatt("run", hour(PRICES[:4]).write(tmp_path), "--out", tmp_path)
    (warning,) = read_json(tmp_path / "kpis.json")["warnings"]
    assert "shortened" in warning and done.stderr == f"warning: {warning}\n"


@pytest.mark.parametrize("method", ["areas", "central", "nested"])
def test_the_trace_ends_where_the_solve_does(railwatt, case, tmp_path, method):
    trace = tmp_path / "trace.csv"
    railwatt("solve", case, "--out", tmp_path, "--method", method, "--trace", trace)
    header = "step,iteration,primal_residual,dual_residual,objective,weight,restarted\n"
    assert trace.read_text().startswith(header)
    iterations, result = column(trace, "iteration"), read_json(tmp_path / "result.json")
    assert iterations == sorted(iterations) and iterations[-1] == result["iterations"]
    assert column(trace, "objective")[-1] == approx(2204, rel=1e-3)


def test_the_trace_of_a_run_has_every_step(railwatt, case, tmp_path):
    railwatt("run", case, "--out", tmp_path, "--trace", tmp_path / "trace.csv")
    assert set(column(tmp_path / "trace.csv", "step")) == {0, 1, 2, 3}


def test_restarts_and_reweighting_can_be_switched_off(railwatt, case, tmp_path):
    def traced(name, *switches):
        flags = ["--trace", tmp_path / "trace.csv", "--max-iterations", 2000, *switches]
        railwatt("solve", case, "--out", tmp_path, *flags, expect=None)
        return set(column(tmp_path / "trace.csv", name))

    assert 1 in traced("restarted") and traced("restarted", "--no-restarts") == {0}
    assert len(traced("weight")) > 1 and len(traced("weight", "--no-reweighting")) == 1
