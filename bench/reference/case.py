"""Reads cases and results in the plain form: UTF-8, commas, ISO 8601 stamps with an offset."""

import tomllib
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

STAGE_S = 900
STAGE_H = 0.25

Item = dict[str, Any]
Table = dict[str, np.ndarray]
Quantity = Callable[[Item, str], np.ndarray]  # gives variables in the QP, and values in the check


def read_table(path: Path) -> Table:
    header, *rows = path.read_text(encoding="utf-8-sig").splitlines()
    names = header.split(",")

    def columns(wanted: list[str], dtype: type) -> Table:
        places = [names.index(name) for name in wanted]
        cells: np.ndarray = np.loadtxt(
            rows, dtype, delimiter=",", usecols=places, ndmin=2, quotechar='"'
        )
        return dict(zip(wanted, cells.T, strict=True))

    texts = [name for name in names if name in ("issued", "time", "scenario", "status", "forecast")]
    table = columns(texts, object) | columns([name for name in names if name not in texts], float)
    for name in {"issued", "time"} & table.keys():
        table[name] = np.array([int(datetime.fromisoformat(t).timestamp()) for t in table[name]])
    return table


class Case:
    def __init__(self, path: Path) -> None:
        path = path / "case.toml" if path.is_dir() else path
        self.folder = path.parent
        self.toml = tomllib.loads(path.read_text(encoding="utf-8"))
        self.start = int(self.toml["time"]["start"].timestamp())
        zone = self.setting("time", "timezone")
        self.timezone = ZoneInfo(zone) if zone else self.toml["time"]["start"].tzinfo
        self.horizon: int = self.toml["time"]["horizon"]
        self.instants = self.start + STAGE_S * np.arange(self.setting("time", "steps", 1))
        self._tables: dict[Path, Table] = {}

    def __getstate__(self) -> dict[str, Any]:
        """Another process reads the tables that it needs."""
        return vars(self) | {"_tables": {}}

    def all(self, *kinds: str) -> list[Item]:
        return [item for kind in kinds for item in self.toml.get(kind, [])]

    @property
    def is_delayed(self) -> bool:
        return self.setting("time", "measurement_delay", 0) > 0

    def setting(self, table: str, key: str, default: Any = None) -> Any:
        return self.toml.get(table, {}).get(key, default)

    def table(self, file: str | Path) -> Table:
        path = self.folder / file
        if path not in self._tables:
            self._tables[path] = read_table(path)
        return self._tables[path]

    def series(self, value: float | Item, times: np.ndarray, level: bool = False) -> np.ndarray:
        """A sample holds until the next stamp; a level is interpolated."""
        if not isinstance(value, dict):
            return np.full(len(times), float(value))
        table = self.table(value["file"])
        stamps, samples = table["time"], table[value["column"]]
        if np.any(times < stamps[0]):
            raise ValueError(f"{value['file']} begins too late")
        held = samples[np.searchsorted(stamps, times, side="right") - 1]
        values = np.interp(times, stamps, samples) if level else held
        return values * value.get("scale", 1) + value.get("offset", 0)


@dataclass
class Fan:
    """The inputs over some stages. The first stage is the same in all scenarios."""

    case: Case
    times: np.ndarray
    names: list[str]
    probability: np.ndarray
    uncertain: Table = field(default_factory=dict)  # the inputs of the stages not yet measured

    @classmethod
    def issued(cls, case: Case, now: int, file: Path | None = None) -> "Fan":
        """From the case's scenario file, unless another is given."""
        table = case.table(file or case.setting("scenarios", "file"))
        times = now + STAGE_S * np.arange(case.horizon)
        row_of = {
            (table["time"][row], table["scenario"][row]): row
            for row in np.flatnonzero(table["issued"] == now)
        }
        names = list(dict.fromkeys(name for _, name in row_of))
        unmeasured = times if case.is_delayed else times[1:]
        rows = np.array([[row_of[time, name] for name in names] for time in unmeasured])
        uncertain = {name: column[rows] for name, column in table.items() if "." in name}
        weights = table["probability"][rows[0]]
        return cls(case, times, names, weights / weights.sum(), uncertain)

    @classmethod
    def measured(cls, case: Case) -> "Fan":
        """What happened at the case's instants, as a single scenario."""
        return cls(case, case.instants, ["measured"], np.ones(1))

    @property
    def now(self) -> int:
        return int(self.times[0])

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.times), len(self.names)

    def __call__(self, item: Item, key: str, default: float = 0) -> np.ndarray:
        known = self.case.series(item.get(key, default), self.times)
        values = np.repeat(known[:, None], len(self.names), axis=1)
        if (column := self.uncertain.get(f"{item['id']}.{key}")) is not None:
            values[-len(column) :] = column
        return values

    def committed(self, item: Item, key: str) -> np.ndarray:
        """A limit that is zero while its asset is not committed."""
        return self(item, "committed", 1) * self(item, key)

    def level(self, item: Item, key: str, default: float = 0) -> np.ndarray:
        """At the end of each stage, as one column for all scenarios."""
        return self.case.series(item.get(key, default), self.times + STAGE_S, level=True)[:, None]
