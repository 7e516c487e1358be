"""What running, solving and scheduling a case give."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from numpy.typing import NDArray

from . import _native

Table = dict[str, NDArray[Any]]
"""Columns of equal length by name, as `pandas.DataFrame` takes them."""

Status = Literal["optimal", "relaxed", "stopped"]


@dataclass(frozen=True, eq=False)
class Run:
    """The result of a closed loop: dispatch.csv, steps.csv, kpis.json and trades.csv."""

    status: Status
    dispatch: Table = field(repr=False)
    steps: Table = field(repr=False)
    kpis: dict[str, Any] = field(repr=False)
    trades: Table = field(repr=False, default_factory=dict)

    @property
    def total_cost_eur(self) -> float:
        return float(self.kpis["total_cost_eur"])

    @property
    def costs(self) -> dict[str, float]:
        """The parts of the total cost, in EUR."""
        return dict(self.kpis["costs"])


@dataclass(frozen=True, eq=False)
class Plan:
    """The result of one instant: plan.csv with each row's probability, result.json, trades.csv."""

    status: Status
    objective_eur: float
    table: Table = field(repr=False)
    result: dict[str, Any] = field(repr=False)
    trades: Table = field(repr=False, default_factory=dict)


@dataclass(frozen=True, eq=False)
class DayAhead:
    """A day-ahead plan: day_ahead.csv, its planned cost, and in words what gave way in it."""

    status: Status
    objective_eur: float
    table: Table = field(repr=False)
    gave_way: list[str] = field(repr=False)
    _csv: str = field(repr=False)

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Puts day_ahead.csv into the folder, as `railwatt schedule --out` does."""
        _native.replace_file(Path(folder, "day_ahead.csv"), self._csv)
