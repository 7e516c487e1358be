"""Solves a folder of QPS files with railwatt, PIQP and OSQP, and puts all to the same test.

A problem counts as solved if the solver calls it optimal within the time limit, and the objective
at its point is within 1e-4 of the optimum (relative, at least absolute). Optima come from the
folder's optima.csv (problem,optimum), or else from PIQP. HiGHS reads the files for all of this,
so the test does not rest on railwatt's own reader.
"""

import argparse
import contextlib
import csv
import gzip
import io
import json
import math
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import highspy
import numpy as np
import osqp
import piqp
import scipy.sparse as sp

from bench import machine, program

ACCURACY = 1e-4
SUFFIXES = {".qps", ".mps"}


@dataclass(frozen=True)
class Problem:
    """Minimise x'Px/2 + q'x + constant within lower <= Ax <= upper; A ends with the identity."""

    path: Path
    P: sp.csc_matrix
    q: np.ndarray
    constant: float
    A: sp.csc_matrix
    lower: np.ndarray
    upper: np.ndarray
    sense: int

    def objective(self, x: np.ndarray) -> float:
        """In the file's own sense."""
        return self.sense * float(x @ (self.P @ x) / 2 + self.q @ x + self.constant)

    def violation(self, x: np.ndarray) -> float:
        rows = self.A @ x
        return float(np.max(np.abs(rows - rows.clip(self.lower, self.upper)) / (1 + np.abs(rows))))


@dataclass(frozen=True)
class Answer:
    status: str
    seconds: float
    x: np.ndarray | None


def read(path: Path) -> Problem:
    data = path.read_bytes()
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("small_matrix_value", 1e-12)
    with tempfile.NamedTemporaryFile(suffix=".mps") as copy:
        copy.write(gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data)
        copy.flush()
        if highs.readModel(copy.name) == highspy.HighsStatus.kError:
            raise SystemExit(f"HiGHS cannot read {path}")
    model = highs.getModel()
    lp, hessian, a = model.lp_, model.hessian_, model.lp_.a_matrix_
    n, sense = lp.num_col_, -1 if lp.sense_ == highspy.ObjSense.kMaximize else 1
    starts = hessian.start_ if hessian.dim_ else [0] * (n + 1)
    triangle = sp.csc_matrix((hessian.value_, hessian.index_, starts), shape=(n, n), dtype=float)
    rows = sp.csc_matrix((a.value_, a.index_, a.start_), shape=(lp.num_row_, n), dtype=float)
    return Problem(
        path,
        sp.csc_matrix(sense * (triangle + sp.tril(triangle, -1).T)),
        sense * np.array(lp.col_cost_),
        sense * lp.offset_,
        sp.vstack([rows, sp.identity(n)], format="csc"),
        np.r_[lp.row_lower_, lp.col_lower_],
        np.r_[lp.row_upper_, lp.col_upper_],
        sense,
    )


def by_railwatt(problem: Problem, tolerance: float, limit_s: float) -> Answer:
    limits = "--tolerance", tolerance, "--time-limit", limit_s, "--max-iterations", 10**9
    with tempfile.TemporaryDirectory() as out:
        done = program.run("qp", problem.path, "--out", out, *limits)
        if done.code not in (0, 3):
            return Answer("refused", done.wall_s, None)
        result = json.loads(Path(out, "result.json").read_text())
        x = None
        if "solution.csv" in result["files"]:
            with Path(out, "solution.csv").open(encoding="utf-8") as file:
                x = np.array([float(row["value"]) for row in csv.DictReader(file)])
    return Answer(result["status"], result["solve_seconds"], x)


def by_osqp(problem: Problem, tolerance: float, limit_s: float) -> Answer:
    statuses = {"solved": "optimal", "primal infeasible": "infeasible"}
    statuses["dual infeasible"] = "unbounded"
    data = sp.triu(problem.P, format="csc"), problem.q, problem.A, problem.lower, problem.upper
    limits = {"eps_abs": tolerance, "eps_rel": tolerance, "time_limit": limit_s, "max_iter": 10**9}
    began = time.perf_counter()
    solver = osqp.OSQP()
    try:
        solver.setup(*data, verbose=False, polishing=True, **limits)
    except osqp.OSQPException:
        return Answer("refused", time.perf_counter() - began, None)
    with contextlib.redirect_stdout(io.StringIO()):  # its polishing prints even when told not to
        result = solver.solve(raise_error=False)
    status = statuses.get(result.info.status, "stopped")
    return Answer(status, time.perf_counter() - began, np.array(result.x))


