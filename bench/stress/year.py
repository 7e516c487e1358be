"""The closed loop over 2024, on SMARD's German day-ahead prices or else on invented ones."""

import csv
import resource
import subprocess
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bench import program
from bench.cases import Recipe
from bench.reference.case import Case
from bench.reference.results import Ran

STEPS = 366 * 96
COLUMN = "Deutschland/Luxemburg"
BYTES_BESIDE_VALUES = 400  # a step's time and outcome


@dataclass
class Year:
    statuses: Counter[str]
    growth_bytes: float  # of the resident memory, for each step
    kept_bytes: float  # the results of a step
    faults: list[str]


def read_hourly_prices(path: Path) -> np.ndarray:
    with path.open(encoding="utf-8-sig") as file:
        header, *rows = csv.reader(file, delimiter=";")
    column = next(k for k, name in enumerate(header) if name.startswith(COLUMN))
    return np.array([float(row[column].replace(".", "").replace(",", ".")) for row in rows])


def write_case(recipe: Recipe, prices: Path | None, folder: Path) -> Case:
    """railwatt reads the download as it is, and the check a plain copy of its values."""
    draft = recipe.draft()
    draft["time"]["timezone"] = "Europe/Berlin"
    if prices:
        quarters = np.repeat(read_hourly_prices(prices), 4)
        draft.series("price", np.resize(quarters, draft.quarters()))
    plain = Case(draft.write(folder))
    if prices:
        for converter in draft["converter"]:
            for key in ("import_price", "export_price"):
                converter[key] |= {"file": str(prices.resolve()), "column": COLUMN}
        draft.write(folder)
    return plain


def watch_memory(*arguments: object) -> list[int]:
    """Runs the program, and returns its resident bytes at even intervals."""
    samples = []
    command = [str(word) for word in (program.path(), *arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            pages = Path(f"/proc/{process.pid}/statm").read_text().split()[1]
            samples.append(int(pages) * resource.getpagesize())
            time.sleep(0.01)
    if process.returncode not in (0, 3):
        raise SystemExit(f"run exits {process.returncode}")
    return samples


def check_year(steps: int, areas: int, prices: Path | None, folder: Path) -> Year:
    """Growth is taken over the middle half of the run: after the reading, before the report."""
    start = "2024-01-01T00:00:00+01:00"
    recipe = Recipe(areas, scenarios=4, steps=steps, start=start, generated=True)
    case, out = write_case(recipe, prices, folder), folder / "run"
    samples = watch_memory("run", folder, "--out", out)
    ran = Ran(case, out)
    seconds = ran.steps["solve_seconds"].sum()
    print(f"{steps:,} steps of {recipe.size}: {seconds:.0f} s, {max(samples) / 1e6:.0f} MB at most")

    growth = (samples[3 * len(samples) // 4] - samples[len(samples) // 4]) / (steps / 2)
    kept = 8 * len(ran.record) + BYTES_BESIDE_VALUES
    return Year(Counter(ran.steps["status"]), growth, kept, ran.faults())
