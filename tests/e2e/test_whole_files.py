"""A folder of results gets whole files or none."""

import os
import resource
import signal
import subprocess

import pytest
from by_hand import contents, hour, overrides
from terminal import shown_on_terminal


@pytest.fixture
def case(tmp_path):
    return hour().write(tmp_path / "case")


@pytest.fixture
def out(railwatt, case, tmp_path):
    """With earlier results in it."""
    railwatt("run", case, "--out", tmp_path / "out", "--set", "time.steps=2")
    return tmp_path / "out"


def test_bad_input_leaves_earlier_results(railwatt, case, out):
    before = contents(out)
    railwatt("run", case, "--out", out, "--set", "time.steps=50", expect=2)
    assert contents(out) == before


def test_a_failed_write_leaves_earlier_results(railwatt, case, out):
    """The tables fit under the limit, and the report, which comes after them, does not."""
    before = contents(out)

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    done = railwatt("run", case, "--out", out, preexec_fn=limit, expect=1)
    assert "report.html: cannot write" in done.stderr
    assert contents(out) == before


@pytest.mark.parametrize("cause", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_earlier_results(program, case, out, cause):
    before = contents(out)
    endless = overrides("grid.import_price=100", "time.steps=300000", "time.horizon=96")
    code, shown = shown_on_terminal([program, "run", case, "--out", out, *endless], signal=cause)
    assert code == 1 and "nothing was written" in shown
    assert contents(out) == before


def test_new_results_replace_the_old_and_no_other_file(railwatt, case, out):
    (out / "notes.txt").write_text("mine")
    railwatt("solve", case, "--out", out)
    written = ["plan.csv", "report.html", "result.json", "scenarios.csv"]
    assert sorted(contents(out)) == ["notes.txt", *written]


def test_a_result_never_replaces_an_input(railwatt, tmp_path):
    draft = hour()
    draft.sheets["dispatch.csv"] = draft.sheets.pop("series.csv")
    draft["converter"][0]["import_price"]["file"] = "dispatch.csv"
    before = contents(draft.write(tmp_path))
    done = railwatt("run", tmp_path, "--out", tmp_path, expect=2)
    assert "would replace this input" in done.stderr
    assert contents(tmp_path) == before


def test_a_closed_pipe_does_not_change_the_outcome(program, case, out):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([program, "solve", case, "--out", out], stdout=writer)
    os.close(writer)
    assert done.returncode == 0 and (out / "plan.csv").exists()
