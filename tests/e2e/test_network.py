"""Outages, islands, supplied losses and N-1, against values worked by hand."""

import math
import subprocess
import sys
from types import SimpleNamespace

import highspy
import pytest
from by_hand import column, instant, read_json
from pytest import approx
from triangle import grid, line, triangle, vary

from bench.cases import Recipe
from bench.mpi import MPIRUN


def mw(values):
    return approx(values, abs=0.02)


@pytest.fixture
def dispatch(railwatt, tmp_path):
    """Gives the columns of the table by name, and the summary as `figures`."""

    def run(command, case, *flags, expect=0):
        folder, out = case.write(tmp_path / "case"), tmp_path / command
        text = railwatt(command, folder, "--out", out, *flags, expect=expect).stdout
        table, summary = ("plan", "result") if command == "solve" else ("dispatch", "kpis")
        return SimpleNamespace(
            of=lambda name: column(out / f"{table}.csv", name),
            figures=read_json(out / f"{summary}.json"),
            text=text,
        )

    return run


@pytest.mark.parametrize("command", ["solve", "run"])
@pytest.mark.parametrize(("key", "on"), [("in_service", 1), ("limit_mw", 100)])
def test_a_line_that_is_out_carries_nothing_and_ties_no_angles(dispatch, blocks, command, key, on):
    case = triangle()
    vary(case, case["line"][2], key, [on, 0, 0, on])
    got = dispatch(command, case, blocks)
    assert got.of("ac.flow_mw") == mw([40, 0, 0, 40])
    assert got.of("ab.flow_mw") == mw([20, 60, 60, 20])
    assert got.of("c.angle_rad") == approx([-0.04, -0.12, -0.12, -0.04], abs=1e-4)


def test_a_very_short_line_can_be_out(dispatch, blocks):
    case = triangle()
    case["line"][2]["susceptance_mw_per_rad"] = 1e8
    case["line"][2]["in_service"] = 0
    got = dispatch("solve", case, blocks, "--max-iterations", 2000)
    assert got.of("ab.flow_mw") == mw([60] * 4)


def test_a_lower_rating_binds_only_while_it_lasts(dispatch, blocks):
    case = triangle()
    vary(case, case["line"][2], "limit_mw", [100, 20, 30, 100])
    got = dispatch("run", case, blocks)
    assert got.of("grid.power_mw") == mw([60, 30, 45, 60])
    assert got.figures["lines"]["ac"]["utilisation"] == approx(1, abs=1e-3)


def test_islands_supply_themselves(dispatch, blocks):
    case = grid({"a": 20, "b": 10}, [])
    case["converter"].append({"id": "south", "area": "b", "max_mw": 50, "import_price": 80})
    got = dispatch("run", case, blocks)
    assert got.figures["grid_cost_eur"] == approx(20 * 50 + 10 * 80, rel=1e-3)
    assert got.of("b.price_eur_mwh") == approx([80] * 4, abs=0.5)


@pytest.mark.parametrize("regularization", [0, 1e-4])
def test_an_island_has_its_own_reference_and_sheds_what_it_lacks(dispatch, blocks, regularization):
    case = triangle(plant_mw=40)
    case.tables["costs"] = {"regularization": regularization}
    case["plant"][0]["area"] = "b"
    for cut in case["line"][0], case["line"][2]:
        vary(case, cut, "in_service", [1, 1, 0, 1])
    got = dispatch("solve", case, blocks, expect=3)
    assert got.of("c.unserved_mw") == mw([0, 0, 20, 0])
    assert got.of("b.angle_rad") == approx([-0.02, -0.02, 0, -0.02], abs=1e-4)
    assert got.of("c.angle_rad") == approx([-0.04] * 4, abs=1e-4)


@pytest.mark.parametrize(("name", "cost_eur"), [("islands", 1800), ("line-outage-window", 24_000)])
def test_the_shared_cases_cost_what_they_should(railwatt, shared, tmp_path, name, cost_eur):
    railwatt("run", shared / "faults/dispatch" / name, "--out", tmp_path)
    assert read_json(tmp_path / "kpis.json")["grid_cost_eur"] == approx(cost_eur, rel=2e-4)


def test_a_reactance_stands_for_its_susceptance(dispatch):
    weak = line("ab", id="weak", reactance_ohm=110**2 / 500)
    del weak["susceptance_mw_per_rad"]
    got = dispatch("solve", grid({"a": 0, "b": 30}, [line("ab"), weak]))
    assert got.of("weak.flow_mw") == mw([10] * 4)


