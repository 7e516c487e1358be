"""Scenarios that replay a case's own forecast errors.

Two areas have a forecast of 100 and 50 MW. Their files hold two days before the start, and the
errors are given by their quarter-hour from the start.
"""

import pytest
from by_hand import START, instant, overrides, read_rows

CASE = f"""
format = 1
line = [{{ id = "link", from = "a", to = "b", susceptance_mw_per_rad = 1000, limit_mw = 500 }}]
converter = [{{ id = "grid", area = "a", max_mw = 500, import_price = 50 }}]
[time]
start = {START.isoformat()}
horizon = 3
[scenarios]
method = "history"
history_days = 2
count = 2
time_correlation = 0.5
[[area]]
id = "a"
motoring_mw = {{ file = "errors.csv", column = "a", offset = 100 }}
motoring_forecast_mw = 100
[[area]]
id = "b"
motoring_mw = {{ file = "errors.csv", column = "b", offset = 50 }}
motoring_forecast_mw = 50
"""


@pytest.fixture
def fan_of(railwatt, tmp_path):
    """The sorted scenarios as (loads of a, loads of b), and the warnings."""

    def solve(errors, *changes, first=-193):
        (tmp_path / "case.toml").write_text(CASE)
        rows = ["{},{},{}\n".format(instant(k), *errors.get(k, (0, 0))) for k in range(first, 9)]
        (tmp_path / "errors.csv").write_text("time,a,b\n" + "".join(rows))
        done = railwatt("solve", tmp_path, "--out", tmp_path / "out", *overrides(*changes))
        scenarios = {}
        for row in read_rows(tmp_path / "out" / "scenarios.csv"):
            a, b = scenarios.setdefault(row["scenario"], ([], []))
            a.append(round(float(row["a.motoring_mw"]), 6))
            b.append(round(float(row["b.motoring_mw"]), 6))
        return sorted(scenarios.values()), done.stderr

    return solve


# Single spikes do not persist, so they are replayed as they were.
SPIKES = {-95: (10, 4), -190: (-6, -3)}
REPLAYED = [([100, 100, 94], [50, 50, 47]), ([100, 110, 100], [50, 54, 50])]


def test_a_scenario_replays_one_past_day_in_all_series(fan_of):
    assert fan_of(SPIKES) == (REPLAYED, "")


def test_only_the_past_is_read(fan_of):
    assert fan_of(SPIKES | {1: (70, 70), 2: (-40, 9)})[0] == REPLAYED
    assert fan_of(SPIKES | {0: (70, 70)}, "time.measurement_delay=1")[0] == REPLAYED


def test_scenarios_continue_from_the_present_error(fan_of):
    """A past without errors has no persistence to show, so time_correlation applies."""
    assert fan_of({0: (8, -4)})[0] == 2 * [([108, 104, 102], [46, 48, 49])]
    delayed = fan_of({-1: (8, -4)}, "time.measurement_delay=1")[0]
    assert delayed == 2 * [([108, 102, 101], [46, 49, 49.5])]


def test_one_scenario_is_the_forecast(fan_of):
    assert fan_of(SPIKES, "scenarios.count=1")[0] == [([100] * 3, [50] * 3)]


def test_a_stretch_with_a_gap_gives_way_to_one_from_another_hour(fan_of):
    scenarios, _ = fan_of({-95: (10, 4), -190: ("", -3)})
    assert scenarios == [([100] * 3, [50] * 3), REPLAYED[1]]


def test_with_too_little_history_the_model_stands_in(fan_of):
    scenarios, warning = fan_of({}, first=-50)
    assert "too little history" in warning
    assert fan_of({}, "scenarios.method=model", first=-50) == (scenarios, "")
    assert "too little history" in fan_of(SPIKES, "scenarios.count=60")[1]
