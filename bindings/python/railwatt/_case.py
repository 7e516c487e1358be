"""Cases, and how they are changed, run, solved and scheduled."""

import json
import os
import warnings
from collections.abc import Mapping
from datetime import datetime, tzinfo
from pathlib import Path
from typing import Any, Literal, Unpack
from zoneinfo import ZoneInfo

import numpy as np

from . import _native
from ._changes import (
    Change,
    Override,
    override,
    quarter_hours,
    read_case,
    without_temporary_files,
)
from ._native import InputError
from ._results import DayAhead, Plan, Run, Table
from ._settings import Settings, native_settings

Method = Literal["areas", "central", "nested"]
Zones = int | Literal["each"] | None


class Case:
    """A checked case, from `load`. It never changes, so threads may share it."""

    start: datetime
    steps: int
    horizon: int

    def __init__(self, path: Path, overrides: Mapping[str, Override]) -> None:
        self._native = read_case(path, overrides)
        self._path = path.absolute()
        self._overrides = overrides
        self.start, self.steps, self.horizon = _timeline(self._native)

    def __repr__(self) -> str:
        return f"<railwatt.Case {self._path}: {self.steps} steps from {self.start}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process reads the files again."""
        return Case, (self._path, self._overrides)

    @property
    def inputs(self) -> Table:
        """Each series as <id>.<key>, over all steps and the last horizon. Gaps are NaN."""
        times = quarter_hours(self.start, self.steps + self.horizon)
        return {"time": np.array(times), **self._native.inputs()}

    def changed(self, changes: Mapping[str, Change]) -> "Case":
        """A new case, read again from the files, with these values for the keys of `--set`.

        A series also takes a pandas.Series with an index of times, or an array with a value for
        each quarter-hour from this case's `start`.
        """
        return self._with({key: override(key, value, self.start) for key, value in changes.items()})

    def following(self, day_ahead: DayAhead, *keys: str) -> "Case":
        """A new case that takes these series from a day-ahead plan, or all if none is named.

        A key is a column such as "bern.setpoint_mwh", or just "setpoint_mwh" for all that have it.
        """
        columns = [name for name in day_ahead.table if name != "time"]
        chosen = [] if keys else columns
        for key in keys:
            found = [name for name in columns if key in (name, name.rpartition(".")[2])]
            if not found:
                raise InputError(f"{key}: the day-ahead plan has only {', '.join(columns)}")
            chosen += found
        first = day_ahead.table["time"][0]
        return self._with({name: override(name, day_ahead.table[name], first) for name in chosen})

    def run(
        self,
        *,
        method: Method = "areas",
        zones: Zones = None,
        forecast: Literal["scenarios", "mean", "perfect"] = "scenarios",
        **settings: Unpack[Settings],
    ) -> Run:
        """Dispatches every instant in turn, as `railwatt run` does."""
        found = self._native.run(method, _text(zones), forecast, native_settings(settings))
        kpis = _figures(found)
        times = np.array(quarter_hours(self.start, self.steps))
        steps = {name: np.array(values) for name, values in found["steps"].items()}
        dispatch = {"time": times, **found["dispatch"]}
        return Run(kpis["status"], dispatch, {"time": times, **steps}, kpis, self._trades(found))

    def solve(
        self,
        at: datetime | str | None = None,
        *,
        method: Method = "areas",
        zones: Zones = None,
        **settings: Unpack[Settings],
    ) -> Plan:
        """Solves one instant, as `railwatt solve` does. A time without a zone is the case's."""
        found = self._read_for(at).solve(method, _text(zones), native_settings(settings))
        result = _figures(found)
        stages = result["stages"]
        times = quarter_hours(datetime.fromtimestamp(found["time"], self.start.tzinfo), stages)
        table = {
            "scenario": np.repeat(found["scenarios"], stages),
            "probability": np.repeat(found["probabilities"], stages),
            "time": np.array(times * result["scenarios"]),
            **found["plan"],
        }
        return Plan(result["status"], result["objective_eur"], table, result, self._trades(found))

    def _with(self, new: dict[str, Override]) -> "Case":
        kept = {key: value for key, value in self._overrides.items() if key not in new}
        return Case(self._path, kept | new)

    def _trades(self, found: dict[str, Any]) -> Table:
        def times(name: str) -> list[datetime]:
            return [datetime.fromtimestamp(t, self.start.tzinfo) for t in found["trades"][name]]

        return {
            "time": np.array(times("time"), object),
            "group": np.array(found["trades"]["group"], str),
            "period": np.array(times("period"), object),
            "mwh": np.array(found["trades"]["mwh"], float),
        }

    def _read_for(self, at: datetime | str | None) -> _native.Case:
        """Another instant needs other values from the files, and another day of a timetable."""
        if not at:
            return self._native
        return read_case(self._path, self._overrides, at if isinstance(at, str) else at.isoformat())


def load(path: str | os.PathLike[str]) -> Case:
    """Reads and checks a case file, or the case.toml of a folder, as `railwatt check` does."""
    return Case(Path(path), {})


def schedule(
    case: Case | str | os.PathLike[str],
    *,
    method: Method = "areas",
    zones: Zones = None,
    **settings: Unpack[Settings],
) -> DayAhead:
    """Makes a day-ahead plan from the forecasts, as `railwatt schedule` does.

    Give a path where the case cannot be loaded yet, because it lacks its plan or its measurements.
    """
    path, overrides = (case._path, case._overrides) if isinstance(case, Case) else (Path(case), {})
    native = read_case(path, overrides, ahead=True)
    found = native.schedule(method, _text(zones), native_settings(settings))
    figures = _figures(found)
    first = datetime.fromtimestamp(found["time"], _timeline(native)[0].tzinfo)
    table = {"time": np.array(quarter_hours(first, found["rows"])), **found["plan"]}
    status, cost_eur = figures["status"], figures["objective_eur"]
    return DayAhead(status, cost_eur, table, figures["gave_way"], found["csv"])


def _timeline(native: _native.Case) -> tuple[datetime, int, int]:
    seconds, zone, steps, horizon = native.timeline()
    return datetime.fromtimestamp(seconds, _zone(zone)), steps, horizon


def _text(zones: Zones) -> str:
    return "" if zones is None else str(zones)


def _zone(name: str) -> tzinfo | None:
    if name[0] in "+-":
        return datetime.strptime(name, "%z").tzinfo
    return ZoneInfo(name)


def _figures(found: dict[str, Any]) -> dict[str, Any]:
    figures: dict[str, Any] = json.loads(without_temporary_files(found["figures"]))
    for warning in figures["warnings"]:
        warnings.warn(warning, stacklevel=3)
    return figures
