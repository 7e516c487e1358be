"""A case whose optimum takes no solver, and readers for what the commands write.

The trains of `west` draw 20 MW and offer 4 MW, and the converter in `east` supplies the other 16:
4 MWh in each quarter-hour, at 100, 100, 200 and 200 EUR/MWh. That costs 2,400 EUR. The battery
moves 2 MWh from the cheap half of the hour to the dear one, and so saves 200 EUR.
"""

import csv
import json
from datetime import datetime, timedelta

import numpy as np

from bench.cases.draft import Draft, Sheet

START = datetime.fromisoformat("2024-05-13T14:00:00+02:00")
PRICES = [100, 100, 200, 200, 150, 150, 150, 150]
DEEP_JSON = '{"format": 1, "costs": ' + "[" * 500_000 + "]" * 500_000 + ', "a": 1, "b": 2}'


def instant(step, start=START):
    return (start + step * timedelta(minutes=15)).isoformat()


def hour(prices=PRICES, start=START):
    times = [instant(step, start) for step in range(len(prices))]
    case = Draft({}, {"series.csv": Sheet({"time": times})})
    price = case.series("price", np.array(prices))
    line = {"from": "east", "to": "west", "susceptance_mw_per_rad": 1000, "limit_mw": 50}
    battery = {"max_mwh": 2, "power_mw": 4, "initial_mwh": 0, "throughput_cost": 1}
    case.tables = {
        "time": {"start": start, "steps": 4, "horizon": 4, "timezone": "Europe/Berlin"},
        "area": [{"id": "east"}, {"id": "west", "motoring_mw": 20, "braking_mw": 4}],
        "line": [{"id": "link"} | line],
        "converter": [{"id": "grid", "area": "east", "max_mw": 60, "import_price": price}],
        "battery": [{"id": "store", "area": "west"} | battery],
    }
    return case


def overrides(*assignments):
    return [word for assignment in assignments for word in ("--set", assignment)]


def read_json(path):
    return json.loads(path.read_text(encoding="utf-8"))


def read_rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def column(path, name):
    return [float(row[name]) for row in read_rows(path)]


def contents(folder):
    """Every file, hidden ones too."""
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}
