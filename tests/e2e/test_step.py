"""Live operation: one call for each quarter-hour, joined by a state file."""

import resource
import subprocess
import time
from datetime import datetime

import pytest
from by_hand import DEEP_JSON, column, contents, hour, instant, read_json, read_rows
from control_room import Room
from pytest import approx

from bench.cases import Recipe


@pytest.fixture
def room(railwatt, tmp_path):
    return Room(railwatt, hour().write(tmp_path / "case"), tmp_path)


def traded_hours(folder):
    """Ramps, gate closure and a file of scenarios, from a start inside an hour."""
    return Recipe(3, 8, 3, steps=6, start="2024-03-12T06:30:00+01:00").write(folder)


def drawn_scenarios(folder):
    draft = Recipe(3, 8, steps=5).draft()
    draft.tables["scenarios"] = {"count": 5, "seed": 7}
    return draft.write(folder)


def short_supply_and_data(folder):
    """Every step is relaxed, the horizon shrinks, and the clocks go back."""
    draft = hour([100, 100, 200, 200, 150], datetime.fromisoformat("2024-10-27T02:30:00+02:00"))
    draft["converter"][0]["max_mw"] = 12
    return draft.write(folder)


@pytest.mark.parametrize("method", ["areas", "central"])
@pytest.mark.parametrize("make", [traded_hours, drawn_scenarios, short_supply_and_data])
def test_a_chain_of_steps_equals_run_digit_for_digit(railwatt, tmp_path, make, method):
    room = Room(railwatt, make(tmp_path / "case"), tmp_path)
    railwatt("run", room.case, "--out", tmp_path, "--method", method, expect=None)
    steps = read_rows(tmp_path / "steps.csv")
    for row, step in zip(read_rows(tmp_path / "dispatch.csv"), steps, strict=True):
        code = 0 if step["status"] == "optimal" else 3
        railwatt(*room.arguments(row["time"]), "--method", method, expect=code)
        assert read_rows(room.out / "dispatch.csv") == [row]
        assert read_json(room.out / "result.json")["iterations"] == int(step["iterations"])
    totals, kpis = read_json(room.out / "result.json")["kpis"], read_json(tmp_path / "kpis.json")
    assert totals == {key: kpis[key] for key in totals}


def test_the_state_holds_what_the_next_instant_needs(room):
    room.step(0)
    room.step(1)
    state = read_json(room.state)
    assert (state["format"], state["time"], state["totals"]["steps"]) == (1, instant(1), 2)
    values = {"grid.previous_mw": 20, "grid.delivered_mwh": 10, "store.energy_mwh": 2}
    assert state["values"] == approx(values | {"grid.peak_so_far_mw": 0}, abs=0.05)
    assert state["totals"]["grid_cost_eur"] == approx(1000, abs=2)


def test_a_state_as_the_manual_shows_it_is_continued(room, root):
    manual = (root / "docs" / "operation.md").read_text(encoding="utf-8")
    room.state.parent.mkdir()
    room.state.write_text(manual.split("```json\n")[1].split("```")[0])
    assert room.step(2).stderr == ""
    room.step(3)
    assert room.totals()["grid_cost_eur"] == approx(2200, abs=1)


def test_a_measured_value_overrides_the_state(room):
    room.step(0)
    room.step(1, "--measured", "store.energy_mwh=0.25")
    assert column(room.out / "dispatch.csv", "store.energy_mwh") == approx([1.25], abs=0.02)


@pytest.mark.parametrize(
    "value", ["store.energy=1", "store.energy_mwh=1,5", "store.energy_mwh=nan"]
)
def test_a_bad_measured_value_changes_nothing(room, value):
    room.step(0)
    before = contents(room.state.parent), contents(room.out)
    assert value in room.step(1, "--measured", value, expect=2).stderr
    assert (contents(room.state.parent), contents(room.out)) == before


