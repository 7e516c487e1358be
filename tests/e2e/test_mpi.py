"""The areas in several processes, on this machine."""

import os
import signal
import subprocess
import time
from dataclasses import replace
from pathlib import Path

import pytest

from bench.cases import CASES, OPTIMA_EUR, Recipe
from bench.mpi import MPIRUN
from bench.reference.case import Case
from bench.reference.results import Ran, Solved

SMALL = Recipe(areas=6, horizon=6, scenarios=3, steps=4)


@pytest.fixture
def command(program):
    """mpirun with one process for each list of arguments."""

    def words(*by_process):
        parts = [[":", "-np", 1, program, *arguments] for arguments in by_process]
        return [*MPIRUN, *[str(word) for part in parts for word in part][1:]]

    return words


@pytest.fixture
def mpirun(command):
    def run(*by_process, expect=0):
        done = subprocess.run(command(*by_process), capture_output=True, text=True, timeout=120)
        assert done.returncode == expect, done.stdout + done.stderr
        return done

    return run


def files_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("name", "processes"), [("tiny3", 1), ("tiny3", 4), ("mesh12", 2), ("negative12", 3)]
)
def test_any_number_of_processes_finds_the_optimum(mpirun, tmp_path, name, processes):
    case, out = CASES[name].write(tmp_path / "case"), tmp_path / "out"
    done = mpirun(*[("solve", case, "--out", out, "--trace", tmp_path / "trace.csv")] * processes)
    solved = Solved(Case(case), out)
    assert solved.faults(OPTIMA_EUR[name]) == []
    assert solved.result["processes"] == processes
    assert (solved.result["messages"] > 0) == (processes > 1)
    assert done.stdout.count("Written to") == 1


def test_an_iteration_sends_one_flow_each_way_across_a_chain(mpirun, tmp_path):
    recipe = Recipe(areas=8, horizon=24, scenarios=16, chain=True)
    case, out = recipe.write(tmp_path / "case"), tmp_path / "out"
    mpirun(*[("solve", case, "--out", out)] * 2)
    result = Solved(Case(case), out).result
    flows = 2 * 24 * 16 * 8 * result["iterations"]
    assert flows <= result["bytes"] <= 1.15 * flows


@pytest.mark.parametrize(
    ("flags", "status"),
    [((), "optimal"), (("--max-iterations", 7), "stopped"), (("--set", "c0.max_mw=1"), "relaxed")],
)
def test_the_closed_loop_is_balanced_whatever_its_status(mpirun, tmp_path, flags, status):
    case, out = SMALL.write(tmp_path / "case"), tmp_path / "out"
    mpirun(*[("run", case, "--out", out, *flags)] * 3, expect=0 if status == "optimal" else 3)
    ran = Ran(Case(case), out)
    assert ran.faults() == []
    assert set(ran.steps["status"]) == {status}


def test_the_case_can_assign_the_areas(mpirun, tmp_path):
    case, out = replace(SMALL, steps=1).write(tmp_path / "case"), tmp_path / "out"
    all_on_one = [word for k in range(6) for word in ("--set", f"a{k}.process=1")]
    mpirun(*[("solve", case, "--out", out, *all_on_one)] * 2)
    solved = Solved(Case(case), out)
    assert solved.faults(None) == []
    assert solved.result["messages"] < solved.result["iterations"]  # no line is cut


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ((), ("--set", "c0.ramp_mw=-1"), "process 1: "),
        ((), ("--set", "c0.ramp_mw=99"), "process 1: its case, files or flags differ"),
        ((), ("--no-such-flag",), "process 1: "),
        (("--set", "c0.ramp_mw=-1"),) * 2 + ("ramp_mw",),
        (("--set", "a0.process=2"),) * 2 + ("only processes 0 to 1 run",),
        (("--method", "central"),) * 2 + ("only --method areas",),
    ],
)
def test_bad_input_anywhere_gives_one_message(railwatt, mpirun, tmp_path, first, second, message):
    arguments = "solve", SMALL.write(tmp_path / "case"), "--out", tmp_path / "out"
    railwatt(*arguments)
    earlier = files_of(tmp_path / "out")
    errors = mpirun((*arguments, *first), (*arguments, *second), expect=2).stderr
    assert errors.count("error:") == 1
    assert message in errors
    assert files_of(tmp_path / "out") == earlier


def test_a_process_that_dies_ends_the_job(railwatt, command, tmp_path):
    arguments = "solve", CASES["mesh12"].write(tmp_path / "case"), "--out", tmp_path / "out"
    railwatt(*arguments)
    earlier = files_of(tmp_path / "out")
    endless = *arguments, "--no-restarts", "--tolerance", "1e-9", "--max-iterations", 10**8
    with subprocess.Popen(command(endless, endless), stderr=subprocess.PIPE, text=True) as job:
        children = Path(f"/proc/{job.pid}/task/{job.pid}/children")
        while len(children.read_text().split()) < 2:
            time.sleep(0.1)
        time.sleep(1)
        os.kill(int(children.read_text().split()[-1]), signal.SIGKILL)
        errors = job.communicate(timeout=60)[1]
    assert job.returncode != 0
    assert "nothing was written" in errors
    assert files_of(tmp_path / "out") == earlier


def test_the_program_itself_does_not_load_mpi(program):
    libraries = subprocess.run(["ldd", program], capture_output=True, text=True, check=True).stdout
    assert "libcholmod" in libraries
    assert "libmpi" not in libraries
