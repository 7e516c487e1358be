"""Measures coverage_80 on Belgium's load in 2022, and rewrites the table of docs/scenarios.md."""

import argparse
import gzip
import json
import sys
import tempfile
from pathlib import Path

from bench import page, program

LOAD = program.SHARED / "data" / "elia" / "load_2022.csv.gz"
DAYS = 181
HALF_YEARS = {
    "February to July": "2022-02-01T00:00:00+01:00",
    "July to December": "2022-07-03T00:00:00+02:00",
}
SOURCES = {"History": "history", "The error model": "model"}
COUNTS = (8, 20)
CASE = """
format = 1
time = {{ start = {start}, steps = {steps}, horizon = 5 }}
scenarios = {{ method = "{method}", count = {count} }}
converter = [{{ id = "grid", area = "a", max_mw = 1000, import_price = 50 }}]
[[area]]
id = "a"
motoring_mw = {{ file = "load.csv", column = "Total Load", scale = 0.01 }}
motoring_forecast_mw = {{ file = "load.csv", column = "Day-ahead 6PM forecast", scale = 0.01 }}
"""


def coverage(load: Path, start: str, method: str, count: int) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        case = Path(scratch)
        (case / "load.csv").write_bytes(gzip.decompress(load.read_bytes()))
        text = CASE.format(start=start, steps=DAYS * 96, method=method, count=count)
        (case / "case.toml").write_text(text)
        done = program.run("run", case, "--out", case / "out", "--threads", 1)
        if done.code != 0:
            sys.exit(done.stderr)
        return float(json.loads((case / "out" / "kpis.json").read_text())["coverage_80"])


def main() -> None:
    parser = argparse.ArgumentParser("./dev bench coverage", description=__doc__)
    parser.add_argument("load", nargs="?", type=Path, default=LOAD, help="Elia's table, gzipped")
    load = parser.parse_args().load
    if not load.is_file():
        parser.error(f"{load} is missing")
    rows = [
        (source, count, *(f"{coverage(load, t, method, count):.2f}" for t in HALF_YEARS.values()))
        for source, method in SOURCES.items()
        for count in COUNTS
    ]
    table = page.table(("Source", "Scenarios", *HALF_YEARS), rows)
    print(table)
    page.rewrite(program.ROOT / "docs" / "scenarios.md", "coverage", table)


if __name__ == "__main__":
    main()
