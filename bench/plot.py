"""The plot of the cold solves."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter

from bench.page import duration

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#009E73", "#D55E00", "#E69F00", "#CC79A7", "#555555")
MARKERS = "os^vDP"

Point = tuple[float, bool]  # seconds, and whether they are exact or a lower bound


def draw(cases: dict[str, dict[str, Point]], path: Path) -> None:
    """A row for each case, with a point for each solver."""
    solvers = list(dict.fromkeys(solver for points in cases.values() for solver in points))
    figure = Figure(figsize=(8.5, 1.4 + 0.32 * len(cases)), layout="constrained")
    axes = figure.subplots()
    legend = []
    for k, solver in enumerate(solvers):
        colour, marker = COLOURS[k], MARKERS[k]
        legend.append(Line2D([], [], color=colour, marker=marker, ls="", label=solver))
        for row, points in enumerate(cases.values()):
            if solver in points:
                seconds, exact = points[solver]
                height = row + 0.11 * (k - (len(solvers) - 1) / 2)
                axes.plot(seconds, height, marker, color=colour, mfc=colour if exact else "white")
    for row in range(0, len(cases), 2):
        axes.axhspan(row - 0.5, row + 0.5, color="0.95", zorder=0)
    axes.set_yticks(range(len(cases)), list(cases))
    axes.set(xscale="log", ylim=(len(cases) - 0.5, -0.5))
    axes.set_xlabel("Set-up and solve, from cold. A hollow mark is a lower bound.")
    axes.xaxis.set_major_formatter(FuncFormatter(lambda s, _: duration(s).replace(".0 ", " ")))
    axes.grid(axis="x", color="0.85")
    axes.tick_params(axis="y", length=0)
    axes.spines[["top", "right", "left"]].set_visible(False)
    figure.legend(handles=legend, loc="outside upper center", ncols=3, frameon=False)
    figure.savefig(path, dpi=110, metadata={"Software": None})
