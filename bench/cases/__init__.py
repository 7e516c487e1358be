"""Synthetic cases. All their data is invented."""

from bench.cases.draft import Draft
from bench.cases.synthetic import Recipe

__all__ = ["CASES", "OPTIMA_EUR", "Draft", "Recipe"]

CASES = {
    "tiny3": Recipe(areas=3, horizon=8, scenarios=3),
    "mesh12": Recipe(),
    "negative12": Recipe(seed=2, price=20, start="2024-05-12T11:45:00+02:00"),
    "chain20": Recipe(areas=20, chain=True, seed=3, start="2024-03-12T16:30:00+01:00"),
    "day12": Recipe(seed=5, horizon=96, scenarios=16),
    "mesh50": Recipe(areas=50, seed=4, scenarios=32, start="2024-03-12T17:15:00+01:00"),
    "mesh200": Recipe(areas=200, seed=6, scenarios=16),
}

# From PIQP at a tolerance of 1e-8, which takes minutes on the largest.
OPTIMA_EUR = {
    "tiny3": 13603.776468,
    "mesh12": 89705.198630,
    "negative12": -7828.237635,
    "chain20": 97452.738505,
    "day12": 388109.463965,
    "mesh50": 274027.823887,
    "mesh200": 1450236.857933,
}
