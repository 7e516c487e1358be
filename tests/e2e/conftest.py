"""Fixtures of the end-to-end tests. RAILWATT names the program; the default is build/railwatt."""

import os
import subprocess
from functools import partial
from pathlib import Path

import pytest
from yard import Planner

from bench.reference.case import Case
from bench.reference.results import Ran, Solved

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def root():
    """The checkout."""
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """The folder of public data beside the checkout. Without it the test is skipped."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("needs the public data in ../shared")
    return folder


@pytest.fixture(scope="session")
def program():
    path = Path(os.environ.get("RAILWATT", ROOT / "build" / "railwatt")).resolve()
    if not path.is_file():
        pytest.fail(f"{path} is missing: run ./dev build, or set RAILWATT")
    return path


@pytest.fixture(scope="session")
def railwatt(program):
    """Runs the program, as in railwatt("solve", case, "--out", folder, expect=3).

    `expect` is the exit code, or None for any. Other keywords go to subprocess.run.
    """

    def run(*arguments, expect=0, timeout=300, **options):
        command = [str(word) for word in (program, *arguments)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, **options)
        assert expect in (None, done.returncode), (
            f"{' '.join(command)} exited {done.returncode}\n{done.stdout}{done.stderr}"
        )
        return done

    return run


@pytest.fixture(params=["areas", "central"])
def method(request):
    return request.param


@pytest.fixture(params=["--zones=each", "--method=central"])
def blocks(request):
    """The flag for a block for each area, or for one block. By default a small grid is one zone."""
    return request.param


@pytest.fixture
def planner(railwatt, tmp_path):
    return Planner(railwatt, tmp_path)


@pytest.fixture
def results_of(railwatt, tmp_path):
    def run(command, reader, case, *flags, expect=0):
        folder = case.write(tmp_path / "case")
        railwatt(command, folder, "--out", tmp_path / command, *flags, expect=expect)
        return reader(Case(folder), tmp_path / command)

    return run


@pytest.fixture
def solve(results_of):
    """Writes a Draft or a Recipe, solves it with the given flags, and reads the results."""
    return partial(results_of, "solve", Solved)


@pytest.fixture
def run_loop(results_of):
    """The same for the closed loop."""
    return partial(results_of, "run", Ran)
