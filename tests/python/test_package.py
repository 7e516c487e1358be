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


def test_the_example_finds_the_battery_worth_something(root):
    script = root / "examples/python/battery_worth.py"
    printed = subprocess.check_output(
        [sys.executable, script, root / "data/three-areas"], text=True
    )
    assert "2025-05-14 18:00:00+02:00" in printed
    assert int(re.search(r"saves (\S+) EUR", printed)[1]) > 0


@pytest.mark.parametrize("block", [0, 1])
def test_the_manual_runs(root, monkeypatch, block):
    monkeypatch.chdir(root)
    code = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.S)[block]
    names = {}
    exec(code, names)
    assert names[("plan", "solution")[block]].status == "optimal"


def test_a_program_written_for_the_first_release_runs(root):
    releases = root / "tests/release"
    command = [sys.executable, releases / "client.py", releases / "0.1.0"]
    assert subprocess.check_output(command, text=True).strip() == railwatt.__version__
