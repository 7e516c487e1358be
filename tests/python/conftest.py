"""These test the installed package; tests/packaging/run installs it and calls them."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

# 20 MW of load at 40, 100, 40, 100, ... EUR/MWh. In each cheap quarter-hour the battery takes
# 10 MW and in each dear one it gives them back.
DEPOT = """
format = 1

[time]
start = 2024-10-27T02:30:00+02:00  # half an hour before the clocks go back
timezone = "Europe/Zurich"
steps = 4
horizon = 2

[[area]]
id = "depot"
motoring_mw = 20

[[converter]]
id = "link"
area = "depot"
max_mw = 50
import_price = { file = "prices.csv", column = "price" }

[[battery]]
id = "store"
area = "depot"
max_mwh = 5
power_mw = 10
initial_mwh = 0
"""

PRICES = """time,price
2024-10-27T00:30Z,40
2024-10-27T00:45Z,100
2024-10-27T01:00Z,40
2024-10-27T01:15Z,100
2024-10-27T01:30Z,40
2024-10-27T01:45Z,100
"""


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def depot(tmp_path):
    (tmp_path / "case.toml").write_text(DEPOT)
    (tmp_path / "prices.csv").write_text(PRICES)
    return tmp_path


@pytest.fixture
def command():
    """Runs the `railwatt` that pip has put beside this Python."""

    def run(*arguments):
        program = Path(sys.executable).with_name("railwatt")
        return subprocess.run([program, *arguments], capture_output=True, text=True, timeout=120)

    return run
