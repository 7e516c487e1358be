"""`railwatt synth` on published feeds, against the reference and the figures of their sources."""

import csv
import json
import shutil
import subprocess
import sys
import zipfile
from datetime import date, timedelta

import pytest
from by_hand import overrides, read_json

TRAIN = """
mass_t = 400
rotating_mass_factor = 1.08
davis_a_kn = 7
davis_b_kn_per_kmh = 0.03
davis_c_kn_per_kmh2 = 0.0009
acceleration_ms2 = 0.45
braking_ms2 = 0.5
max_speed_kmh = 210
efficiency = 0.86
regen_fraction = 0.7
auxiliary_kw = 250
"""
GERMANY = {"north": [[53.55, 10.0], [52.5, 13.4]], "west": [[50.9, 7.0]], "south": [[48.1, 11.6]]}
NORWAY = {"oslo": [[59.91, 10.75]], "west": [[60.39, 5.33], [58.97, 5.73]], "mid": [[63.4, 10.4]]}


def write_case(folder, feed, start, areas=GERMANY, *, steps=96, timetable="", train=""):
    case = folder / "case.toml"
    case.write_text(
        f"format = 1\n[time]\nstart = {start}\nsteps = {steps}\nhorizon = 6\n"
        f"[timetable]\ngtfs = '{feed}'\n{timetable}\n[[train]]\nid = 'train'\n{train}{TRAIN}"
        + "".join(f"[[area]]\nid = '{k}'\nfeed_points = {v}\n" for k, v in areas.items())
    )
    return case


def read_columns(path):
    header, *rows = csv.reader(path.read_text().splitlines())
    return {
        name: [cell if name == "time" else float(cell) for cell in cells]
        for name, *cells in zip(header, *rows, strict=True)
    }


@pytest.fixture
def synth(railwatt, tmp_path):
    """Gives result.json; the files are in tmp_path / "out"."""

    def run(case):
        railwatt("synth", case, "--out", tmp_path / "out")
        return json.loads((tmp_path / "out" / "result.json").read_text())

    return run


def test_the_german_day_is_the_expected_one(synth, shared, tmp_path):
    """The reference wrote the expected file. It starts each leg as booked, even before a late
    train has arrived, and so two braking columns lie outside its bounds of 0.5 % and 2 %."""
    folder = shared / "cases" / "germany"
    synth(folder / "timetable.toml")
    expected = read_columns(folder / "traction.csv")
    found = read_columns(tmp_path / "out" / "traction.csv")
    assert list(found) == list(expected)
    assert found.pop("time") == expected.pop("time")
    for name, values in expected.items():
        slack = 1.5 if name in ("mannheim.braking_mw", "stuttgart.braking_mw") else 1
        assert sum(found[name]) == pytest.approx(sum(values), rel=slack * 0.005), name
        assert found[name] == pytest.approx(values, abs=slack * 0.02 * max(values)), name


# The reference needs minutes for a whole feed, so these take some of the routes. It knows neither
# passing points nor late trains, and the first two choices have none.
@pytest.mark.parametrize(
    ("feed", "routes", "start", "areas", "keys"),
    [
        (
            "gtfsde_fv_2022.zip",
            "^EC (30|32|62)$",
            "2022-10-05T05:30:00+02:00",
            GERMANY,
            "detour_factor = 1.05\nconcentration = 0.7",
        ),
        (
            "no_nsb.zip",
            "^(21|41|52)$",
            "2018-09-12T00:00:00+02:00",
            NORWAY,
            "detour_factor = 1.05\nreach_km = 150",
        ),
        # The clocks go back on this Sunday.
        (
            "no_nsb.zip",
            "^(21|50)$",
            "2024-10-27T00:00:00+02:00",
            NORWAY,
            "replay_from = 2018-09-16",
        ),
    ],
)
def test_the_reference_accepts_other_feeds(
    synth, shared, tmp_path, feed, routes, start, areas, keys
):
    feed = shared / "data" / "gtfs" / feed
    case = write_case(tmp_path, feed, start, areas, timetable=keys, train=f"routes = '{routes}'")
    assert synth(case)["trips"] >= 5
    script, traction = shared / "reference" / "synthesis.py", tmp_path / "out" / "traction.csv"
    done = subprocess.run([sys.executable, "-B", script, case, traction], capture_output=True)
    assert done.returncode == 0, done


