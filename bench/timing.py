"""Times railwatt by its own solve_seconds, which leaves out file access, and checks its answers."""

import json
from dataclasses import dataclass
from pathlib import Path

from bench import program
from bench.reference.results import Solved, gap_faults
from bench.suite import Instance

THREADS = 2
REPEATS = 5
PATIENCE_S = 2.0  # no repeat begins once a solver has had this long on a case


class WrongAnswer(Exception):
    pass


@dataclass(frozen=True, order=True)
class Timing:
    seconds: float
    iterations: int
    peak_mb: float
    cost_eur: float

    @property
    def iteration_s(self) -> float:
        """With its share of building and factorising."""
        return self.seconds / self.iterations


def require(instance: Instance, method: str, faults: list[str]) -> None:
    if faults:
        raise WrongAnswer(f"{method} on {instance.source}: {'; '.join(faults)}")


def execute(command: str, instance: Instance, method: str, threads: int) -> tuple[Path, float]:
    """The folder of the results, and the peak memory in MB."""
    out = instance.folder / "out"
    flags = "--method", method, "--threads", threads
    done = program.run(command, instance.folder, "--out", out, *flags)
    require(instance, method, [f"exit code {done.code} {done.stderr}"] if done.code else [])
    return out, done.peak_mb


def cold(
    instance: Instance, method: str, threads: int = THREADS, against_optimum: bool = True
) -> Timing:
    """The fastest of a few solves. They all give the same plan, so the last is checked for all."""
    timings: list[Timing] = []
    while len(timings) < REPEATS and sum(timing.seconds for timing in timings) < PATIENCE_S:
        out, peak_mb = execute("solve", instance, method, threads)
        result = json.loads((out / "result.json").read_text())
        timings.append(
            Timing(result["solve_seconds"], result["iterations"], peak_mb, result["objective_eur"])
        )
    solved = Solved(instance.case, out)
    optimum_eur = instance.optimum_for(solved) if against_optimum else None
    require(instance, method, solved.faults(optimum_eur))
    return min(timings)


def cold_by_both(instance: Instance, threads: int = THREADS) -> dict[str, Timing]:
    """For sizes at which a reference optimum takes too long: the methods must be feasible, and
    agree on the cost."""
    timings = {m: cold(instance, m, threads, against_optimum=False) for m in program.METHODS}
    require(instance, "areas", gap_faults(timings["areas"].cost_eur, timings["central"].cost_eur))
    return timings
