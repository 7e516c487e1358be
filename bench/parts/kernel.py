"""The cost of one iteration beside what the caches and the memory allow. See bandwidth.cpp."""

import json
import subprocess
from typing import Any

from bench import page, program
from bench.cases import CASES, Recipe
from bench.suite import Suite

LEVELS_BYTES = (16e3, 400e3, 8e6, 800e6)
RECIPES = (CASES["mesh12"], CASES["mesh50"], CASES["mesh200"], Recipe(100, 96, 16))


def against_bandwidth(suite: Suite) -> str:
    """the kernel against the measured bandwidth of caches and memory"""
    levels = LEVELS_BYTES[:2] if suite.quick else LEVELS_BYTES
    rates = [_rate(_measure("stream", int(size))["bytes_per_s"]) for size in levels]
    machine = page.table(["Working set", *map(_size, levels)], [["Stream", *rates]])

    rows = []
    for instance in map(suite.instance, RECIPES):
        for method in program.METHODS:
            kernel = _measure(method, instance.folder)
            stream = _measure("stream", kernel["bytes"])
            rows.append(
                (
                    instance.size,
                    f"`{method}`",
                    _size(kernel["bytes"]),
                    page.duration(kernel["seconds"]),
                    _rate(kernel["bytes_per_s"]),
                    _rate(stream["bytes_per_s"]),
                    f"{kernel['bytes_per_s'] / stream['bytes_per_s']:.0%}",
                )
            )
    header = "Size", "Method", "Working set", "Iteration", "Kernel", "Stream", "Share"
    return "\n".join([machine, page.table(header, rows)])


def _measure(*arguments: object) -> dict[str, Any]:
    command = [program.path().parent / "bench" / "bandwidth", *arguments]
    return json.loads(subprocess.check_output(list(map(str, command))))


def _size(size_bytes: float) -> str:
    unit, scale = ("MB", 1e6) if size_bytes >= 1e6 else ("kB", 1e3)
    return f"{page.rounded(size_bytes / scale)} {unit}"


def _rate(bytes_per_s: float) -> str:
    return f"{page.rounded(bytes_per_s / 1e9)} GB/s"
