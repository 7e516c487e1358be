"""Faulty cases and saved files, as a user meets them."""

import json

import pytest

CASE = """format = 1
[time]
start = 2024-10-27T00:00:00+02:00
timezone = "Europe/Zurich"
steps = 100
horizon = 1
[[area]]
id = "bern"
motoring_mw = 4
[[converter]]
id = "kerzers"
area = "bern"
max_mw = 70
import_price = { file = "prices.csv", column = "Zürich" }
"""
HOURS = [0, 1, 2, *range(2, 24)]
PRICES = "Preise\r\nDatum;Zeit;Zürich [€/MWh]\r\n" + "".join(
    f"27.10.2024;{hour:02}:00;1'0{k:02},50\r\n" for k, hour in enumerate(HOURS)
)


def write(folder, case=CASE, prices=PRICES, encoding="utf-8"):
    (folder / "case.toml").write_bytes(case.encode(encoding))
    (folder / "prices.csv").write_bytes(prices.encode(encoding))
    return folder


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_autumn_day_costs_its_25_hours(railwatt, tmp_path, encoding):
    railwatt("run", write(tmp_path, encoding=encoding), "--out", tmp_path / "out")
    kpis = json.loads((tmp_path / "out" / "kpis.json").read_text())
    assert kpis["grid_cost_eur"] == pytest.approx(4 * sum(1000.5 + k for k in range(25)), rel=1e-5)


@pytest.mark.parametrize(
    ("old", "new", "place", "cause"),
    [
        ("max_mw", "max_mv", "case.toml:13", 'did you mean "max_mw"'),
        ('area = "bern"', 'area = "bren"', "case.toml:12", "unknown area"),
        ("= 70", "= nan", "case.toml:13", "NaN"),
        ("= 70", "= -70", "case.toml:13", "must not be negative"),
        ('"Zürich"', '"Basel"', "prices.csv:2", 'column "Basel" is missing'),
        ("horizon = 1", "horizon = 1000000000", "case.toml:6", "limit"),
        ("steps = 100", "steps = 101", "prices.csv", "no value for 2024-10-28 00:00"),
    ],
)
def test_a_faulty_case_is_named_and_nothing_is_written(railwatt, tmp_path, old, new, place, cause):
    write(tmp_path, CASE.replace(old, new))
    said = railwatt("run", tmp_path, "--out", tmp_path / "out", expect=2).stderr
    assert any(place in line and cause in line for line in said.splitlines()), said
    assert not (tmp_path / "out").exists()


def test_check_lists_all_faults(railwatt, tmp_path):
    case = CASE.replace("= 70", "= -70").replace("motoring_mw", "motoring")
    write(tmp_path, case, PRICES.replace("1'005,50", "#WERT!"))
    done = railwatt("check", tmp_path, expect=2)
    for place in ["case.toml:9", "case.toml:13", "prices.csv:8"]:
        assert place in done.stdout + done.stderr
