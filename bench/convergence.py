"""Plots how the methods converge on one case, and what restarts and re-weighting are worth.

The curves come from --trace. Each method reports residuals in its own units, so the plot shows what
they share: the distance of the objective from the optimum.
"""

import argparse
import csv
import tempfile
from pathlib import Path

import matplotlib as mpl
import numpy as np

from bench import program
from bench.cases import Recipe
from bench.reference.case import Case, Fan
from bench.reference.optimum import optimum_eur
from bench.reference.terms import State

mpl.use("Agg")
import matplotlib.pyplot as plt

RECIPE = Recipe(areas=6, horizon=8, scenarios=3)  # small enough for `nested`
TIGHT = ("--tolerance", 1e-8)
NO_RESTARTS, NO_REWEIGHTING = "--no-restarts", "--no-reweighting"
# The colours are Okabe and Ito's, which colour-blind readers can tell apart.
CURVES = {
    "areas": ("#0072B2", "-", TIGHT),
    "central": ("#009E73", "-", (*TIGHT, "--method", "central")),
    f"areas {NO_REWEIGHTING}": ("#56B4E9", "--", (*TIGHT, NO_REWEIGHTING)),
    f"areas {NO_RESTARTS}": ("#E69F00", ":", (*TIGHT, NO_RESTARTS)),
    "nested (a QP for each area in an iteration)": ("#D55E00", "-.", ("--method", "nested")),
}


def trace(case: Path, flags: tuple[object, ...], iterations: int) -> tuple[np.ndarray, np.ndarray]:
    """The iterations and objectives of one solve."""
    with tempfile.TemporaryDirectory() as out:
        file = Path(out, "trace.csv")
        limit = "--max-iterations", iterations
        done = program.run("solve", case, "--out", out, "--trace", file, *limit, *flags)
        if done.code not in (0, 3):
            raise SystemExit(done.stderr)
        with file.open() as text:
            rows = np.array([(r["iteration"], r["objective"]) for r in csv.DictReader(text)], float)
    return rows[:, 0], rows[:, 1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--iterations", type=int, default=10_000)
    parser.add_argument("--out", type=Path, default=program.ROOT / "docs" / "convergence.png")
    options = parser.parse_args()

    figure, axes = plt.subplots(figsize=(8, 4.8), layout="constrained")
    with tempfile.TemporaryDirectory() as folder:
        path = RECIPE.write(Path(folder))
        case = Case(path)
        optimum = optimum_eur(Fan.issued(case, case.start), State.initial(case), 1e-10)
        for label, (colour, line, flags) in CURVES.items():
            iterations, objectives = trace(path, flags, options.iterations)
            errors = np.abs(objectives - optimum) / abs(optimum)
            # An objective that only swings through the optimum has not reached it.
            lasting = np.maximum.accumulate(errors[::-1])[::-1]
            axes.loglog(iterations, lasting, line, color=colour, label=label)
            print(f"{label}: error {errors[-1]:.0e} after {iterations[-1]:.0f} iterations")
    axes.axhline(1e-4, color="grey", linewidth=0.8, label="default tolerance")
    axes.set(xlim=(10, options.iterations), ylim=(1e-9, 3), xlabel="Iteration")
    axes.set_ylabel("Largest relative error of the cost from here on")
    axes.set_title(f"{RECIPE.areas} areas, {RECIPE.horizon} stages, {RECIPE.scenarios} scenarios")
    axes.grid(alpha=0.25)
    figure.legend(loc="outside lower center", ncols=3, fontsize="small", frameon=False)
    figure.savefig(options.out, dpi=110)
    print(f"Written to {options.out}")


if __name__ == "__main__":
    main()
