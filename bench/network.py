"""What zones and N−1 cost on the topology of a case, as ratios within one run.

Each line's emergency limit is set to a multiple of its limit, which must be a number.
"""

import argparse
import json
import tempfile
import tomllib
from pathlib import Path
from typing import Any

from bench import program

EMERGENCY_FACTORS = (4.0, 2.0, 1.5, 1.0)


def fastest_solve(case: Path, flags: list[str], repeats: int) -> dict[str, Any]:
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(repeats):
            done = program.run("solve", case, "--out", folder, *flags)
            if done.code not in (0, 3):
                raise SystemExit(done.stderr)
            results.append(json.loads(Path(folder, "result.json").read_text()))
    return min(results, key=lambda result: result["solve_seconds"])


def variants(case: Path) -> dict[str, list[str]]:
    """The flags of each, with the plain solve first."""
    lines = tomllib.loads((case / "case.toml").read_text())["line"]
    flags = {
        "areas": [],
        "central": ["--method=central"],
        "losses supplied": ["--set=network.losses=supplied"],
        "N-1 reported": ["--set=security.lines=report"],
    }
    for factor in EMERGENCY_FACTORS:
        flags[f"N-1 enforced at {factor:g} x limit"] = ["--set=security.lines=enforce"] + [
            f"--set={line['id']}.emergency_limit_mw={factor * line['limit_mw']}" for line in lines
        ]
    return flags


def main() -> None:
    parser = argparse.ArgumentParser("python -m bench.network", description=__doc__)
    parser.add_argument("case", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    print("| Solve | Status | Iterations | Seconds | Ratio |\n|---|---|---|---|---|")
    plain_s = None
    for name, flags in variants(options.case).items():
        result = fastest_solve(options.case, flags, options.repeats)
        seconds = result["solve_seconds"]
        plain_s = plain_s or seconds
        cells = name, result["status"], result["iterations"], f"{seconds:.3f}"
        print("|", " | ".join(map(str, cells)), f"| {seconds / plain_s:.1f} |", flush=True)


if __name__ == "__main__":
    main()
