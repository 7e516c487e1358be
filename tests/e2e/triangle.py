"""Grids whose power flows take no solver.

In the triangle, `c` draws 60 MW. It buys from `a` at 50 EUR/MWh, or generates at 100. The three
lines are alike, so `ac` carries two thirds of the import, and `ab` and `bc` the rest.
"""

import numpy as np
from by_hand import START, instant

from bench.cases.draft import Draft, Sheet

QUARTERS = 8


def line(ends, **keys):
    joined = {"id": ends, "from": ends[0], "to": ends[1]}
    return joined | {"susceptance_mw_per_rad": 1000, "limit_mw": 100} | keys


def grid(areas, lines):
    """An hour, with a converter in `a`."""
    times = [instant(step) for step in range(QUARTERS)]
    case = Draft({}, {"series.csv": Sheet({"time": times})})
    case.series("unused", np.zeros(QUARTERS))
    case.tables = {
        "time": {"start": START, "steps": 4, "horizon": 4},
        "area": [{"id": name, "motoring_mw": load} for name, load in areas.items()],
        "line": lines,
        "converter": [{"id": "grid", "area": "a", "max_mw": 100, "import_price": 50}],
    }
    return case


def triangle(plant_mw=60, **line_keys):
    case = grid({"a": 0, "b": 0, "c": 60}, [line(ends, **line_keys) for ends in ("ab", "bc", "ac")])
    plant = {"id": "plant", "area": "c", "generation_max_mw": plant_mw, "generation_cost": 100}
    case.tables["plant"] = [plant]
    return case


def vary(case, item, key, values):
    """Makes a key a series. Its last value holds to the end."""
    values = np.array(values + values[-1:] * (QUARTERS - len(values)))
    item[key] = case.series(f"{item['id']}.{key}", values)