def test_other_load_is_fixed_and_gives_way_last(dispatch, blocks):
    case = grid({"a": 0, "b": 10}, [line("ab")])
    vary(case, case["area"][1], "other_load_mw", [5, -4, -13, 95])
    got = dispatch("run", case, blocks, expect=3)
    assert got.of("grid.power_mw") == mw([15, 6, 0, 100])
    assert got.of("b.unserved_mw") == mw([0, 0, -3, 5])
    assert got.figures["unserved_mwh"] == approx(5 / 4, abs=0.01)
    assert got.figures["motoring_mwh"] == approx(10)


def lossy(price=50, **converter_keys):
    """The line loses f²/1000, so 50 MW at its end take a flow with f - f²/2000 = 50."""
    case = grid({"a": 0, "b": 50}, [line("ab", resistance_ohm=12.1)])
    case["converter"][0] |= {"import_price": price} | converter_keys
    case.tables["network"] = {"losses": "supplied"}
    return case


FLOW_MW = 1000 * (1 - math.sqrt(0.9))
LOSS_MW = FLOW_MW**2 / 1000


@pytest.mark.parametrize("price", [50, -50])
def test_losses_are_supplied_and_none_are_made_up(dispatch, blocks, price):
    got = dispatch("run", lossy(price, idle_loss_mw=0.5, loss_fraction=0.02), blocks)
    import_mw = (50 + LOSS_MW + 0.5) / 0.98
    assert got.of("ab.flow_mw") == mw([FLOW_MW] * 4)
    assert got.of("ab.loss_mw") == mw([LOSS_MW] * 4)
    assert got.of("grid.power_mw") == mw([import_mw] * 4)
    assert got.of("grid.loss_mw") == mw([0.5 + 0.02 * import_mw] * 4)
    assert got.figures["loss_mwh"] == mw(import_mw - 50)
    assert got.figures["costs"]["losses"] == 0


@pytest.mark.parametrize(("loss_price", "import_mw"), [(400, 60), (600, 0)])
def test_the_loss_price_steers_against_a_lossy_converter(dispatch, loss_price, import_mw):
    """A tenth is lost, so an import costs 50 + loss_price / 10, against 100 at the plant."""
    case = triangle()
    case["converter"][0] |= {"loss_fraction": 0.1, "idle_loss_mw": 0.5}
    case.tables["network"] = {"loss_price": loss_price}
    got = dispatch("run", case)
    assert got.of("grid.power_mw") == mw([import_mw] * 4)
    expected_eur = loss_price * (0.5 + import_mw / 10)
    assert got.figures["costs"]["losses"] == approx(expected_eur, abs=1)


def test_priced_losses_are_reported_but_not_supplied(dispatch):
    got = dispatch("solve", lossy(), "--set", "network.losses=priced")
    assert got.of("grid.power_mw") == mw([50] * 4)
    assert got.figures["loss_mwh"] == mw(2.5)


def test_losses_add_to_the_load_that_is_shed(dispatch, blocks):
    """With f + f²/2000 = 30 from the converter, f - f²/2000 arrives."""
    got = dispatch("run", lossy(max_mw=30), blocks, expect=3)
    unserved_mw = [
        a + b for a, b in zip(got.of("a.unserved_mw"), got.of("b.unserved_mw"), strict=True)
    ]
    flow_mw = 1000 * (math.sqrt(1.06) - 1)
    assert unserved_mw == approx([20 + flow_mw**2 / 1000] * 4, abs=0.04)


def test_the_rounds_of_a_warm_start_stay_feasible(railwatt, tmp_path):
    """If scenarios disagreed on the first stage's losses, the steps would take the long way of an
    infeasible instant, and end with the same dispatch."""
    case = Recipe(areas=9, scenarios=8, steps=12).write(tmp_path / "case")
    iterations = {}
    for losses in "priced", "supplied":
        railwatt("run", case, "--out", tmp_path / losses, "--set", f"network.losses={losses}")
        iterations[losses] = sum(column(tmp_path / losses / "steps.csv", "iterations"))
    assert iterations["supplied"] < 3 * iterations["priced"]


def secured(case, mode="enforce"):
    case.tables["security"] = {"lines": mode}
    return case


def test_the_worst_contingency_is_reported_and_one_that_splits_is_listed(dispatch):
    """When one way to `c` is lost, the other carries all 90 MW."""
    case = secured(triangle(plant_mw=0), "report")
    case["area"].extend([{"id": "d", "motoring_mw": 10}, {"id": "e", "motoring_mw": 20}])
    case["line"].extend([line("cd"), line("ce", circuits=3, emergency_limit_mw=120)])
    case["line"][0]["emergency_limit_mw"] = 75
    got = dispatch("solve", case)
    expected = {"ab": 90 / 75, "bc": 0.9, "ac": 0.9, "cd": 0.1, "ce": 20 / (120 * 2 / 3)}
    assert {name: got.of(f"{name}.n1_loading")[0] for name in expected} == approx(
        expected, abs=1e-3
    )
    assert got.figures["splitting_contingencies"] == ["cd"]
    assert "cd" in got.text


