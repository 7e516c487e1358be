"""Checks that railwatt always has a dispatch: on seeded random cases, or over a year."""

import argparse
import shutil
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from bench import machine, program
from bench.cases.features import FEATURES
from bench.stress import year
from bench.stress.random_cases import Trial, try_seed

PRICES = program.SHARED / "data" / "smard" / "prices_2024_hour_de.csv"


def tally(counts: Counter[str]) -> str:
    return ", ".join(f"{count:,} {name}" for name, count in counts.most_common())


def try_and_keep(seed: int, keep: Path, features: list[str]) -> Trial:
    with tempfile.TemporaryDirectory() as folder:
        trial = try_seed(seed, Path(folder), features)
        if trial.faults or trial.ending == "stopped":
            shutil.copytree(folder, keep / f"seed{seed}", dirs_exist_ok=True)
    return trial


def check_cases(options: argparse.Namespace) -> bool:
    trials = []
    attempt = partial(try_and_keep, keep=options.keep, features=options.features)
    seeds = range(options.first, options.first + options.count)
    with ProcessPoolExecutor() as pool:
        for trial in pool.map(attempt, seeds):
            trials.append(trial)
            if trial.faults or trial.ending == "stopped":
                heading = f"{options.keep}/seed{trial.seed} ({trial.story}): {trial.ending}"
                print(heading, *trial.faults, sep="\n  ", flush=True)
    endings, faulty = Counter(t.ending for t in trials), sum(bool(t.faults) for t in trials)
    slowest = max(trials, key=lambda trial: trial.solve_s)
    print(f"{len(seeds):,} cases: {tally(endings)}; {faulty} with a fault")
    print(f"The slowest solve took {slowest.solve_s:.3f} s: seed {slowest.seed} ({slowest.story})")
    return not faulty


def check_year(options: argparse.Namespace) -> bool:
    prices = options.prices or (PRICES if PRICES.exists() else None)
    print(f"Prices: {prices.name if prices else 'invented'}. Machine: {machine.describe()}.")
    with tempfile.TemporaryDirectory() as folder:
        found = year.check_year(options.steps, options.areas, prices, Path(folder))
    print(f"Steps: {tally(found.statuses)}.", *found.faults or ["No fault."], sep="\n")
    print(
        f"Memory grows by {found.growth_bytes:,.0f} B a step, which keeps {found.kept_bytes:,} B."
    )
    return not found.faults and found.growth_bytes <= found.kept_bytes


def main() -> int:
    parser = argparse.ArgumentParser("./dev stress", description=__doc__)
    checks = parser.add_subparsers(required=True)
    cases = checks.add_parser("cases", help="seeded random cases; the default")
    cases.add_argument("--first", type=int, default=0, help="the first seed")
    cases.add_argument("--count", type=int, default=1000)
    cases.add_argument("--keep", type=Path, default=Path("out/stress"), help="for faulty cases")
    cases.add_argument(
        "--features",
        nargs="*",
        choices=FEATURES,
        default=list(FEATURES),
        metavar="NAME",
        help=f"those to draw from, or none for the paper's model; by default {', '.join(FEATURES)}",
    )
    cases.set_defaults(check=check_cases)
    loop = checks.add_parser("year", help="the closed loop over 2024, and its memory")
    loop.add_argument("--prices", type=Path, help="SMARD's hourly prices of 2024, in German")
    loop.add_argument("--steps", type=int, default=year.STEPS)
    loop.add_argument("--areas", type=int, default=3)
    loop.set_defaults(check=check_year)
    options = parser.parse_args(sys.argv[1:] or ["cases"])
    return 0 if options.check(options) else 1


if __name__ == "__main__":
    sys.exit(main())