def test_a_repeated_instant_gives_the_same_results_again(room):
    room.step(0)
    before = contents(room.state.parent), contents(room.out)
    (room.out / "dispatch.csv").unlink()
    assert "already dispatched" in room.step(0).stderr
    assert (contents(room.state.parent), contents(room.out)) == before


def test_an_earlier_instant_is_refused(room):
    room.step(1)
    before = contents(room.state.parent), contents(room.out)
    assert f"the next instant is {instant(2)}" in room.step(0, expect=2).stderr
    assert (contents(room.state.parent), contents(room.out)) == before


def test_skipped_instants_are_reported_and_the_battery_has_rested(room):
    room.step(0)
    assert "skipped 2 instants from 2024-05-13 14:15" in room.step(3).stderr
    assert (room.totals()["steps"], room.totals()["skipped_steps"]) == (2, 2)
    assert column(room.out / "dispatch.csv", "store.discharge_mw") == approx([4], abs=0.05)


def test_the_case_may_gain_and_lose_assets(room):
    room.step(0)
    draft = hour()
    draft["battery"][0]["id"] = "spare"
    draft.write(room.case)
    warnings = room.step(1).stderr
    assert (
        '"store.energy_mwh"; it leaves' in warnings and '"spare.energy_mwh"; it starts' in warnings
    )


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda room: room.state.write_text(room.state.read_text()[:200]), "not complete JSON"),
        (lambda room: room.state.write_text(DEEP_JSON), "nested too deeply"),
        (lambda room: room.edit(format=2), "its format is 2"),
        (lambda room: room.edit(time="soon"), "soon"),
        (lambda room: room.edit(values={"store.energy_mwh": "full"}), "not a usable number"),
        (lambda room: room.edit(totals={"north.regen_available_mwh": 0}), "another grid"),
    ],
)
def test_a_damaged_state_is_refused_and_kept(room, damage, cause):
    room.step(0)
    damage(room)
    before = contents(room.state.parent)
    message = room.step(1, expect=2).stderr
    assert str(room.state) in message and cause in message
    assert contents(room.state.parent) == before


@pytest.mark.parametrize("spoil", [lambda text: text[:-16], lambda text: "f" * len(text)])
def test_a_spoilt_warm_start_only_costs_iterations(room, spoil):
    room.step(0)
    room.edit(warm_start=spoil(read_json(room.state)["warm_start"]))
    room.step(1)
    assert column(room.out / "dispatch.csv", "grid.power_mw") == approx([20], abs=0.05)


def test_callers_at_the_same_time_advance_the_state_once(room, program):
    room.step(0)
    command = [program, *room.arguments(instant(1))]
    callers = [subprocess.Popen(command, stderr=subprocess.PIPE, text=True) for _ in range(6)]
    repeats = ["already dispatched" in caller.communicate()[1] for caller in callers]
    assert [caller.returncode for caller in callers] == [0] * 6
    assert repeats.count(False) == 1 and room.totals()["steps"] == 2


def test_a_failed_write_leaves_the_state_and_the_results(room):
    """The limit lets the tables through, and stops the report halfway."""
    room.step(0)
    before = contents(room.state.parent), contents(room.out)
    size = (room.out / "report.html").stat().st_size // 2

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    assert "report.html: cannot write" in room.step(1, preexec_fn=limit, expect=1).stderr
    assert (contents(room.state.parent), contents(room.out)) == before


def test_after_a_kill_at_any_moment_the_same_call_finishes_the_step(room, program):
    room.step(0)
    earlier = room.state.read_bytes()
    began = time.perf_counter()
    room.step(1)
    seconds = time.perf_counter() - began
    expected = read_rows(room.out / "dispatch.csv"), room.totals()
    for k in range(25):
        room.state.write_bytes(earlier)
        with subprocess.Popen([program, *room.arguments(instant(1))]) as caller:
            time.sleep(seconds * k / 20)
            caller.kill()
        assert room.totals()["steps"] in (1, 2)
        room.step(1)
        assert (read_rows(room.out / "dispatch.csv"), room.totals()) == expected