def one_service_day(feed, day, folder):
    """A copy of the feed that runs the trips of one day, and then nothing for three days."""
    (shutil.copytree if feed.is_dir() else shutil.unpack_archive)(feed, folder)
    folder.chmod(0o755)

    def take(name):
        path = folder / name
        text = path.read_text("utf-8-sig") if path.exists() else ""
        path.unlink(missing_ok=True)
        return csv.DictReader(text.splitlines())

    stamp, weekday = f"{day:%Y%m%d}", f"{day:%A}".lower()
    runs = {
        row["service_id"]: row["start_date"] <= stamp <= row["end_date"] and row[weekday] == "1"
        for row in take("calendar.txt")
    }
    for row in take("calendar_dates.txt"):
        if row["date"] == stamp:
            runs[row["service_id"]] = row["exception_type"] == "1"
    (folder / "calendar_dates.txt").write_text(
        f"service_id,date,exception_type\nidle,{day + timedelta(3):%Y%m%d},1\n"
        + "".join(f"{service},{stamp},1\n" for service in runs if runs[service])
    )
    return folder


@pytest.mark.parametrize(
    ("feed", "day", "trips", "great_circle_km"),
    [
        ("db-fv-2019", "2019-05-15", 698, 334_833),
        ("gtfsde_fv_2022.zip", "2022-10-05", 1_090, 425_109),
        ("no_nsb.zip", "2018-09-12", 1_001, 93_221),
    ],
)
def test_trips_and_distances_are_those_of_the_sources(
    synth, shared, tmp_path, feed, day, trips, great_circle_km
):
    """The sources count by service day, whose last trips end on the days after it."""
    feed = one_service_day(
        shared / "data" / "gtfs" / feed, date.fromisoformat(day), tmp_path / "feed"
    )
    keys = {"timetable": "detour_factor = 1", "train": "except_routes = '^Bus'"}
    result = synth(write_case(tmp_path, feed, f"{day}T00:00:00+02:00", steps=3 * 96, **keys))
    assert result["trips"] == trips
    assert result["train_km"] == pytest.approx(great_circle_km, abs=0.5)


@pytest.mark.parametrize(
    ("name", "keys", "km", "kwh", "warning"),
    [
        ("agency-not-selectable", ["route_ids=['r']"], 30, 280.2, None),
        ("hairpin-shape", [], 21.2, None, None),
        ("misplaced-stop", [], 30, 327.7, "a stop lies too far off the way"),
        ("passing-points", [], 30, 280.2, None),
        ("same-time-stops", [], 30, 273.7, "times that repeat"),
        ("same-train-twice", [], 60, 560.5, "they duplicate another trip"),
        ("summary-two-days", [], 30, 280.2, None),
        ("type-400-named", ["route_types=[400]"], 30, 280.2, None),
        ("unused-bus-stop-aborts", [], 30, 280.2, "stops.txt:6"),
    ],
)
def test_an_odd_feed_draws_what_its_sound_twin_did_in_0_1_0(
    railwatt, shared, tmp_path, name, keys, km, kwh, warning
):
    flags = overrides(*(f"unit.{key}" for key in keys))
    railwatt("synth", shared / "faults" / "timetables" / name, "--out", tmp_path, *flags)
    result = read_json(tmp_path / "result.json")
    assert result["train_km"] == pytest.approx(km, abs=0.05)
    assert kwh is None or 1e3 * result["motoring_mwh"] == pytest.approx(kwh, abs=0.1)
    assert warning is None or warning in "".join(result["warnings"])


