"""The smallest railway, to which the tests that are worked by hand add one feature at a time.

The trains of `west` draw 10 MW for an hour. The converter `grid` in `east` can supply them over one
line, and at the flat price of 100 EUR/MWh that costs 1,000 EUR.
"""

import re

import numpy as np
from by_hand import START, column, instant, read_json, read_rows
from pytest import approx

from bench.cases.draft import Draft, Sheet

QUARTERS = 48
DEAR_SECOND_HALF = [100, 100, 200, 150, 90]


def near(expected):
    return approx(expected, rel=1e-3, abs=0.05)


class Yard(Draft):
    """Wherever a series may stand, a list gives it by quarter-hour, and its last value holds."""

    def __init__(self, price=100, load=10, start=START, **time):
        times = [instant(step, start) for step in range(QUARTERS)]
        time = {"start": start, "steps": 4, "horizon": 4, "timezone": "Europe/Berlin"} | time
        super().__init__({"time": time}, {"series.csv": Sheet({"time": times})})
        self.series("unused", np.zeros(QUARTERS))
        self.add("area", "east")
        self.add("area", "west", motoring_mw=load, motoring_forecast_mw=load)
        ends = {"from": "east", "to": "west"}
        self.add("line", "link", **ends, susceptance_mw_per_rad=1000, limit_mw=60)
        self.add("converter", "grid", area="east", max_mw=60, import_price=price)

    def add(self, kind, name, **keys):
        """An asset stands in `west` unless it is given an area."""
        place = {"area": "west"} if kind in ("converter", "battery", "plant", "renewable") else {}
        self.tables.setdefault(kind, []).append({"id": name} | place)
        return self.set(name, **keys)

    def set(self, name, **keys):
        """Changes the item with that id, or else the table of settings with that name."""
        lists = (table for table in self.tables.values() if isinstance(table, list))
        item = next((item for items in lists for item in items if item["id"] == name), None)
        for key, value in keys.items():
            if isinstance(value, list) and value and not isinstance(value[0], str):
                padded = np.pad(value, (0, QUARTERS - len(value)), "edge")
                value = self.series(f"{name}.{key}", padded)
            (item or self.tables.setdefault(name, {}))[key] = value
        return self

    def with_lake(self, **keys):
        """The reservoir `lake` holds 4 MWh for the plant `dam`, which can carry all trains."""
        self.add("reservoir", "lake", **{"max_mwh": 100, "initial_mwh": 4} | keys)
        return self.add("plant", "dam", generation_max_mw=10, reservoir="lake")

    def with_gas(self, cost, **keys):
        return self.add("plant", "gas", **{"generation_max_mw": 10, "generation_cost": cost} | keys)

    def with_battery(self, **keys):
        return self.add("battery", "store", **{"max_mwh": 4, "power_mw": 10} | keys)

    def with_group(self, **keys):
        """The balance group `railway` has bought 10 MW."""
        terms = {"schedule_mw": 10, "short_premium": 150, "long_premium": 30}
        return self.add("balance_group", "railway", **terms | keys)


class Results:
    """A folder of results. Indexing gives a column of its main table."""

    def __init__(self, folder, table, summary, printed):
        self.folder, self.table, self.printed = folder, folder / table, printed
        self.summary = read_json(folder / summary) if summary else {}

    def __getitem__(self, name):
        return column(self.table, name)

    def mwh(self, name):
        return sum(self[name]) / 4

    def gave_way(self):
        """The first size of each constraint that gave way, by constraint and asset."""
        entries = sorted(self.summary["relaxed"], key=lambda entry: entry["time"], reverse=True)
        return {(entry["constraint"], entry["asset"]): entry["size"] for entry in entries}

    def trades(self):
        rows = read_rows(self.folder / "trades.csv")
        trades = [(row["time"], row["group"], row["period"], float(row["mwh"])) for row in rows]
        return [trade for trade in trades if abs(trade[-1]) > 0.05]


class Planner:
    """Writes a case, gives it to a command and reads the results."""

    def __init__(self, railwatt, folder):
        self.railwatt, self.folder = railwatt, folder
        self.case, self.state = folder / "case", folder / "state.json"

    def solve(self, case, *flags, expect=0):
        return self._call("solve", case, flags, expect, "plan.csv", "result.json")

    def run(self, case, *flags, expect=0):
        return self._call("run", case, flags, expect, "dispatch.csv", "kpis.json")

    def step(self, case, k, *flags, expect=0):
        flags = "--at", instant(k, case["time"]["start"]), "--state", self.state, *flags
        return self._call("step", case, flags, expect, "dispatch.csv", "result.json")

    def schedule(self, case):
        """The plan is written beside the case, which can then name it."""
        done = self.railwatt("schedule", case.write(self.case), "--out", self.case)
        return Results(self.case, "day_ahead.csv", None, done.stdout)

    def refusal(self, case):
        """The message of `check`, and the lines of the case that it points to. `run` must refuse
        the case too, and write nothing."""
        message = self.railwatt("check", case.write(self.case), expect=2).stderr
        self.railwatt("run", self.case, "--out", self.folder / "refused", expect=2)
        assert not (self.folder / "refused").exists()
        lines = (self.case / "case.toml").read_text().splitlines()
        return message, [lines[int(n) - 1] for n in re.findall(r"case\.toml:(\d+)", message)]

    def assert_refuses(self, case, name, key, value, cause):
        """The message for this value must give the key, its line and the cause."""
        message, lines = self.refusal(case.set(name, **{key: value}))
        assert key in message and cause in message
        assert any(line.startswith(f"{key} = ") for line in lines), message

    def _call(self, command, case, flags, expect, table, summary):
        out = self.folder / command
        done = self.railwatt(command, case.write(self.case), "--out", out, *flags, expect=expect)
        return Results(out, table, summary, done.stdout)


def planned(name):
    """The column of the day-ahead plan, as the value of a key."""
    return {"file": "day_ahead.csv", "column": name}
