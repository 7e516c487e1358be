"""Measures what a solve under mpirun sends, and rewrites the tables of docs/mpi.md."""

import argparse
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench import machine, page, program
from bench.cases import CASES, OPTIMA_EUR
from bench.reference.case import Case
from bench.reference.results import Solved

MPIRUN = ("mpirun", "--allow-run-as-root", "--oversubscribe", "--quiet")
NAMES = ("mesh12", "chain20", "day12", "mesh50", "mesh200")
DELAYS_MS = (1, 10, 50)


@dataclass(frozen=True)
class Measured:
    name: str
    result: dict[str, Any]
    peaks_mb: list[float]  # by process


def measure(name: str, case: Path, processes: int) -> Measured:
    out = case / "out"
    timed = f'exec /usr/bin/time -f %M -o "{case}/peak$OMPI_COMM_WORLD_RANK" "$@"'
    solve = [str(program.path()), "solve", str(case), "--out", str(out), "--threads", "1"]
    command = [*MPIRUN, "-np", str(processes), "sh", "-c", timed, "sh", *solve]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    solved = Solved(Case(case), out)
    if faults := solved.faults(OPTIMA_EUR[name]):
        sys.exit(f"{name} on {processes} processes: {faults[0]}")
    peaks = [int((case / f"peak{k}").read_text()) * 1024 / 1e6 for k in range(processes)]
    return Measured(name, solved.result, peaks)


def traffic_table(runs: list[Measured]) -> str:
    header = "Case", "Processes", "Iterations", "Rounds", "Messages", "MB sent", "MB of the first"
    rows = [
        (
            run.name,
            *(f"{run.result[key]:,}" for key in ("processes", "iterations", "rounds", "messages")),
            page.rounded(run.result["bytes"] / 1e6) if run.result["bytes"] else 0,
            page.rounded(run.peaks_mb[0]),
            page.rounded(max(run.peaks_mb[1:])) if run.peaks_mb[1:] else "",
        )
        for run in runs
    ]
    return page.table((*header, "MB of any other"), rows)


def estimate_table(runs: list[Measured]) -> str:
    rows = []
    for alone, spread in zip(runs[::4], runs[3::4], strict=True):
        own_s = alone.result["solve_seconds"] / 4 + 8 * spread.result["bytes"] / 4 / 1e9
        times = [own_s + spread.result["rounds"] * delay / 1e3 for delay in DELAYS_MS]
        rows.append((spread.name, *map(page.duration, times)))
    return page.table(("Case", *(f"{delay} ms apart" for delay in DELAYS_MS)), rows)


def main() -> None:
    argparse.ArgumentParser("./dev bench mpi", description=__doc__).parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        cases = {name: CASES[name].write(Path(scratch) / name) for name in NAMES}
        runs = [measure(name, case, count) for name, case in cases.items() for count in range(1, 5)]
    origin = f"\n`./dev bench mpi` on {machine.describe()}.\n"
    for part, text in ("traffic", traffic_table(runs) + origin), ("estimate", estimate_table(runs)):
        print(text)
        page.rewrite(program.ROOT / "docs" / "mpi.md", part, text)


if __name__ == "__main__":
    main()
