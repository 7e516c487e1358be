"""Delayed measurements, and scenarios from the case's own history. railwatt draws both."""

from datetime import datetime, timedelta

import numpy as np

from bench.cases.draft import Draft, Sheet
from bench.cases.variations import Random

MEASUREMENTS = ("motoring", "braking", "available")


def delay(case: Draft, random: Random) -> None:
    _let_railwatt_draw(case, random)
    case["time"]["measurement_delay"] = 1


def history(case: Draft, random: Random) -> None:
    """The past may be too short, so that the error model has to stand in."""
    _let_railwatt_draw(case, random)
    case["scenarios"].update(method="history", history_days=random.choice([2, 7, 28]))
    _add_past(case, random, quarters=int(random.choice([8, 3 * 96, 9 * 96])))


def _let_railwatt_draw(case: Draft, random: Random) -> None:
    if case.sheets.pop("scenarios.csv", None):
        case.tables["scenarios"] = {"count": random.integers(1, 6), "seed": random.integers(100)}


def _add_past(case: Draft, random: Random, quarters: int) -> None:
    """Moves the measurements and their forecasts to a file that begins so much earlier."""
    present = case.sheets["series.csv"]
    first = datetime.fromisoformat(present.labels["time"][0])
    times = [(first + timedelta(minutes=15 * k)).isoformat() for k in range(-quarters, 0)]
    case.sheets["measured.csv"] = Sheet({"time": times + present.labels["time"]})
    for item in case["area"] + case["renewable"]:
        for what in (what for what in MEASUREMENTS if f"{what}_forecast_mw" in item):
            keys = f"{what}_forecast_mw", f"{what}_mw"
            forecast_mw = np.resize(present.numbers[item[keys[0]]["column"]], quarters)
            measured_mw = forecast_mw * random.uniform(0.8, 1.2, quarters)
            for key, past_mw in zip(keys, (forecast_mw, measured_mw), strict=True):
                column = item[key]["column"]
                values = np.r_[past_mw, present.numbers.pop(column)]
                item[key] = case.series(column, values, "measured.csv")