def by_piqp(problem: Problem, tolerance: float, _limit_s: float) -> Answer:
    """PIQP has no time limit. It gets the bounds on x as such, which is its fastest form."""
    n = len(problem.q)
    a, lower, upper = problem.A[:-n], problem.lower[:-n], problem.upper[:-n]
    equal = lower == upper
    bounded = ~equal & (np.isfinite(lower) | np.isfinite(upper))
    rows = a[equal], lower[equal], a[bounded], lower[bounded], upper[bounded]
    began = time.perf_counter()
    solver = piqp.SparseSolver()
    for name in "eps_abs", "eps_rel", "eps_duality_gap_abs", "eps_duality_gap_rel":
        setattr(solver.settings, name, tolerance)
    solver.setup(problem.P, problem.q, *rows, problem.lower[-n:], problem.upper[-n:])
    statuses = {
        piqp.PIQP_SOLVED: "optimal",
        piqp.PIQP_PRIMAL_INFEASIBLE: "infeasible",
        piqp.PIQP_DUAL_INFEASIBLE: "unbounded",
    }
    status = statuses.get(solver.solve(), "stopped")
    return Answer(status, time.perf_counter() - began, np.array(solver.result.x))


PIQP = f"PIQP {version('piqp')}"
SOLVERS: dict[str, Callable[[Problem, float, float], Answer]] = {
    "railwatt": by_railwatt,
    PIQP: by_piqp,
    f"OSQP {version('osqp')}": by_osqp,
}


def reference_optimum(problem: Problem) -> float | None:
    answer = by_piqp(problem, 1e-9, math.inf)
    if answer.status != "optimal" or answer.x is None:
        return None
    return problem.objective(answer.x)


def published_optima(folder: Path) -> dict[str, float]:
    if not (folder / "optima.csv").exists():
        return {}
    with (folder / "optima.csv").open(encoding="utf-8") as file:
        return {row["problem"]: float(row["optimum"]) for row in csv.DictReader(file)}


def verdict(problem: Problem, answer: Answer, optimum: float | None, limit_s: float) -> str:
    if answer.status == "stopped" or answer.seconds > limit_s:
        return "stopped"
    if optimum is None:
        return "unchecked"
    if answer.status != "optimal" or answer.x is None:
        return "wrong"
    error = abs(problem.objective(answer.x) - optimum) / max(abs(optimum), 1)
    return "solved" if error <= ACCURACY else "wrong"


def shifted_mean(seconds: list[float], shift_s: float = 0.01) -> float:
    return math.exp(sum(math.log(s + shift_s) for s in seconds) / len(seconds)) - shift_s


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds .qps or .mps files, plain or gzipped")
    parser.add_argument("names", nargs="*", help="only these problems")
    parser.add_argument("--tolerance", type=float, default=1e-6)
    parser.add_argument("--time-limit", type=float, default=10.0, help="seconds for each solve")
    parser.add_argument("--repeats", type=int, default=3, help="the fastest solve counts")
    parser.add_argument("--no-osqp", action="store_true", help="it takes most of the time")
    options = parser.parse_args()
    paths = {
        Path(path.name.removesuffix(".gz")).stem: path
        for path in sorted(options.folder.glob("*"))
        if Path(path.name.removesuffix(".gz")).suffix.lower() in SUFFIXES
    }
    if not paths or set(options.names) - set(paths):
        parser.error(f"{options.folder} does not hold the QPS files asked for")

    problems = {name: read(paths[name]) for name in options.names or paths}
    optima, limit_s = published_optima(options.folder), options.time_limit
    solvers = {s: solve for s, solve in SOLVERS.items() if solve != by_osqp or not options.no_osqp}
    scores: dict[str, list[tuple[str, float]]] = {solver: [] for solver in solvers}
    print_row("Problem", *(cell for s in solvers for cell in (s, "Seconds", "Violation")))
    print_row(*["---"] * (1 + 3 * len(solvers)))
    for name, problem in problems.items():
        optimum = optima[name] if name in optima else reference_optimum(problem)
        cells = []
        for solver, solve in solvers.items():
            answer = solve(problem, options.tolerance, limit_s)
            for _ in range(options.repeats - 1 if answer.seconds < 1 else 0):
                again = solve(problem, options.tolerance, limit_s)
                answer = min(answer, again, key=lambda one: one.seconds)
            outcome = verdict(problem, answer, optimum, limit_s)
            scores[solver].append((outcome, answer.seconds if outcome == "solved" else limit_s))
            shown = outcome if outcome in ("solved", "stopped") else f"{answer.status} ({outcome})"
            violation = "" if answer.x is None else f"{problem.violation(answer.x):.0e}"
            cells += [shown, f"{answer.seconds:.3f}", violation]
        print_row(name, *cells)

    print(f"\nTolerance {options.tolerance:g}, {limit_s:g} s each, on {machine.describe()}")
    for solver, score in scores.items():
        outcomes = [outcome for outcome, _ in score]
        print(
            f"{solver}: {outcomes.count('solved')} of {len(score)} solved,"
            f" {outcomes.count('wrong')} wrong;"
            f" shifted geometric mean {shifted_mean([seconds for _, seconds in score]):.3f} s"
        )
    ratios = [
        ours_s / theirs_s
        for (ours, ours_s), (theirs, theirs_s) in zip(scores["railwatt"], scores[PIQP], strict=True)
        if ours == theirs == "solved"
    ]
    if ratios:
        print(
            f"On the {len(ratios)} that both solve, railwatt takes {shifted_mean(ratios, 0):.2f}"
            f" times PIQP's time (geometric mean; {min(ratios):.2f} to {max(ratios):.2f})"
        )


if __name__ == "__main__":
    main()
