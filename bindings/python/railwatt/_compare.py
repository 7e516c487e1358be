"""Results side by side."""

import json
import math
import os
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from . import _native
from ._native import InputError
from ._results import Plan, Run, Table

Result = Run | Plan | str | os.PathLike[str]
Figures = dict[str, Any]

HEADLINES = ("objective_eur", "total_cost_eur", "dispatch_cost_eur")
ENDINGS = ("_eur", "_mwh", "_ratio", "coverage_80")


def compare(results: Mapping[Any, Result] | Sequence[Result]) -> Table:
    """A table with a row for each result. The first is the baseline, as in `railwatt compare`.

    A result is a Run, a Plan, or a folder that a command has written. `change_eur` is its cost
    less the baseline's. A figure that it lacks is NaN.
    """
    if isinstance(results, Run | Plan | str | os.PathLike) or len(results) < 2:
        raise InputError("compare needs a list or a dictionary of two or more results")
    if isinstance(results, Mapping):
        named = list(results.items())
    else:
        named = [(_name(k, result), result) for k, result in enumerate(results)]
    summaries = [_summary(name, result) for name, result in named]
    for (name, _), summary in zip(named, summaries, strict=True):
        _check_against_baseline(name, summary, summaries[0])

    rows = [_numbers(summary) for summary in summaries]
    headline = next(key for key in HEADLINES if all(key in row for row in rows))
    keys = dict.fromkeys(key for row in rows for key in row)
    columns = {key: np.array([row.get(key, math.nan) for row in rows], float) for key in keys}
    cost_eur = columns.pop(headline)
    return {
        "name": np.fromiter((name for name, _ in named), object),
        "status": np.array([summary["status"] for summary in summaries]),
        "forecast": np.array([summary["forecast"] for summary in summaries]),
        headline: cost_eur,
        "change_eur": cost_eur - cost_eur[0],
        **columns,
    }


def _name(position: int, result: Result) -> int | str:
    return os.fspath(result) if isinstance(result, str | os.PathLike) else position


def _summary(name: object, result: Result) -> Figures:
    if isinstance(result, Run):
        return result.kpis
    if isinstance(result, Plan):
        return result.result
    if not isinstance(result, str | os.PathLike):
        raise InputError(f"{name}: give a Run, a Plan or a folder, not a {type(result).__name__}")
    summary: Figures = json.loads(_native.find_summary(Path(result)).read_bytes())
    if "grid_cost_eur" not in summary:
        raise InputError(f"{name}: these are not results of run, solve or step")
    return summary


def _check_against_baseline(name: object, summary: Figures, baseline: Figures) -> None:
    if ("objective_eur" in summary) != ("objective_eur" in baseline):
        raise InputError(f"{name}: a run cannot be compared with the plan of one instant")
    own, other = (f"{one['start']} to {one['end']}" for one in (summary, baseline))
    if own != other:
        warnings.warn(f"{name}: covers {own}, but the baseline {other}", stacklevel=3)


def _numbers(summary: Figures) -> dict[str, float | None]:
    parts = {f"costs.{part}": eur for part, eur in summary.get("costs", {}).items()}
    return parts | {key: value for key, value in summary.items() if key.endswith(ENDINGS)}
