"""Water, plants, reserves and money give the same answer through every command, and under MPI."""

import subprocess

import highspy
import pytest
from by_hand import read_json, read_rows
from yard import DEAR_SECOND_HALF, Yard, near

from bench.mpi import MPIRUN


def water():
    """Both plants together make 1.5 MWh of each that leaves the lake, and only at 200 EUR/MWh does
    that beat its value."""
    case = Yard(DEAR_SECOND_HALF, load=20).with_lake(water_value=250)
    case.set("lake", downstream="pond", downstream_factor=0.5)
    case.add("reservoir", "pond", max_mwh=0, initial_mwh=0)
    case.add("plant", "weir", area="east", generation_max_mw=10, reservoir="pond")
    return case, 10 * 100 + 1.25 * 200 + 5 * 150 + 2.5 * 250


def plants():
    """The plant ramps down through 7 and 4 MW to its minimum."""
    case = Yard().with_gas(150, ramp_mw=3, previous_mw=10, generation_min_mw=2, fixed_cost=40)
    return case, 3.75 * 150 + 6.25 * 100 + 40


def reserves():
    case = Yard().with_gas(20).add("plant", "diesel", generation_max_mw=10, generation_cost=300)
    return case.add("reserve", "spare", providers=["grid", "gas"], up_mw=64), 6 * 20 + 4 * 300


def market():
    """Two converters are 5 MWh short in the first hour, and buy as much for the second."""
    case = Yard(50, load=15, steps=6, horizon=8).set("market", gate_closure_minutes=30)
    case.add("converter", "own", max_mw=4, import_price=20).with_group(trading_cost=5)
    return case, 22 * 50 + 8 * 20 + 5 * 150 + 5 * 5


def billing():
    case = Yard(50, load=[18, 10]).with_gas(80).set("costs", billing="month", peak_price=100)
    return case.set("grid", peak_so_far_mw=5), 8 * 50 + 4 * 80 + 3 * 100


@pytest.fixture(params=[water, plants, reserves, market, billing])
def worked(request):
    """A case, and the optimum of its first instant."""
    return request.param()


def test_check_accepts_it_and_solve_finds_the_optimum(planner, railwatt, worked):
    case, optimum_eur = worked
    result = planner.solve(case).summary
    assert result["objective_eur"] == near(optimum_eur)
    parts_eur = [eur for key, eur in result.items() if key.endswith("_cost_eur")]
    assert sum(parts_eur) == near(optimum_eur)
    assert railwatt("check", planner.case).stderr == ""


def test_highs_finds_the_optimum_of_the_export(railwatt, tmp_path, worked):
    case, optimum_eur = worked
    railwatt("export", case.write(tmp_path / "case"), "--out", tmp_path / "instant.mps")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(tmp_path / "instant.mps"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(optimum_eur)


def test_two_processes_run_it_at_the_same_cost(planner, program, tmp_path, worked):
    alone = planner.run(worked[0]).summary
    arguments = "run", planner.case, "--out", tmp_path / "shared", "--zones=each"
    subprocess.run([*MPIRUN, "-np", "2", program, *arguments], check=True, timeout=120)
    shared = read_json(tmp_path / "shared" / "kpis.json")
    assert shared["processes"] == 2
    assert shared["costs"] == pytest.approx(alone["costs"], rel=1e-3, abs=1)


def test_a_chain_of_steps_equals_run_digit_for_digit(planner, worked):
    case, _ = worked
    ran = planner.run(case)
    for k, row in enumerate(read_rows(ran.table)):
        now = planner.step(case, k)
        assert read_rows(now.table) == [row]
    assert now.summary["kpis"]["costs"] == ran.summary["costs"]


@pytest.mark.parametrize(
    ("case", "word"),
    [
        (Yard().with_lake(), "reservoir"),
        (Yard().with_gas(20, ramp_mw=3), "ramp_mw"),
        (Yard().with_gas(20, generation_min_mw=3), "generation_min_mw"),
        (Yard().with_gas(20, committed=0), "committed"),
        (Yard().with_battery(initial_mwh=1, energy_value=5), "energy_value"),
        (Yard().add("reserve", "spare", up_mw=1), "reserve"),
        (Yard().with_group(), "balance_group"),
        (Yard().set("costs", billing="month"), "billing"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_nested_refuses_by_name_what_the_paper_lacks(railwatt, tmp_path, case, word):
    out = tmp_path / "out"
    done = railwatt("solve", case.write(tmp_path), "--out", out, "--method=nested", expect=2)
    message = done.stderr.replace(str(tmp_path), "")
    assert "nested" in message and word in message
    assert not out.exists()
