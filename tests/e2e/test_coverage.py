"""coverage_80: how often a measurement lay within the fan issued an hour before."""

import pytest
from by_hand import START, instant, overrides, read_json
from pytest import approx

from bench import coverage as belgium

CASE = """
format = 1
time = {{ start = {start}, steps = {steps}, horizon = 5 }}
converter = [{{ id = "grid", area = "a", max_mw = 1000, import_price = 50 }}]
[scenarios]
{scenarios}
[[area]]
id = "a"
{area}
"""


@pytest.fixture
def coverage(railwatt, tmp_path):
    def run(*changes):
        railwatt("run", tmp_path, "--out", tmp_path / "out", "--threads", 1, *overrides(*changes))
        return read_json(tmp_path / "out" / "kpis.json")["coverage_80"]

    return run


def test_by_hand(coverage, tmp_path):
    """An hour ahead, 19 scenarios have 1 to 19 MW, so the band is 2 to 18 MW.

    No fan reaches the first four measurements. Of the other five, three lie within it.
    """
    loads = [99, 99, 99, 99, 1.9, 2.1, 10, 17.9, 18.1]
    rows = [f"{instant(k)},{load}\n" for k, load in enumerate(loads)]
    (tmp_path / "load.csv").write_text("time,mw\n" + "".join(rows))
    rows = [
        f"{instant(k)},s{m},{1 / 19},{instant(k + t)},{m if t == 4 else 500}\n"
        for k in range(9)
        for m in range(1, 20)
        for t in range(1, 5)
    ]
    header = "issued,scenario,probability,time,a.motoring_mw\n"
    (tmp_path / "fan.csv").write_text(header + "".join(rows))
    area = 'motoring_mw = { file = "load.csv", column = "mw" }'
    text = CASE.format(start=START.isoformat(), steps=9, scenarios='file = "fan.csv"', area=area)
    (tmp_path / "case.toml").write_text(text)
    assert coverage() == approx(3 / 5)
    assert coverage("time.horizon=4") is None


@pytest.mark.usefixtures("program")
def test_history_covers_four_fifths_of_half_a_year_of_belgian_load(shared):
    load = shared / "data" / "elia" / "load_2022.csv.gz"
    assert (
        0.75
        <= belgium.coverage(load, belgium.HALF_YEARS["February to July"], "history", 20)
        <= 0.85
    )
