import json
import pickle
import shutil
from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import railwatt


def test_a_run_gives_the_dispatch_found_by_hand(depot):
    run = railwatt.load(depot).run()
    assert run.status == "optimal"
    assert run.dispatch["link.power_mw"] == approx([30, 10, 30, 10], abs=0.02)
    assert run.kpis["dispatch_cost_eur"] == approx(2 * (30 * 40 + 10 * 100) / 4, rel=1e-3)
    assert list(run.steps["status"]) == ["optimal"] * 4


def test_pandas_takes_the_times_over_a_change_of_the_clocks(depot):
    times = pd.DataFrame(railwatt.load(depot).run().dispatch).set_index("time").index
    assert list(times.strftime("%H:%M%z")) == [
        "02:30+0200",
        "02:45+0200",
        "02:00+0100",
        "02:15+0100",
    ]


def test_a_run_equals_that_of_the_command(root, command, tmp_path):
    folder = root / "data/three-areas"
    assert command("run", folder, "--set", "time.steps=8", "--out", tmp_path).returncode == 0
    run = railwatt.load(folder).changed({"time.steps": 8}).run()
    written = pd.read_csv(tmp_path / "dispatch.csv")
    assert list(run.dispatch) == list(written)
    for name in list(written)[1:]:
        assert run.dispatch[name] == approx(written[name].to_numpy(), rel=1e-8, abs=1e-8)
    kpis = json.loads((tmp_path / "kpis.json").read_text())
    assert run.kpis["dispatch_cost_eur"] == approx(kpis["dispatch_cost_eur"], rel=1e-8)


@pytest.mark.parametrize("method", ["areas", "central", "nested"])
def test_a_plan_has_a_row_for_each_scenario_and_stage(depot, method):
    plan = railwatt.load(depot).solve(method=method)
    assert plan.objective_eur == approx((30 * 40 + 10 * 100) / 4, rel=1e-3)
    table = pd.DataFrame(plan.table)
    assert list(table["probability"]) == [1, 1]
    assert list(table["store.energy_mwh"]) == approx([2.5, 0], abs=0.02)


@pytest.mark.parametrize(
    "at", ["2024-10-27T02:15+01:00", datetime(2024, 10, 27, 1, 15, tzinfo=UTC)]
)
def test_another_instant_is_solved(depot, at):
    case = railwatt.load(depot).changed({"store.power_mw": 0})
    assert case.solve(at).objective_eur == approx(20 * (100 + 40) / 4, rel=1e-3)


HALF_HOURS = pd.date_range("2024-10-27 00:30Z", periods=3, freq="30min")


@pytest.mark.parametrize(
    ("prices", "cost_eur"),
    [
        (60, 5 * 4 * 60),
        (np.float32(60.5), 5 * 4 * 60.5),
        ([10, 20, 30, 40, 50], 5 * 100),
        (np.arange(1, 7) * 1.125, 5 * 11.25),
        (pd.Series([10, 20, 30, 40, 50]), 5 * 100),
        (pd.Series([10, 30, 50], index=HALF_HOURS), 5 * 80),
        (pd.Series([10, 30, 50], index=HALF_HOURS.tz_convert("Europe/Zurich")), 5 * 80),
        ('{ file = "prices.csv", column = "price", scale = 2 }', 5 * 560),
    ],
)
def test_a_series_is_changed(depot, prices, cost_eur):
    case = railwatt.load(depot).changed({"store.power_mw": 0})
    changed = case.changed({"link.import_price": prices})
    assert changed.run().kpis["grid_cost_eur"] == approx(cost_eur, rel=1e-3)
    assert list(case.inputs["link.import_price"][:2]) == [40, 100]


def test_a_case_is_changed_through_its_own_inputs_after_a_change_of_folder(depot, monkeypatch):
    monkeypatch.chdir(depot)
    case = railwatt.load(".")
    monkeypatch.chdir("/")
    dearer = case.changed({"link.import_price": 2 * case.inputs["link.import_price"]})
    assert dearer.solve().objective_eur == approx(2 * 550, rel=1e-3)


def test_a_loaded_case_needs_its_files_no_more(depot):
    case = railwatt.load(depot)
    shutil.rmtree(depot)
    assert case.run().status == "optimal"


def test_a_changed_case_can_be_sent_to_another_process(depot):
    case = railwatt.load(depot).changed({"link.import_price": [7, 8, 9, 10, 11]})
    assert pickle.loads(pickle.dumps(case)).inputs["link.import_price"][1] == 8


def test_a_bad_day_is_a_status_and_not_an_exception(depot):
    run = railwatt.load(depot).changed({"depot.motoring_mw": 58}).run()
    assert run.status == "relaxed"
    assert run.kpis["unserved_mwh"] == approx(8, abs=0.02)


def test_a_limit_stops_a_solve(depot):
    assert railwatt.load(depot).solve(max_iterations=1).status == "stopped"


def test_warnings_are_python_warnings(depot):
    case = railwatt.load(depot).changed({"time.horizon": 40, "time.steps": 1})
    with pytest.warns(UserWarning, match="horizon"):
        assert len(case.solve().table["time"]) == 6


def test_a_fault_has_the_message_of_the_command(depot, command):
    path = depot / "case.toml"
    path.write_text(path.read_text().replace("max_mwh", "max_mhw"))
    with pytest.raises(railwatt.InputError, match="max_mhw") as caught:
        railwatt.load(depot)
    assert isinstance(caught.value, ValueError)
    printed = command("run", depot, "--out", depot / "out").stderr
    assert all(line in printed for line in str(caught.value).splitlines())


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"store.max_mwh": -1}, "max_mwh"),
        ({"store.max_mwh": float("nan")}, "max_mwh"),
        ({"store.size": 1}, "size"),
        ({"link.import_price": None}, "link.import_price"),
        ({"link.import_price": []}, "link.import_price"),
        ({"link.import_price": [[1, 2], [3, 4]]}, "one series"),
        ({"link.import_price": pd.Series([1.0], index=["noon"])}, "index"),
        ({"depot.motoring_mw": [-1] * 5}, "^a changed series: depot.motoring_mw is -1"),
        ({"depot.motoring_mw": [20, np.nan, 20, 20, 20]}, "depot.motoring_mw"),
        ({"depot.motoring_mw": [20, np.nan, np.nan, np.nan, 20]}, "depot.motoring_mw"),
    ],
)
def test_a_faulty_change_is_refused(depot, changes, words):
    with pytest.raises(railwatt.InputError, match=words):
        railwatt.load(depot).changed(changes)


def test_faulty_settings_are_refused(depot):
    case = railwatt.load(depot)
    with pytest.raises(railwatt.InputError, match="areas, central or nested"):
        case.run(method="simplex")
    with pytest.raises(railwatt.InputError, match="tolerance"):
        case.solve(tolerance=-1)
    with pytest.raises(TypeError, match="max_iterations"):
        case.solve(max_iter=5)
