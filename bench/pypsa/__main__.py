"""Compares railwatt with PyPSA, and rewrites the tables of docs/validation.md."""

import argparse
import json
import logging
import tempfile
import time
import warnings
from pathlib import Path
from unittest import mock

import highspy
import numpy as np
import pypsa

from bench import machine, page, program
from bench.pypsa.cases import Family, draft_case
from bench.pypsa.translation import Translation
from bench.reference.case import Case
from bench.reference.results import GAP

PAGE = program.ROOT / "docs" / "validation.md"
PEER = f"PyPSA {pypsa.__version__}"
FAMILIES = (
    Family("Storage with inflow and pumping", 6, 96, water=True),
    Family("A cascade with pumping", 6, 96, water=True, cascade=True),
    Family("N−1", 12, 16, secure=True),
    Family("Storage and N−1", 9, 48, water=True, secure=True),
)
DAY = Family("A day with a cascade", 12, 16, steps=96, water=True, cascade=True)


def railwatt(command: str, folder: Path, *flags: str) -> tuple[dict[str, float], float]:
    """The summary, and the seconds that the whole program took."""
    done = program.run(command, folder, "--out", folder / command, *flags)
    if done.code:
        raise SystemExit(f"railwatt exits {done.code}: {done.stdout}{done.stderr}")
    summary = folder / command / ("kpis.json" if command == "run" else "result.json")
    return json.loads(summary.read_text()), done.wall_s


def compare_optima(family: Family, seed: int, folder: Path) -> tuple[float, float]:
    """The largest relative difference of any method, and what N−1 adds to the cost."""

    def ours_eur(*flags: str) -> float:
        return railwatt("solve", folder, *flags)[0]["objective_eur"]

    case = Case(draft_case(family, seed).write(folder))
    theirs_eur = Translation(case).optimum_eur(family.secure)
    methods = "--method=areas", "--method=central", "--zones=each"
    error = max(abs(ours_eur(method) / theirs_eur - 1) for method in methods)
    return error, theirs_eur - ours_eur("--set=security=") if family.secure else 0


def optima(folder: Path, seeds: int) -> str:
    rows = []
    for family in FAMILIES:
        found = [compare_optima(family, seed, folder) for seed in range(1, seeds + 1)]
        errors, added_eur = np.transpose(found).clip(0)
        if errors.max() > GAP:
            raise SystemExit(f"{family.name}: the optima differ by {errors.max():.1e}")
        added = f"{added_eur.min():,.0f} to {added_eur.max():,.0f} EUR" if family.secure else ""
        size = f"{family.areas} × {family.horizon}"
        rows.append((family.name, seeds, size, added, page.scientific(errors.max())))
    header = "Subject", "Cases", "Areas × stages", "N−1 adds", f"Largest difference from {PEER}"
    return page.table(header, rows)


def timed_roll(peer: Translation) -> tuple[float, float]:
    """The seconds in all, and those inside HiGHS."""
    solves_s, solve = [], highspy.Highs.run

    def timed_solve(highs: highspy.Highs) -> highspy.HighsStatus:
        began = time.perf_counter()
        status = solve(highs)
        solves_s.append(time.perf_counter() - began)
        return status

    with mock.patch.object(highspy.Highs, "run", timed_solve):
        began = time.perf_counter()
        peer.roll()
        return time.perf_counter() - began, sum(solves_s)


def rolling(folder: Path, seed: int) -> str:
    case = Case(draft_case(DAY, seed).write(folder))
    kpis, wall_s = railwatt("run", folder, "--forecast=perfect")
    solving_s = case.table("run/steps.csv")["solve_seconds"].sum()
    peer = Translation(case)
    peer_s = timed_roll(peer)
    rows = [
        (name, f"{cost_eur:,.0f} EUR", *map(page.duration, seconds))
        for name, cost_eur, seconds in (
            ("railwatt", kpis["total_cost_eur"], (wall_s, solving_s)),
            (f"{PEER} with HiGHS", peer.dispatch_cost_eur(), peer_s),
        )
    ]
    rows.append(("Ratio", "", *map(page.rounded, np.divide(peer_s, (wall_s, solving_s)))))
    return page.table(("Program", "Cost of the day", "Time in all", "Time in the solver"), rows)


def main() -> None:
    parser = argparse.ArgumentParser("./dev bench pypsa", description=__doc__)
    parser.add_argument("--only", choices=("optima", "rolling"), help="one of the two tables")
    parser.add_argument("--seeds", type=int, default=5, help="the cases of each subject")
    options = parser.parse_args()
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", FutureWarning)
    for part in [options.only] if options.only else ["optima", "rolling"]:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            table = optima(folder, options.seeds) if part == "optima" else rolling(folder, seed=1)
        text = f"{table}\n`./dev bench pypsa --only {part}` on {machine.describe()}.\n"
        print(text)
        page.rewrite(PAGE, part, text)


if __name__ == "__main__":
    main()
