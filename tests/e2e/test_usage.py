"""Help, wrong command lines, init and check."""

import os
import re

import pytest
from by_hand import contents, hour, read_json
from terminal import shown_on_terminal

COMMANDS = ["init", "check", "run", "solve", "step", "schedule", "synth", "compare", "export", "qp"]
COMMANDS += ["import"]


def test_version(railwatt):
    assert re.fullmatch(r"railwatt \d+\.\d+\.\d+\n", railwatt("--version").stdout)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_and_manual_cover_each_command_and_flag(railwatt, root, command):
    assert f"\n  {command} " in railwatt("--help").stdout
    text = railwatt(command, "--help").stdout
    assert f"Example: railwatt {command} " in text
    manual = (root / "docs" / "commands.md").read_text(encoding="utf-8")
    assert f"railwatt {command} " in manual
    assert [flag for flag in re.findall(r"--[a-z-]+", text) if flag not in manual] == []


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "a command is missing"),
        ("slove case", 'did you mean "solve"?'),
        ("run case", "--out is required"),
        ("run absent --out out", "absent"),
        ("run case --out out --treads 2", "did you mean --threads?"),
        ("run case --out out --method centrl", 'did you mean "central"?'),
        ("run case --out out --forecast oracle", "perfect"),
        ("run case --out out --threads -1", "threads must lie between"),
        ("run case --out out --tolerance 0", "tolerance must lie between"),
        ("run case --out out --tolerance nan", "tolerance must lie between"),
        ("run case --out out --tolerance tight", "--tolerance"),
        ("run case --out out --max-iterations 0", "iteration limit"),
        ("run case --out out --time-limit -1", "time limit"),
        ("run case --out out --rho 5", "--rho only applies to --method nested"),
        ("run case --out out --set store.max_mw=3", "max_mwh"),
        ("run case --out out --set store.max_mwh=-3", "negative"),
        ("run case --out out --set steps", "steps"),
        ("run case --out case/case.toml", "is not a folder"),
        ("run case --out out --trace out/steps.csv", "taken by another output"),
        ("run case --out out --trace case/series.csv", "would replace"),
        ("run case --out out --trace case/case.toml", "would replace"),
        ("solve case --out out --at 2024-05-13T14:05", "quarter-hour"),
        ("solve case --out out --at 2031-01-01T00:00", "has no value"),
        ("compare case", "two or more"),
        ("compare case case", "no kpis.json or result.json"),
    ],
)
def test_a_wrong_command_line_is_explained_and_writes_nothing(railwatt, tmp_path, line, message):
    case = hour().write(tmp_path / "case")
    before = contents(case)
    done = railwatt(*line.split(), cwd=tmp_path, expect=2)
    assert done.stderr.startswith("error: ") and message in done.stderr
    assert done.stdout == ""
    assert os.listdir(tmp_path) == ["case"] and contents(case) == before


def test_init_writes_a_case_that_runs(railwatt, root, tmp_path):
    railwatt("init", tmp_path / "mine")
    assert contents(tmp_path / "mine") == contents(root / "data" / "three-areas")
    railwatt("run", tmp_path / "mine", "--out", tmp_path / "out", "--set", "time.steps=4")
    assert read_json(tmp_path / "out" / "kpis.json")["motoring_mwh"] > 0


@pytest.mark.parametrize("name", ["case.toml", "day.csv"])
def test_init_overwrites_nothing(railwatt, tmp_path, name):
    (tmp_path / name).write_text("mine")
    assert f"{name} exists" in railwatt("init", tmp_path, expect=2).stderr
    assert contents(tmp_path) == {name: b"mine"}


def test_check_describes_a_sound_case(railwatt, tmp_path):
    text = railwatt("check", hour().write(tmp_path)).stdout
    assert "2024-05-13 14:00 to 2024-05-13 15:00 (Europe/Berlin): 4 steps" in text
    assert re.search(r"\[\[area\]\] +2\n", text) and "No faults found." in text


def test_check_lists_every_fault_at_once(railwatt, tmp_path):
    case = hour()
    case["line"][0]["limit_mw"] = -5
    case["converter"][0]["import_price"]["column"] = "cost"
    case["battery"][0]["area"] = "wset"
    faults = railwatt("check", case.write(tmp_path), expect=2).stderr.splitlines()
    assert len(faults) == 3
    for word in ("limit_mw", '"cost"', 'did you mean "west"?'):
        assert any(word in fault and re.search(r"case\.toml:\d+: ", fault) for fault in faults)


def test_the_progress_bar_shows_only_on_a_terminal(railwatt, program, tmp_path):
    arguments = ["run", hour().write(tmp_path), "--out", tmp_path / "out"]
    assert railwatt(*arguments).stderr == ""
    code, shown = shown_on_terminal([program, *arguments])
    assert code == 0 and "] 0/4" in shown and shown.endswith("\r\033[K")
