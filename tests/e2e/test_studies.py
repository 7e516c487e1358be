"""--set, --forecast, compare and schedule."""

import re

import numpy as np
import pytest
from by_hand import DEEP_JSON, column, contents, hour, instant, overrides, read_json, read_rows
from pytest import approx


def test_what_is_this_battery_worth(railwatt, tmp_path):
    case = hour().write(tmp_path / "case")
    railwatt("run", case, "--out", tmp_path / "without", "--set", "store.power_mw=0")
    railwatt("run", case, "--out", tmp_path / "with")
    assert read_json(tmp_path / "without" / "kpis.json")["overrides"] == ["store.power_mw=0"]
    text = railwatt("compare", "without", "with", cwd=tmp_path).stdout
    assert re.search(r"Total cost \(EUR\) +2,400 +2,204 +-196\n +public grid", text)
    assert re.search(r"Dispatch cost \(EUR\) +2,400 +2,200 +-200\n", text)
    assert "without: with store.power_mw=0" in text


def test_compare_points_out_what_is_not_alike(railwatt, tmp_path):
    case = hour().write(tmp_path / "case")
    railwatt("run", case, "--out", tmp_path / "hour")
    railwatt("run", case, "--out", tmp_path / "half", "--set", "time.steps=2")
    railwatt("solve", case, "--out", tmp_path / "plan")
    text = railwatt("compare", "hour", "half", cwd=tmp_path).stdout
    assert f"half: covers {instant(0)} to {instant(2)}" in text
    assert (
        "cannot be compared" in railwatt("compare", "hour", "plan", cwd=tmp_path, expect=2).stderr
    )
    assert re.search(
        r"Expected cost.* 0\n", railwatt("compare", "plan", "plan", cwd=tmp_path).stdout
    )


@pytest.mark.parametrize(
    "text", ["", "{", "[1]", '{"format": 2}', '{"format": 1}', pytest.param(DEEP_JSON, id="deep")]
)
def test_compare_refuses_what_it_cannot_read(railwatt, tmp_path, text):
    (tmp_path / "kpis.json").write_text(text)
    assert str(tmp_path) in railwatt("compare", tmp_path, tmp_path, expect=2).stderr


@pytest.fixture
def surprise(tmp_path):
    """The last quarter-hour needs 4 MW more than was forecast and than the converter has.

    At one price, only a controller that knows of it has reason to charge the battery.
    """
    case = hour([100] * 8)
    case["area"][1]["motoring_mw"] = case.series("load", np.array([20, 20, 20, 34, 20, 20, 20, 20]))
    case["area"][1]["motoring_forecast_mw"] = 20
    case["converter"][0]["max_mw"] = 26
    return case.write(tmp_path / "case")


@pytest.mark.parametrize("forecast", ["scenarios", "mean"])
def test_a_causal_forecast_is_surprised(railwatt, surprise, tmp_path, forecast):
    flags = ["--forecast", forecast, *overrides("scenarios.count=4")]
    railwatt("run", surprise, "--out", tmp_path, *flags, expect=3)
    kpis = read_json(tmp_path / "kpis.json")
    assert (kpis["forecast"], kpis["causal"]) == (forecast, True)
    assert kpis["unserved_mwh"] == approx(1, abs=0.02)


def test_a_perfect_forecast_is_not_and_every_result_says_why(railwatt, surprise, tmp_path):
    out = tmp_path / "out"
    text = railwatt("run", surprise, "--out", out, "--forecast", "perfect").stdout
    kpis = read_json(out / "kpis.json")
    assert kpis["causal"] is False and kpis["unserved_mwh"] == approx(0, abs=0.001)
    assert "Not causal" in text and "not causal" in railwatt("compare", out, out).stdout
    for name in ("dispatch.csv", "steps.csv"):
        assert {row["forecast"] for row in read_rows(out / name)} == {"perfect (not causal)"}


def test_a_schedule_is_planned_and_then_followed(railwatt, tmp_path):
    """The case names day_ahead.csv before there is one."""
    draft = hour()
    draft.tables["market"] = {"gate_closure_minutes": 30}
    draft["converter"][0]["schedule_mw"] = {"file": "day_ahead.csv", "column": "grid.schedule_mw"}
    case = draft.write(tmp_path / "case")
    assert "day-ahead plan, optimal" in railwatt("schedule", case, "--out", case).stdout
    plan = case / "day_ahead.csv"
    assert read_rows(plan)[0]["time"] == instant(0)
    assert column(plan, "grid.schedule_mw")[:4] == approx([20, 20, 12, 12], abs=0.05)
    assert column(plan, "store.setpoint_mwh")[:5] == approx([0, 1, 2, 1, 0], abs=0.02)

    railwatt("run", case, "--out", case)
    assert read_json(case / "kpis.json")["import_mwh"] == approx(16, abs=0.02)
    railwatt("schedule", case, "--out", case, "--set", "store.power_mw=0")
    assert column(plan, "grid.schedule_mw")[:4] == approx([16] * 4, abs=0.05)


def test_a_schedule_does_not_replace_a_file_that_holds_other_inputs(railwatt, tmp_path):
    draft = hour()
    draft.sheets["day_ahead.csv"] = draft.sheets.pop("series.csv")
    draft["converter"][0]["import_price"]["file"] = "day_ahead.csv"
    before = contents(draft.write(tmp_path))
    assert "would replace" in railwatt("schedule", tmp_path, "--out", tmp_path, expect=2).stderr
    assert contents(tmp_path) == before
