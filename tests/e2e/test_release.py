"""What version 0.1.0 wrote still opens and continues, and programs written for it still run."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from by_hand import read_json, read_rows
from pytest import approx

RELEASES = Path(__file__).resolve().parents[1] / "release"
FLAGS = (RELEASES / "0.1.0/flags.txt").read_text().split()
NUMBER = r"-?\d+\.\d+"


@pytest.fixture
def released(tmp_path):
    return shutil.copytree(RELEASES / "0.1.0", tmp_path / "released")


def numbers_of(row):
    return {key: float(value) for key, value in row.items() if key.endswith(("_mw", "_mwh"))}


def assert_same_dispatch(row, expected):
    assert row["time"] == expected["time"]
    wanted = {key: value for key, value in numbers_of(expected).items() if "price" not in key}
    assert {key: float(row[key]) for key in wanted} == approx(wanted, abs=0.02)


def step(railwatt, released, time):
    state, out = released / "state.json", released / "step"
    return railwatt("step", released / "case", "--at", time, "--state", state, "--out", out, *FLAGS)


@pytest.mark.parametrize(
    ("command", "summary", "cost"),
    [("run", "kpis.json", "dispatch_cost_eur"), ("solve", "result.json", "objective_eur")],
)
def test_the_case_keeps_its_optimum_and_the_results_their_names(
    railwatt, released, tmp_path, command, summary, cost
):
    old, new = released / command, tmp_path / "new"
    railwatt(command, released / "case", "--out", new, *FLAGS)
    before, after = read_json(old / summary), read_json(new / summary)
    assert after[cost] == approx(before[cost], rel=1e-4)
    assert set(before) <= set(after) and set(before["files"]) <= set(after["files"])
    for table in old.glob("*.csv"):
        assert set(read_rows(table)[0]) <= set(read_rows(new / table.name)[0])
    for folders in ((old, new), (new, old), (old, old)):
        assert f"{before[cost]:,.0f}" in railwatt("compare", *folders).stdout


@pytest.mark.parametrize(
    "change",
    [
        lambda state: None,
        lambda state: state.update(warm_start=state["warm_start"][:-16]),
        lambda state: state.update(warm_start=state["warm_start"][::-1]),
        lambda state: state["values"].pop("converter.delivered_mwh"),
    ],
    ids=["as written", "shorter warm start", "other warm start", "fewer states"],
)
def test_the_state_continues_to_the_end_of_the_run(railwatt, released, change):
    state = read_json(released / "state.json")
    change(state)
    (released / "state.json").write_text(json.dumps(state))
    for expected in read_rows(released / "run/dispatch.csv")[3:]:
        step(railwatt, released, expected["time"])
        assert_same_dispatch(read_rows(released / "step/dispatch.csv")[0], expected)
    totals, kpis = read_json(released / "step/result.json"), read_json(released / "run/kpis.json")
    for key in ("steps", "dispatch_cost_eur", "import_mwh", "regen_recovered_mwh"):
        assert totals["kpis"][key] == approx(kpis[key], rel=1e-3)


def test_the_last_instant_of_the_state_can_be_repeated(railwatt, released):
    written = (released / "step/dispatch.csv").read_bytes()
    shutil.rmtree(released / "step")
    step(railwatt, released, "2025-05-14T17:30")
    assert (released / "step/dispatch.csv").read_bytes() == written


@pytest.fixture(scope="module")
def client(program, tmp_path_factory):
    """Compiled with the released header, so with its structs and constants."""
    path, libraries = tmp_path_factory.mktemp("client") / "client", program.parent / "bindings"
    source = [RELEASES / "client.c", "-I", RELEASES / "0.1.0/include"]
    library = [libraries / "librailwatt.so.0", f"-Wl,-rpath,{libraries}"]
    subprocess.run(["cc", "-std=c99", *source, *library, "-o", path], check=True)
    return path


def assert_prints(expected, *command):
    found = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    wanted = expected.read_text()
    assert re.sub(NUMBER, "", found) == re.sub(NUMBER, "", wanted)
    assert [float(number) for number in re.findall(NUMBER, found)] == approx(
        [float(number) for number in re.findall(NUMBER, wanted)], abs=0.02, rel=1e-4
    )


def test_the_c_program_uses_every_released_call():
    header = (RELEASES / "0.1.0/include/railwatt/railwatt.h").read_text()
    calls = re.compile(r"\brailwatt_\w+(?=\()")
    assert set(calls.findall((RELEASES / "client.c").read_text())) == set(calls.findall(header))


def test_the_c_program_prints_what_it_did(client, released, tmp_path):
    assert "librailwatt.so.0 " in subprocess.check_output(["ldd", client], text=True)
    assert_prints(released / "begin.txt", client, "begin", tmp_path / "snapshot")
    assert_prints(released / "resume.txt", client, "resume", tmp_path / "snapshot")


def test_the_snapshot_continues(client, released):
    assert_prints(released / "resume.txt", client, "resume", released / "snapshot.bin")