def test_a_feed_of_buses_runs_no_train(synth, shared, tmp_path):
    feed = shared / "data" / "gtfs" / "sample-feed-1.zip"
    result = synth(write_case(tmp_path, feed, "2007-06-05T08:00:00-07:00", steps=4))
    assert result["trips"] == 0
    assert [entry["reason"] for entry in result["left_out"]] == ["their route is not rail"]
    assert "no train runs" in result["warnings"][0]


def test_synth_needs_a_timetable(railwatt, tmp_path):
    case = tmp_path / "case.toml"
    case.write_text(f"format = 1\n[time]\nstart = {START}\nhorizon = 4\n[[area]]\nid = 'a'\n")
    done = railwatt("synth", case, "--out", tmp_path / "out", expect=2)
    assert "synth needs a [timetable]" in done.stderr


START = "2025-05-14T08:00:00+02:00"
FEED = {
    "agency.txt": "agency_timezone\nEurope/Berlin\n",
    "stops.txt": "stop_id,stop_lat,stop_lon\nA,50,8\nB,51,8\n",
    "routes.txt": "route_id,route_type\nr,2\n",
    "trips.txt": "trip_id,route_id,service_id\nt,r,s\n",
    "calendar_dates.txt": "service_id,date,exception_type\ns,20250514,1\n",
    "stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "t,8:00:00,8:00:00,A,1\nt,9:00:00,9:00:00,B,2\n",
}


def write_zip(path, files, folders=("",), method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for folder in folders:
            for name, text in files.items():
                archive.writestr(folder + name, text)
    return path


@pytest.mark.parametrize("inner", ["", "feed 2025/", "export/gtfs/"])
def test_a_feed_may_lie_in_a_folder_of_its_zip(synth, tmp_path, inner):
    finder_litter = {f"__MACOSX/{inner}._{name}": "\0\5" for name in FEED}
    files = finder_litter | {inner + name: text for name, text in FEED.items()}
    feed = write_zip(tmp_path / "feed.zip", files)
    degree_km = 111.1949
    result = synth(write_case(tmp_path, feed, START, steps=4))
    assert result["train_km"] == pytest.approx(1.2 * degree_km)

    shutil.unpack_archive(feed, tmp_path / "unpacked")
    around = (tmp_path / "unpacked" / inner).parent if inner else tmp_path / "unpacked"
    assert synth(write_case(tmp_path, around, START, steps=4)) == result


def test_a_zip_may_have_backslashes(synth, tmp_path):
    feed = write_zip(tmp_path / "feed.zip", FEED, ("export\\gtfs\\",))
    assert synth(write_case(tmp_path, feed, START, steps=4))["trips"] == 1


def cut_short(path):
    path.write_bytes(write_zip(path, FEED).read_bytes()[:-40])


def change_a_digit(path):
    stored = write_zip(path, FEED, method=zipfile.ZIP_STORED).read_bytes()
    path.write_bytes(stored.replace(b"B,51,8", b"B,52,8"))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (cut_short, "a GTFS feed is a zip or a folder"),
        (change_a_digit, "feed.zip/stops.txt: cannot be unpacked"),
        (lambda path: write_zip(path, FEED, ("a/", "b/")), "holds several feeds"),
        (
            lambda path: write_zip(path, FEED | {"stops.txt": "\n" * 40_000_000}),
            "200 times its packed size",
        ),
        (
            lambda path: write_zip(path, FEED | {"stops.txt": FEED["stops.txt"].replace("B", "C")}),
            'feed.zip/stop_times.txt:3: stop_id "B" is not in stops.txt',
        ),
    ],
)
def test_a_broken_zip_is_named_and_nothing_is_written(railwatt, tmp_path, make, words):
    make(tmp_path / "feed.zip")
    case = write_case(tmp_path, "feed.zip", START, steps=4)
    assert words in railwatt("synth", case, "--out", tmp_path / "out", expect=2).stderr
    assert not (tmp_path / "out").exists()