def test_a_lost_circuit_leaves_the_others_their_share(dispatch):
    """With half of `ac` left, both ways to `c` have 500 MW/rad and carry 30 MW each."""
    case = secured(triangle(), "report")
    case["line"][2] |= {"circuits": 2, "emergency_limit_mw": 50}
    got = dispatch("solve", case)
    assert got.of("ab.n1_loading") == approx([0.3] * 4, abs=1e-3)
    assert got.of("ac.n1_loading") == approx([30 / 25] * 4, abs=1e-3)


@pytest.mark.parametrize("command", ["solve", "run"])
def test_enforced_security_limits_the_import_to_what_one_way_carries(dispatch, blocks, command):
    case = secured(triangle())
    vary(case, case["line"][1], "emergency_limit_mw", [45, 100, 30, 45])
    got = dispatch(command, case, blocks)
    assert got.of("grid.power_mw") == mw([45, 60, 30, 45])
    assert got.of("bc.n1_loading") == approx([1, 0.6, 1, 1], abs=1e-3)
    assert got.of("c.price_eur_mwh") == approx([100, 50, 100, 100], abs=0.5)


def test_contingencies_are_those_of_each_stage(dispatch, blocks):
    """One circuit of `ac` may carry 25 MW: half of the import, or all of it while `ab` is out."""
    case = secured(triangle())
    case["line"][2]["circuits"] = 2
    case["line"][2]["emergency_limit_mw"] = 50
    vary(case, case["line"][0], "in_service", [1, 0, 0, 1])
    got = dispatch("solve", case, blocks)
    assert got.of("grid.power_mw") == mw([50, 25, 25, 50])
    assert got.figures["splitting_contingencies"] == ["bc"]


def test_security_gives_way_before_ramps_and_load(dispatch, blocks):
    """The plant leaves 50 MW to import, and the ramp holds the first stage at 55."""
    case = secured(triangle(plant_mw=10))
    case["line"][1]["emergency_limit_mw"] = 45
    case["converter"][0] |= {"previous_mw": 60, "ramp_mw": 5}
    got = dispatch("solve", case, blocks, expect=3)
    assert got.of("grid.power_mw") == mw([55, 50, 50, 50])
    relaxed = got.figures["relaxed"]
    assert {(entry["constraint"], entry["asset"]) for entry in relaxed} == {("security", "bc")}
    assert max(entry["size"] for entry in relaxed) == mw(10)


def everything():
    """Losses and N-1, with `d` an island in the second half of the hour."""
    case = secured(triangle(resistance_ohm=12.1, emergency_limit_mw=45))
    case.tables["network"] = {"losses": "supplied"}
    case["area"].append({"id": "d", "motoring_mw": 5})
    case["line"].append(line("cd"))
    vary(case, case["line"][3], "in_service", [1, 1, 0])
    case["converter"].append({"id": "dear", "area": "d", "max_mw": 9, "import_price": 200})
    return case


def check_everything(of):
    losses = zip(*(of(f"{name}.loss_mw") for name in ("ab", "bc", "ac")), strict=True)
    supplies = zip(of("grid.power_mw"), of("plant.generation_mw"), of("dear.power_mw"), strict=True)
    assert [sum(each) for each in supplies] == approx([65 + sum(each) for each in losses], abs=0.04)
    assert of("dear.power_mw")[2:] == mw([5, 5])
    assert max(of("ac.n1_loading") + of("ab.n1_loading")) <= 1.001


@pytest.mark.parametrize("limit", [1, 12])
def test_a_stopped_step_balances_each_island_with_its_losses_and_is_secure(dispatch, blocks, limit):
    check_everything(dispatch("run", everything(), blocks, "--max-iterations", limit, expect=3).of)


def test_several_processes_find_the_same_dispatch(dispatch, program, tmp_path):
    alone = dispatch("run", everything())
    command = [*MPIRUN, "-np", "3", program, "run", tmp_path / "case", "--out", tmp_path / "mpi"]
    subprocess.run(command, check=True, timeout=120)
    check_everything(lambda name: column(tmp_path / "mpi" / "dispatch.csv", name))
    assert column(tmp_path / "mpi" / "dispatch.csv", "grid.power_mw") == approx(
        alone.of("grid.power_mw"), abs=0.05
    )


