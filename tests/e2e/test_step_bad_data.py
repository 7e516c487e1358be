"""`step` keeps dispatching on data that `run` refuses, and says what it made of it.

One converter supplies one area, so its set-point is the load that the controller assumed.
"""

import pytest
from by_hand import START, instant, overrides, read_rows
from control_room import Room
from pytest import approx
from yard import Yard

CASE = f"""
format = 1
[time]
start = {START.isoformat()}
steps = 4
horizon = 8
[[area]]
id = "a"
motoring_mw = {{ file = "meter.csv", column = "load" }}
motoring_forecast_mw = {{ file = "ahead.csv", column = "forecast" }}
[[converter]]
id = "grid"
area = "a"
max_mw = 40
import_price = {{ file = "ahead.csv", column = "price" }}
"""


def rows(*columns):
    lines = enumerate(zip(*columns, strict=True))
    return "".join(f"{instant(k)},{','.join(map(str, cells))}\n" for k, cells in lines)


@pytest.fixture
def room_with(railwatt, tmp_path):
    def make(loads, unfinished="", forecasts=(20,) * 12, prices=(50,) * 12):
        case = tmp_path / "case"
        case.mkdir(exist_ok=True)
        (case / "case.toml").write_text(CASE)
        (case / "meter.csv").write_text("time,load\n" + rows(loads) + unfinished)
        (case / "ahead.csv").write_text("time,forecast,price\n" + rows(forecasts, prices))
        return Room(railwatt, case, tmp_path)

    return make


@pytest.mark.parametrize(
    "loads",
    [[23, 24], [23, 24, "", 25], [23, 24, "n/a"], [23, 24, -9999], [23, 24, 1e30]],
    ids=["late", "empty", "text", "error code", "overflow"],
)
def test_the_forecast_stands_in_for_a_measurement(railwatt, room_with, loads):
    room = room_with(loads)
    warning = room.step(2, expect=3).stderr
    assert 'meter.csv: column "load"' in warning and "for 2024-05-13 14:30" in warning
    assert "a.motoring_mw is taken as 20 MW, from its forecast" in warning
    assert room.set_point("grid.power_mw") == approx(20, abs=0.01)
    assert (room.result()["status"], room.result()["substituted"]) == ("optimal", ["a.motoring_mw"])
    room.step(2, expect=3)
    railwatt("check", room.case, expect=2)
    railwatt("solve", room.case, "--at", instant(2), "--out", room.out, expect=2)


def test_without_a_forecast_the_last_measurement_stands_in(room_with):
    room = room_with([23, 24, "", ""])
    done = room.step(3, *overrides("a.motoring_forecast_mw="), expect=3)
    assert "taken as 24 MW, from its last measurement" in done.stderr
    assert room.set_point("grid.power_mw") == approx(24, abs=0.01)


def test_with_nothing_to_stand_in_the_step_is_refused(room_with):
    done = room_with(["", 24]).step(0, *overrides("a.motoring_forecast_mw="), expect=2)
    assert 'column "load" has no value for 2024-05-13 14:00' in done.stderr


def test_negative_noise_is_clipped(railwatt, room_with):
    room = room_with([23, 24, -0.3, 25])
    assert "gives -0.3 MW for 2024-05-13 14:30, which is taken as noise" in room.step(2).stderr
    assert room.set_point("grid.power_mw") == approx(0, abs=0.01)
    assert room.result()["substituted"] == []
    assert "must not be negative" in railwatt("run", room.case, "--out", room.out, expect=2).stderr


@pytest.mark.parametrize(("name", "bad"), [("prices", ""), ("forecasts", ""), ("forecasts", -5)])
def test_a_later_gap_shortens_the_horizon(railwatt, room_with, name, bad):
    room = room_with([23] * 4, **{name: [20] * 6 + [bad] + [20] * 5})
    warning = room.step(0).stderr
    assert "no usable value for 2024-05-13 15:30" in warning and "from 8 to 6 stages" in warning
    assert len(read_rows(room.out / "plan.csv")) == room.result()["stages"] == 6
    assert room.set_point("grid.power_mw") == approx(23, abs=0.01)
    railwatt("check", room.case, expect=2)


