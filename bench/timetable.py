"""Times `railwatt synth` on a day of a GTFS feed, and on a feed ten times as large.

usage: python -m bench.timetable [FEED --date YYYY-MM-DD]

Without a feed, it invents one of the size of the German long-distance timetable.
"""

import argparse
import csv
import io
import json
import random
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from bench import machine, program

FILES = (
    "agency",
    "stops",
    "routes",
    "trips",
    "stop_times",
    "calendar",
    "calendar_dates",
    "frequencies",
    "shapes",
)
IDS = {"stop_id", "parent_station", "route_id", "trip_id", "service_id", "shape_id"}
INVENTED_DATE = date(2025, 5, 14)
AREAS = 16
REPEATS = 5


def write_table(path: Path, header: str, rows: list[tuple[object, ...]]) -> None:
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")


def clock(minute: int) -> str:
    return f"{minute // 60}:{minute % 60:02}:00"


def invent_feed(folder: Path) -> None:
    """600 stops on a lattice, and 6,000 trips of 12 stops that each run on 40 days of a year."""
    draw = random.Random(1)
    side, trips = 25, range(6000)
    stops = [(k, 48 + k // side / 4, 7 + k % side / 3.5) for k in range(side * (side - 1))]
    calls: list[tuple[object, ...]] = []
    for trip in trips:
        stop, minute = draw.randrange(len(stops) // 2), draw.randrange(300, 1300)
        for sequence in range(12):
            calls.append((trip, clock(minute), clock(minute + 2), stop, sequence))
            stop, minute = stop + draw.choice((1, side)), minute + 20
    days = [f"{INVENTED_DATE + timedelta(days=k):%Y%m%d}" for k in range(-180, 185)]
    dates = [(trip, day, 1) for trip in trips for day in draw.sample(days, 40)]
    folder.mkdir()
    write_table(folder / "agency.txt", "agency_timezone", [("Europe/Berlin",)])
    write_table(folder / "stops.txt", "stop_id,stop_lat,stop_lon", list(stops))
    write_table(folder / "routes.txt", "route_id,route_type", [(0, 2)])
    write_table(folder / "trips.txt", "trip_id,service_id,route_id", [(k, k, 0) for k in trips])
    write_table(folder / "calendar_dates.txt", "service_id,date,exception_type", list(dates))
    header = "trip_id,arrival_time,departure_time,stop_id,stop_sequence"
    write_table(folder / "stop_times.txt", header, calls)


def read_rows(feed: Path, name: str) -> Iterator[list[str]]:
    """The header and the rows of a file of the feed; nothing if it lacks the file."""
    file = (feed if feed.is_dir() else zipfile.Path(feed)) / f"{name}.txt"
    if file.exists():
        with file.open("rb") as stream:
            yield from filter(None, csv.reader(io.TextIOWrapper(stream, "utf-8-sig", newline="")))


def copy_feed(feed: Path, copies: int, target: Path) -> None:
    """Writes a zip in which each copy has its own ids, so that the copies share no work."""
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in FILES:
            header = next(read_rows(feed, name), None)
            if header is None:
                continue
            ids = [k for k, column in enumerate(header) if column in IDS]
            stream = archive.open(f"{name}.txt", "w", force_zip64=True)
            with io.TextIOWrapper(stream, "utf-8", newline="") as text:
                writer = csv.writer(text)
                writer.writerow(header)
                for copy in range(copies if ids else 1):
                    rows = read_rows(feed, name)
                    next(rows)
                    for row in rows:
                        for k in ids:
                            if k < len(row) and row[k]:
                                row[k] = f"{copy}:{row[k]}"
                        writer.writerow(row)


def write_case(path: Path, feed: Path, day: date) -> None:
    """One train for all routes, and areas of two feed points at stops drawn at random."""
    header, *stops = read_rows(feed, "stops")
    north, east = header.index("stop_lat"), header.index("stop_lon")
    places = [f"[{float(stop[north])}, {float(stop[east])}]" for stop in stops if stop[north]]
    agency_header, agency, *_ = read_rows(feed, "agency")
    zone = agency[agency_header.index("agency_timezone")]
    draw = random.Random(1)
    areas = "".join(
        f'[[area]]\nid = "a{k}"\nfeed_points = [{", ".join(draw.choices(places, k=2))}]\n'
        for k in range(AREAS)
    )
    path.write_text(
        f'format = 1\n[time]\nstart = {day}T00:00:00\ntimezone = "{zone}"\nsteps = 96\n'
        f"horizon = 16\n[timetable]\ngtfs = '{feed.name}'\ndetour_factor = 1.05\n"
        f"train_library = '{program.ROOT / 'data' / 'trains.toml'}'\n"
        f'[[train]]\nid = "any"\nlike = "ice3"\n{areas}'
    )


def measure(feed: Path, day: date) -> tuple[float, float, float]:
    """Trips, the least wall time in seconds, and peak memory in MB."""
    case, out = feed.with_suffix(".toml"), feed.with_suffix(".out")
    write_case(case, feed, day)
    runs = [program.run("synth", case, "--out", out) for _ in range(REPEATS)]
    if runs[0].code != 0:
        sys.exit(runs[0].stderr)
    trips = json.loads((out / "result.json").read_text())["trips"]
    return trips, min(run.wall_s for run in runs), max(run.peak_mb for run in runs)


def main() -> None:
    parser = argparse.ArgumentParser(description="Times the synthesis of a day of a GTFS feed.")
    parser.add_argument("feed", nargs="?", type=Path, help="a zip or folder; default: invented")
    parser.add_argument("--date", type=date.fromisoformat, help="a day on which the feed runs")
    arguments = parser.parse_args()
    if arguments.feed and not arguments.date:
        parser.error("a feed needs --date")

    with tempfile.TemporaryDirectory() as scratch:
        feed = arguments.feed or Path(scratch, "invented")
        if not arguments.feed:
            invent_feed(feed)
        results = {}
        for copies in (1, 10):
            copy = Path(scratch, f"times{copies}.zip")
            copy_feed(feed, copies, copy)
            results[copies] = measure(copy, arguments.date or INVENTED_DATE)

    print(f"{feed.name} on {machine.describe()}\n")
    print("| Copies | Trips on the day | Seconds | Ratio | Peak MB |\n|---:|---:|---:|---:|---:|")
    for copies, (trips, seconds, peak_mb) in results.items():
        ratio = seconds / results[1][1]
        print(f"| {copies} | {trips:,.0f} | {seconds:.2f} | {ratio:.1f} | {peak_mb:.0f} |")


if __name__ == "__main__":
    main()
