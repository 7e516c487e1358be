"""Measures railwatt beside other solvers, and rewrites the tables of docs/benchmarks.md."""

import argparse
import sys
import tempfile
import time
from pathlib import Path

from bench import machine, page, program
from bench.parts import PARTS
from bench.suite import Suite
from bench.timing import WrongAnswer

PAGE = program.ROOT / "docs" / "benchmarks.md"
APART = """
These run by themselves, and each has its own --help:
  qps          a folder of general QPs against PIQP and OSQP
  coverage     how often a real load lies within the scenarios
  convergence  the plot of docs/qp.md
  timetable    the synthesis from a GTFS feed
  pypsa        the optimum and a day of closed loop against PyPSA
  study        what scenarios are worth, in total cost over four weeks
  mpi          what several processes send each other
"""


def parse_options() -> argparse.Namespace:
    parts = "".join(f"  {name:12} {part.__doc__}\n" for name, part in PARTS.items())
    parser = argparse.ArgumentParser(
        "./dev bench",
        description=__doc__,
        epilog=f"parts:\n{parts}{APART}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help="only these; each rewrites its own tables")
    add("--quick", action="store_true", help="tiny cases, to try the benchmark; only prints")
    add("--page", type=Path, metavar="FILE", help="rewrite this copy of the page, even if quick")
    add("--seed", type=int, default=int(time.strftime("%y%m%d")), help="default: today's date")
    add("--time-limit", type=float, default=10.0, metavar="S", help="a peer's least; default: 10")
    add(
        "--shared",
        type=Path,
        default=program.SHARED,
        metavar="DIR",
        help="outside data; default: ../shared",
    )
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"{min(unknown)} is not a part; choose from {', '.join(PARTS)}")
    options.page = options.page or (None if options.quick else PAGE)
    options.parts = options.parts or list(PARTS)
    try:
        for part in options.parts if options.page else ():
            page.around(options.page, part)
    except (OSError, ValueError) as fault:
        parser.error(str(fault))
    return options


def main() -> int:
    options, status = parse_options(), 0
    with tempfile.TemporaryDirectory() as scratch:
        pictures = options.page.parent if options.page else Path(scratch)
        limits = options.seed, options.time_limit, options.quick
        suite = Suite(Path(scratch), pictures, options.shared, *limits)
        for name in options.parts:
            print(f"## {name}: {PARTS[name].__doc__}\n", flush=True)
            began = time.perf_counter()
            try:
                text = f"{PARTS[name](suite)}\n`./dev bench {name}` on {machine.describe()}.\n"
            except WrongAnswer as fault:
                print(f"wrong answer, so the tables stay as they were: {fault}\n", file=sys.stderr)
                status = 1
                continue
            print(f"{text}It took {time.perf_counter() - began:.0f} s.\n", flush=True)
            if options.page:
                page.rewrite(options.page, name, text)
    return status


if __name__ == "__main__":
    sys.exit(main())