def test_steps_carry_their_rows_in_the_state_file(dispatch, railwatt, tmp_path):
    ran = dispatch("run", everything())
    for step, expected_mw in enumerate(ran.of("grid.power_mw")):
        out = tmp_path / f"step{step}"
        flags = "--state", tmp_path / "state.json", "--at", instant(step), "--out", out
        railwatt("step", tmp_path / "case", *flags)
        assert column(out / "dispatch.csv", "grid.power_mw") == [expected_mw]


def test_a_day_ahead_plan_is_secure_and_buys_the_losses(railwatt, tmp_path):
    case = secured(triangle(emergency_limit_mw=45))
    case["converter"][0]["idle_loss_mw"] = 2
    case.tables["network"] = {"losses": "supplied"}
    railwatt("schedule", case.write(tmp_path / "case"), "--out", tmp_path / "plan")
    assert column(tmp_path / "plan" / "day_ahead.csv", "grid.schedule_mw")[:4] == mw([47] * 4)


def test_nested_names_what_the_paper_lacks(railwatt, tmp_path):
    case = everything()
    case["area"].append({"id": "e", "other_load_mw": 1})
    flags = "--method=nested", "--out", tmp_path / "out"
    errors = railwatt("solve", case.write(tmp_path), *flags, expect=2).stderr
    for name in "cd.in_service", "e.other_load_mw", "network.losses", "security.lines", "island":
        assert name in errors


def test_an_export_has_the_same_optimum(dispatch, railwatt, tmp_path):
    solved = dispatch("solve", everything())
    check_everything(solved.of)
    railwatt("export", tmp_path / "case", "--out", tmp_path / "instant.mps")
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / "instant.mps"))
    highs.run()
    assert highs.getObjectiveValue() == approx(solved.figures["objective_eur"], rel=2e-4)


@pytest.mark.parametrize(
    ("assignment", "message"),
    [
        ("ab.reactance_ohm=3", 'line "ab": reactance_ohm is given beside susceptance_mw_per_rad'),
        ("ab.susceptance_mw_per_rad=", "susceptance_mw_per_rad is missing"),
        ("ab.circuits=1.5", "circuits is 1.5, but must be a whole number"),
        ("ab.circuits=0", "circuits is 0, but must be"),
        ("ab.in_service=0.5", "in_service is 0.5, but must be 0 or 1"),
        ("ab.emergency_limit_mw=0", "emergency_limit_mw is 0 while the line is in service"),
        ("grid.loss_fraction=2", "loss_fraction is 2, but must be a fraction below 1"),
        ("a.position=[47]", "position must be [latitude, longitude]"),
        ("a.position=[147, 8]", "position holds [147, 8]"),
        ("security.lines=enforced", '"enforce"'),
        ("network.losses=supply", '"supplied"'),
    ],
)
def test_bad_values_are_refused(railwatt, tmp_path, assignment, message):
    case = triangle().write(tmp_path)
    assert message in railwatt("check", case, "--set", assignment, expect=2).stderr


def test_an_outage_is_the_same_in_all_scenarios(railwatt, tmp_path):
    case = triangle()
    case["time"].update(steps=1, horizon=2)
    case.tables["scenarios"] = {"file": "fan.csv"}
    now, later = case.sheets["series.csv"].labels["time"][:2]
    rows = [f"{now},{name},0.5,{later},{limit}" for name, limit in (("calm", 80), ("storm", 0))]
    folder = case.write(tmp_path)
    (folder / "fan.csv").write_text(
        "\n".join(["issued,scenario,probability,time,ac.limit_mw", *rows])
    )
    errors = railwatt("solve", folder, "--out", tmp_path / "out", expect=2).stderr
    assert 'fan.csv:3: ac.limit_mw takes line "ac"' in errors
    assert "the same in all scenarios" in errors


def test_zones_on_the_swiss_topology_take_few_more_iterations(railwatt, shared, tmp_path):
    maker, lines = shared / "reference/make_on_topology.py", shared / "data/grids/swiss_lines.csv"
    subprocess.run([sys.executable, maker, lines, tmp_path / "case"], check=True)
    iterations = {}
    for method in "areas", "central":
        railwatt("solve", tmp_path / "case", "--out", tmp_path / method, "--method", method)
        iterations[method] = read_json(tmp_path / method / "result.json")["iterations"]
    assert iterations["areas"] <= 2 * iterations["central"]


def test_susceptances_far_apart_do_not_stall_the_default_method(solve):
    case = Recipe(areas=40, horizon=4, scenarios=2, seed=3).draft()
    for k, each in enumerate(case["line"]):
        each |= {"limit_mw": 500, "susceptance_mw_per_rad": 1e3 * 10 ** (k % 6)}
    zoned = solve(case).result
    central = solve(case, "--method=central").result
    assert zoned["objective_eur"] == approx(central["objective_eur"], rel=2e-4)
    assert zoned["iterations"] <= 3 * central["iterations"]
