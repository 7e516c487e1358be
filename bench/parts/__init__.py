"""The parts of the benchmark. Each measures, and returns its section of docs/benchmarks.md."""

from collections.abc import Callable

from bench.parts import cold, kernel, loop, scaling
from bench.suite import Suite

PARTS: dict[str, Callable[[Suite], str]] = {
    "typical": cold.typical,
    "peers": cold.peers,
    "grids": cold.large_grids,
    "loop": loop.day,
    "threads": scaling.threads,
    "growth": scaling.growth,
    "large": scaling.large,
    "few": scaling.few_scenarios,
    "kernel": kernel.against_bandwidth,
}
