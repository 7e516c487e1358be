"""Cases, and the results of running and solving them."""

import json
import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from pathlib import Path
from typing import Any, Literal, Unpack
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._changes import Change, Override, override, quarter_hours, read_case, without_temporary_files
from ._settings import Settings, native_settings

Table = dict[str, NDArray[Any]]
"""Columns of equal length by name, as `pandas.DataFrame` takes them."""

Method = Literal["areas", "central", "nested"]
Zones = int | Literal["each"] | None
Status = Literal["optimal", "relaxed", "stopped"]


@dataclass(frozen=True, eq=False)
class Run:
    """The result of a closed loop: dispatch.csv, steps.csv and kpis.json."""

    status: Status
    dispatch: Table = field(repr=False)
    steps: Table = field(repr=False)
    kpis: dict[str, Any] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Plan:
    """The result of one instant: plan.csv with each row's probability, and result.json."""

    status: Status
    objective_eur: float
    table: Table = field(repr=False)
    result: dict[str, Any] = field(repr=False)


class Case:
    """A checked case, from `load`. It never changes, so threads may share it."""

    start: datetime
    steps: int
    horizon: int

    def __init__(self, path: Path, overrides: Mapping[str, Override]) -> None:
        self._native = read_case(path, overrides)
        self._path = path.absolute()
        self._overrides = overrides
        seconds, zone, self.steps, self.horizon = self._native.timeline()
        self.start = datetime.fromtimestamp(seconds, _zone(zone))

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
        new = {key: override(key, value, self.start) for key, value in changes.items()}
        kept = {key: value for key, value in self._overrides.items() if key not in new}
        return Case(self._path, kept | new)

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
        return Run(
            kpis["status"], {"time": times, **found["dispatch"]}, {"time": times, **steps}, kpis
        )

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
        return Plan(result["status"], result["objective_eur"], table, result)

    def _read_for(self, at: datetime | str | None) -> _native.Case:
        """Another instant needs other values from the files, and another day of a timetable."""
        if not at:
            return self._native
        return read_case(self._path, self._overrides, at if isinstance(at, str) else at.isoformat())


def load(path: str | os.PathLike[str]) -> Case:
    """Reads and checks a case file, or the case.toml of a folder, as `railwatt check` does."""
    return Case(Path(path), {})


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
