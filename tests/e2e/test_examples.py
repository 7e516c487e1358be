"""The cases in data/, and the dispatch of a case whose load comes from its timetable."""

import re
import shutil
import tomllib
from statistics import mean

import numpy as np
import pytest
from by_hand import column, overrides, read_json, read_rows
from pytest import approx


def total(path, quantity):
    """The sum of a quantity over all items, in each quarter-hour of the first day."""
    rows = read_rows(path)[:96]
    return [sum(float(row[name]) for name in row if name.endswith(f".{quantity}")) for row in rows]


def test_the_swiss_load_resembles_the_published_one(railwatt, root, tmp_path):
    railwatt("synth", root / "data" / "swiss", "--out", tmp_path)
    load = total(tmp_path / "traction.csv", "motoring_mw")
    assert 300 < mean(load) < 400
    assert max(load) < 750
    morning_peak, evening_peak = (load.index(max(half)) / 4 for half in (load[:48], load[48:]))
    assert (morning_peak, evening_peak) == approx((8, 18), abs=1)

    result = read_json(tmp_path / "result.json")
    assert result["slowed_trips"] == 0
    assert 0.09 < result["braking_mwh"] / result["motoring_mwh"] < 0.21  # DB: freight to regional
    assert result["trains"]["freight"]["kwh_per_train_km"] == approx(16.6, rel=0.1)  # EcoTransIT


@pytest.fixture(scope="module")
def swiss_day(railwatt, root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("swiss")
    assert railwatt("run", root / "data" / "swiss", "--out", folder).stderr == ""
    return folder


@pytest.fixture(scope="module")
def swiss_case(root):
    return tomllib.loads((root / "data" / "swiss" / "case.toml").read_text(encoding="utf-8"))


def test_the_swiss_day_stores_cheap_energy_for_the_evening(swiss_day, swiss_case):
    dispatch = swiss_day / "dispatch.csv"
    negative_prices, evening = slice(4 * 12, 4 * 15), slice(4 * 19, 4 * 21)
    pumping = total(dispatch, "pumping_mw")
    assert min(pumping[negative_prices]) > 10
    assert max(pumping[evening]) == approx(0, abs=0.1)
    stored = sum(np.array(column(dispatch, f"{b['id']}.energy_mwh")) for b in swiss_case["battery"])
    assert stored[evening.start - 1] - stored[4 * 10] > 50
    assert stored[evening.start - 1] - stored[evening.stop] > 30
    exchange = column(dispatch, "seebach.power_mw")
    assert min(exchange[negative_prices]) > 0 > max(exchange[evening])


def test_a_railway_could_follow_the_swiss_day(root, swiss_day, swiss_case):
    dispatch = swiss_day / "dispatch.csv"
    for plant in swiss_case["plant"]:
        made, pumped = (
            column(dispatch, f"{plant['id']}.{q}_mw") for q in ("generation", "pumping")
        )
        assert abs(np.diff(np.subtract(made, pumped))).max() < plant["generation_max_mw"] / 2
    for store in swiss_case["reservoir"] + swiss_case["battery"]:
        planned_mwh = store["initial_mwh"]
        if setpoint := store.get("setpoint_mwh"):
            planned_mwh = column(root / "data/swiss" / setpoint["file"], setpoint["column"])[95]
        left_mwh = column(dispatch, f"{store['id']}.energy_mwh")[-1]
        assert left_mwh > planned_mwh - 0.1 * store["max_mwh"]
    assert column(dispatch, "zurich_central.flow_mw")[4 * 13 : 4 * 17] == [0] * 16
    assert read_json(swiss_day / "kpis.json")["n1_loading"] < 1


def test_following_the_day_ahead_plan_pays(railwatt, root, swiss_day, swiss_case, tmp_path):
    case = shutil.copytree(root / "data", tmp_path / "data") / "swiss" / "case.toml"
    guidance = r"(?m)^(tracking_weight =|(setpoint_mwh|water_value|energy_value) = \{).*$"
    case.write_text(re.sub(guidance, "", case.read_text(encoding="utf-8")), encoding="utf-8")
    railwatt("run", case, "--out", tmp_path / "unguided")

    def cost_eur(folder):
        """Values what is left in each store alike in both runs."""
        kpis = read_json(folder / "kpis.json")
        cost = kpis["total_cost_eur"] - kpis["costs"]["stored"]
        for store in swiss_case["reservoir"] + swiss_case["battery"]:
            value = store.get("water_value", store.get("energy_value"))
            if isinstance(value, dict):
                value = column(case.parent / value["file"], value["column"])[95]
            cost -= value * column(folder / "dispatch.csv", f"{store['id']}.energy_mwh")[-1]
        return cost

    assert cost_eur(swiss_day) < cost_eur(tmp_path / "unguided")


def test_a_timetable_is_dispatched_as_the_series_that_synth_makes_of_it(railwatt, root, tmp_path):
    direct = shutil.copytree(root / "data" / "three-areas", tmp_path / "direct")
    railwatt("synth", direct, "--out", direct)
    text = (direct / "case.toml").read_text().partition("[[train]]")[0]
    for area in ("coast", "city", "hills"):
        series = "".join(
            f'{key}{part}_mw = {{ file = "traction.csv", column = "{area}.{key}_mw" }}\n'
            for key in ("motoring", "braking")
            for part in ("", "_forecast")
        )
        text = text.replace(f'id = "{area}"\n', f'id = "{area}"\n{series}')
    (direct / "series.toml").write_text(text)

    for name in ("case", "series"):
        railwatt("run", direct / f"{name}.toml", "--out", tmp_path / name)
    assert read_rows(tmp_path / "case/dispatch.csv") == read_rows(tmp_path / "series/dispatch.csv")


def test_the_load_of_an_hour_does_not_depend_on_the_start(railwatt, root, tmp_path):
    case = root / "data" / "swiss"
    railwatt("synth", case, "--out", tmp_path / "day")
    later = overrides("time.start=2025-05-14T07:45:00+02:00", "time.steps=1", "time.horizon=2")
    railwatt("synth", case, "--out", tmp_path / "part", *later)
    day = read_rows(tmp_path / "day" / "traction.csv")
    assert read_rows(tmp_path / "part" / "traction.csv") == day[4 * 7 : 4 * 9]


def test_the_optimum_is_proven_while_a_line_between_two_zones_is_out(railwatt, root, tmp_path):
    afternoon = overrides("time.start=2025-05-14T15:00:00+02:00", "time.steps=1")
    flags = "--method=areas", "--max-iterations=3000", *afternoon
    railwatt("solve", root / "data" / "swiss", "--out", tmp_path, *flags)
    result = read_json(tmp_path / "result.json")
    assert result["status"] == "optimal"
    assert result["gap"] < 1e-4
