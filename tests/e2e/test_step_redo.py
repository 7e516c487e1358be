"""A call of `step` that returns to an instant, and what else a control room asks of it."""

import os
import re
import shutil
import subprocess
from datetime import UTC, datetime, timedelta

import pytest
from by_hand import column, contents, hour, instant, overrides, read_json, read_rows
from control_room import Room
from pytest import approx

TRIP = overrides("grid.committed=0")
A_YEAR = 365 * 96


@pytest.fixture
def room(railwatt, tmp_path):
    return Room(railwatt, hour().write(tmp_path / "case"), tmp_path)


@pytest.fixture
def steady(railwatt, tmp_path):
    """A load of 16 MW for ever: 200 EUR a step from the converter, or 600 EUR from gas."""
    draft = hour()
    del draft.tables["battery"]
    draft["converter"][0]["import_price"] = 50
    gas = {"id": "gas", "area": "east", "generation_max_mw": 30, "generation_cost": 150}
    draft.tables["plant"] = [gas]
    return Room(railwatt, draft.write(tmp_path / "case"), tmp_path)


def test_after_a_trip_the_old_set_points_are_not_repeated(steady):
    steady.step(0)
    steady.step(1)
    before = contents(steady.state.parent), contents(steady.out)
    assert "add --redo" in steady.step(1, *TRIP, expect=2).stderr
    assert (contents(steady.state.parent), contents(steady.out)) == before

    for _ in range(2):
        assert "14:15 is taken back" in steady.step(1, *TRIP, "--redo").stderr
        assert steady.set_point("grid.power_mw") == approx(0, abs=0.01)
        assert steady.set_point("gas.generation_mw") == approx(16, abs=0.01)
        totals = steady.result()["kpis"]
        assert totals["steps"] == 2
        assert (totals["grid_cost_eur"], totals["plant_cost_eur"]) == approx((200, 600), abs=1)


def test_a_repeat_heeds_only_what_its_instant_reads(room):
    room.step(0, "--measured", "store.energy_mwh=1")
    hour([100, 100, 200, 200, 999, 999, 999, 999, 999]).write(room.case)
    assert "the same results" in room.step(0).stderr
    assert "--measured has" in room.step(0, "--measured", "store.energy_mwh=2", expect=2).stderr
    room.step(0, *overrides("link.susceptance_mw_per_rad=500"), expect=2)
    hour([100, 100, 200, 201, 150, 150, 150, 150]).write(room.case)
    assert "its data have changed" in room.step(0, expect=2).stderr


def test_redo_starts_from_the_state_before_and_needs_no_instant(railwatt, room):
    room.step(0)
    room.step(1, "--measured", "store.energy_mwh=0.25")
    done = railwatt("step", room.case, "--redo", "--state", room.state, "--out", room.out)
    assert "give them again if they hold: store.energy_mwh=0.25" in done.stderr
    assert read_json(room.state)["time"] == instant(1)
    assert room.set_point("store.energy_mwh") == approx(2, abs=0.02)


@pytest.mark.parametrize("earlier_steps", [0, 1])
def test_redo_undoes_a_mistyped_year(steady, earlier_steps):
    if earlier_steps:
        steady.step(0)
    assert ("--redo" in steady.step(1 + A_YEAR).stderr) == bool(earlier_steps)
    assert "--redo takes that step back" in steady.step(1, expect=2).stderr
    steady.step(1, "--redo")
    assert steady.set_point("grid.power_mw") == approx(16, abs=0.01)
    assert (steady.totals()["steps"], steady.totals()["skipped_steps"]) == (earlier_steps + 1, 0)


def test_redo_takes_back_no_step_that_has_run_its_course(room):
    assert "no step to --redo" in room.step(0, "--redo", expect=2).stderr
    room.step(0)
    assert "--redo has no effect" in room.step(1, "--redo").stderr
    assert room.totals()["steps"] == 2
    assert f"the earliest instant is then {instant(1)}" in room.step(0, "--redo", expect=2).stderr


def test_now_is_the_present_quarter_hour(railwatt, steady):
    began = datetime.now(UTC)
    railwatt(*steady.arguments("now"))
    time = datetime.fromisoformat(read_rows(steady.out / "dispatch.csv")[0]["time"])
    assert time.timestamp() % 900 == 0
    assert began - timedelta(minutes=15) < time <= datetime.now(UTC)


def test_the_look_ahead_and_the_report_are_written_and_written_again(room):
    room.step(0)
    assert column(room.out / "plan.csv", "store.energy_mwh")[:2] == approx([1, 2], abs=0.02)
    written = contents(room.out)
    assert sorted(written) == ["dispatch.csv", "plan.csv", "report.html", "result.json"]
    for name in written:
        (room.out / name).unlink()
    room.step(0)
    assert contents(room.out) == written


def test_a_repeat_never_pairs_the_first_answer_with_another_plan(room):
    room.step(0, "--max-iterations", 1, expect=3)
    first = (room.out / "dispatch.csv").read_text()
    assert "plan.csv and report.html are left out" in room.step(0, expect=3).stderr
    assert sorted(contents(room.out)) == ["dispatch.csv", "result.json"]
    assert (room.out / "dispatch.csv").read_text() == first


@pytest.fixture
def units(root):
    """The service and the timer as the manual prints them."""
    manual = (root / "docs" / "operation.md").read_text(encoding="utf-8")
    return [block.split("```")[0] for block in manual.split("```ini\n")[1:]]


def setting(unit, key):
    return re.search(f"^{key}=(.*)$", unit, re.MULTILINE)[1]


def test_the_command_of_the_manuals_service_dispatches(railwatt, steady, units, tmp_path):
    command = setting(units[0], "ExecStart").replace("/etc/railwatt/my-grid", str(steady.case))
    railwatt(*command.split()[1:], cwd=tmp_path)
    assert steady.set_point("grid.power_mw") == approx(16, abs=0.01)


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="needs systemd-analyze")
def test_systemd_accepts_the_manuals_units_and_skips_no_hour_in_autumn(program, units, tmp_path):
    def analyse(*words):
        zurich = os.environ | {"TZ": "Europe/Zurich"}
        command = ["systemd-analyze", *words]
        return subprocess.run(command, capture_output=True, text=True, check=True, env=zurich)

    files = [tmp_path / "railwatt.service", tmp_path / "railwatt.timer"]
    for file, unit in zip(files, units, strict=True):
        file.write_text(unit.replace("/usr/bin/railwatt", str(program)))
    assert "railwatt" not in analyse("verify", *files).stderr

    night = "--base-time=2024-10-27 00:10:00 UTC", "--iterations=6"
    calls = analyse("calendar", *night, setting(units[1], "OnCalendar")).stdout
    quarters = ["00:15", "00:30", "00:45", "01:00", "01:15", "01:30"]
    assert re.findall(r"2024-10-27 (\d\d:\d\d):20 UTC", calls) == quarters
