import re
import subprocess
import sys
from importlib.resources import files

import pytest

import railwatt


def test_the_command_and_the_package_have_one_version(command):
    assert railwatt.__version__ in command("--version").stdout.split()


def test_the_package_is_typed():
    assert (files("railwatt") / "py.typed").is_file()
    assert (files("railwatt") / "_native.pyi").is_file()


def test_the_example_finds_a_larger_battery_worth_more(root, tmp_path):
    script = root / "examples/python/battery_worth.py"
    command = [sys.executable, script, root / "data/three-areas", "--days", "1"]
    printed = subprocess.check_output(command, text=True, cwd=tmp_path)
    changes_eur = [float(line.split()[-1]) for line in printed.splitlines() if "optimal" in line]
    assert changes_eur[0] == 0 > changes_eur[1] > changes_eur[-1]
    assert (tmp_path / "battery_worth.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(("block", "result"), [(0, "plan"), (1, "day_ahead"), (2, "solution")])
def test_the_manual_runs(root, monkeypatch, block, result):
    monkeypatch.chdir(root)
    code = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.S)[block]
    names = {}
    exec(code, names)
    assert names[result].status == "optimal"


def test_a_program_written_for_the_first_release_runs(root):
    releases = root / "tests/release"
    command = [sys.executable, releases / "client.py", releases / "0.1.0"]
    assert subprocess.check_output(command, text=True).strip() == railwatt.__version__