def test_the_present_price_is_never_guessed(room_with):
    room = room_with([23] * 4, prices=[50, ""] + [50] * 10)
    assert 'column "price" has no value for 2024-05-13 14:15' in room.step(1, expect=2).stderr


def test_a_gap_in_the_scenarios_shortens_the_horizon_too(room_with):
    room = room_with([23] * 4)
    lines = [f"{instant(0)},only,1,{instant(k)},{'' if k == 3 else 21}\n" for k in range(1, 8)]
    header = "issued,scenario,probability,time,a.motoring_mw\n"
    (room.case / "fan.csv").write_text(header + "".join(lines))
    from_file = overrides("scenarios.file=fan.csv")
    assert "from 8 to 3 stages" in room.step(0, *from_file).stderr
    assert "no row was issued at the instant" in room.step(1, *from_file).stderr
    assert room.result()["stages"] == 1


def test_with_a_delay_it_is_the_quarter_hour_before_that_must_be_there(room_with):
    delayed = overrides("time.measurement_delay=1")
    room = room_with([23, 24], forecasts=[20, 20] + [30] * 10)
    assert room.step(2, *delayed).stderr == ""
    assert room.set_point("grid.power_mw") == approx(30 + (24 - 20), abs=0.01)
    assert "has no value for 2024-05-13 14:30" in room.step(3, *delayed, expect=3).stderr
    assert room.set_point("grid.power_mw") == approx(30, abs=0.01)


@pytest.mark.parametrize("cut", [3, 12, 25, 26, 27, 28])
def test_a_row_that_is_half_written_is_no_measurement(room_with, cut):
    room = room_with([23.5, 24.5], unfinished=f"{instant(2)},25.5"[:cut])
    room.step(2, expect=3)
    assert room.set_point("grid.power_mw") == approx(20, abs=0.01)


def test_a_whole_last_row_needs_no_line_break(room_with):
    room = room_with([23.5, 24.5], unfinished=f"{instant(2)},25.5")
    room.step(2)
    assert room.set_point("grid.power_mw") == approx(25.5, abs=0.01)


@pytest.mark.parametrize("content", [None, "", "time,lo", "time,load\n"])
def test_a_meter_file_that_is_being_replaced_is_a_gap(room_with, content):
    room = room_with([23, 24])
    meter = room.case / "meter.csv"
    meter.unlink()
    if content is not None:
        meter.write_text(content)
    assert "meter.csv" in room.step(1, expect=3).stderr
    assert room.set_point("grid.power_mw") == approx(20, abs=0.01)


@pytest.mark.parametrize(
    "key", ["store.energy_mwh", "lake.energy_mwh", "grid.peak_so_far_mw", "dam.previous_mw"]
)
def test_a_reading_in_the_wrong_unit_is_refused(planner, key):
    case = Yard().with_battery(initial_mwh=2).with_lake()
    planner.step(case, 0)
    before = planner.state.read_text()
    arguments = "--at", instant(1), "--state", planner.state, "--out", planner.folder / "step"
    done = planner.railwatt("step", planner.case, *arguments, "--measured", f"{key}=5000", expect=2)
    assert key in done.stderr and "check the unit" in done.stderr
    assert planner.state.read_text() == before


def test_a_reading_just_beyond_a_limit_is_steered_back(planner):
    case = Yard().with_battery(initial_mwh=2)
    stepped = planner.step(case, 0, "--measured", "store.energy_mwh=4.5", expect=3)
    assert stepped["store.energy_mwh"][0] <= 4.01


def test_check_names_the_first_step_whose_horizon_is_short(railwatt, room_with):
    room = room_with([23] * 4, forecasts=[20] * 9, prices=[50] * 9)
    warning = railwatt("check", room.case).stderr
    assert "first at step 3 (2024-05-13 14:30) from 8 to 7 stages" in warning
