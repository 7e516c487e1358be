"""Changes to a case become the overrides of `--set`, and so pass every check that a file does."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._native import InputError

STAGE = timedelta(minutes=15)

Change = float | str | datetime | ArrayLike


@dataclass(frozen=True)
class Rows:
    """A series, as the lines of a CSV file below its header."""

    text: str


Override = str | Rows


def quarter_hours(first: datetime, count: int) -> list[datetime]:
    """Counted in UTC, so that they pass correctly over a change of the clocks."""
    utc = first.astimezone(UTC)
    return [(utc + k * STAGE).astimezone(first.tzinfo) for k in range(count)]


def override(key: str, value: Any, start: datetime) -> Override:
    """A copy of the value as text. A series without times of its own begins at `start`."""
    if isinstance(value, str):
        return value
    if isinstance(value, datetime):
        return value.isoformat()
    try:
        numbers = np.array(value, dtype=np.float64)
    except (TypeError, ValueError):
        numbers = None
    if value is None or numbers is None or numbers.ndim > 1:
        raise InputError(f"{key}: give a number, a text, a time or one series of numbers")
    if numbers.ndim == 0:
        whole = isinstance(value, int | np.integer)
        return str(int(value)) if whole else repr(float(numbers))
    cells = ("" if math.isnan(number) else repr(number) for number in numbers.tolist())
    rows = zip(_times(key, value, start), cells, strict=True)
    return Rows("".join(f"{time.isoformat()},{cell}\n" for time, cell in rows))


def _times(key: str, series: Any, start: datetime) -> list[datetime]:
    index: Any = getattr(series, "index", None)  # of a pandas.Series; that of a list is a method
    if not hasattr(index, "dtype") or index.dtype.kind in "iu":
        return quarter_hours(start, len(series))
    times = list(index)
    if not all(isinstance(time, datetime) for time in times):
        raise InputError(f"{key}: the index must hold times; see pandas.to_datetime")
    return times


def read_case(
    path: Path, overrides: Mapping[str, Override], at: str = "", *, ahead: bool = False
) -> _native.Case:
    """Reads for a run, for the instant `at`, or for planning `ahead`.

    Series reach the reader through files that last only for this call.
    """
    if not any(isinstance(value, Rows) for value in overrides.values()):
        assignments = [f"{key}={value}" for key, value in overrides.items()]
        return _native.Case(path, assignments, at, ahead)
    with TemporaryDirectory(prefix="railwatt-") as folder:
        files = {}
        for k, (key, value) in enumerate(overrides.items()):
            if isinstance(value, Rows):
                file = Path(folder, f"change-{k + 1}.csv")
                column = key.replace('"', '""')
                file.write_text(f'time,"{column}"\n{value.text}', encoding="utf-8")
                files[key] = f"{{file={_quoted(str(file))},column={_quoted(key)},stamps='start'}}"
        try:
            return read_case(path, {**overrides, **files}, at, ahead=ahead)
        except InputError as error:
            raise InputError(without_temporary_files(str(error))) from None


def without_temporary_files(text: str) -> str:
    """Their names would mean nothing to the caller, and differ from run to run."""
    file = re.escape(gettempdir()) + r"/railwatt-\w+/change-\d+\.csv(:\d+)?"
    return re.sub(file, "a changed series", text)


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)  # a JSON string is also one of TOML
