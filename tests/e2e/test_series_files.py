"""Series in workbooks, XML, JSON and archives, in several files, and in other units."""

import csv
import gzip
import io
import json
import math
import re
import resource
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

CASE = """format = 1
time = {{ start = 2024-05-13T00:00:00+02:00, timezone = "Europe/Berlin", steps = 4, horizon = 1 }}
[[area]]
id = "a"
motoring_mw = {load}
[[converter]]
id = "c"
area = "a"
max_mw = 100
import_price = {price}
"""
LOAD = [20.5, 1.234, 34, 41.75]
TIMES = [datetime(2024, 5, 13) + k * timedelta(minutes=15) for k in range(4)]
UNIX = [1_715_551_200 + 900 * k for k in range(4)]
ROWS = list(zip(TIMES, LOAD, strict=True))


def text(rows=ROWS, heading="load"):
    return "\n".join([f"time,{heading}", *(f"{at},{value}" for at, value in rows)]).encode()


def workbook(sheets, epoch=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    book.epoch = epoch or book.epoch
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def zipped(files):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return saved.getvalue()


def entsoe(*series):
    """Each series is a curve type, a resolution and the quantities by position."""
    body = "".join(
        f"<TimeSeries><quantity_Measure_Unit.name>MAW</quantity_Measure_Unit.name>"
        f"<curveType>{curve}</curveType><Period><timeInterval><start>2024-05-12T22:00Z</start>"
        f"<end>2024-05-12T23:00Z</end></timeInterval><resolution>{resolution}</resolution>"
        + "".join(
            f"<Point><position>{k}</position><quantity>{mw}</quantity></Point>\n"
            for k, mw in points.items()
        )
        + "</Period></TimeSeries>"
        for curve, resolution, points in series
    )
    return f'<GL_MarketDocument xmlns="urn:iec62325">{body}</GL_MarketDocument>'.encode()


def column_of(path, name):
    with path.open() as file:
        return [float(row[name]) for row in csv.DictReader(file)]


@pytest.fixture
def run(railwatt, tmp_path):
    """Dispatches the load or price in the files. Returns it, and what was written to stderr."""

    def run(files, keys='column = "load"', file='"data"', expect=0, is_price=False):
        for name, content in ({"data": files} if isinstance(files, bytes) else files).items():
            (tmp_path / name).write_bytes(content)
        series = f"{{ file = {file}{keys and ', '}{keys} }}"
        case = CASE.format(load=4, price=series) if is_price else CASE.format(load=series, price=50)
        (tmp_path / "case.toml").write_text(case)
        done = railwatt("run", ".", "--out", "out", expect=expect, cwd=tmp_path)
        if expect != 0:
            return done.stderr
        name = "a.price_eur_mwh" if is_price else "c.power_mw"
        return pytest.approx(column_of(tmp_path / "out/dispatch.csv", name), abs=0.02), done.stderr

    return run


SHEET = [("time", "load"), *ROWS]
FORMATS = {
    "workbook": workbook({"May": SHEET}),
    "workbook of 1904": workbook({"May": SHEET}, CALENDAR_MAC_1904),
    "workbook with a cover": workbook({"Cover": [["Meter 7"]], "May": [["Title"], [], *SHEET]}),
    "workbook with date and time": workbook(
        {
            "May": [
                (None, "Datum", "Zeit", "load"),
                *((None, t.date(), t.time(), v) for t, v in ROWS),
            ]
        }
    ),
    "records": json.dumps({"data": [{"time": str(t), "load": v} for t, v in ROWS]}).encode(),
    "records on lines": "\n".join(
        json.dumps({"time": t, "load": v}) for t, v in zip(UNIX, LOAD, strict=True)
    ).encode(),
    "parallel lists": json.dumps({"unix_seconds": UNIX, "load": LOAD, "unit": "MW"}).encode(),
    "rows": json.dumps([["time", "load"], *([str(t), v] for t, v in ROWS)]).encode(),
    "values by time": json.dumps({"load": dict(zip(UNIX, LOAD, strict=True))}).encode(),
    "lists with NaN": json.dumps({"time": UNIX, "load": LOAD, 'a "NaN': [math.nan] * 4}).encode(),
    "gzip": gzip.compress(text()),
    "gzip that was appended to": gzip.compress(text()[:30]) + gzip.compress(text()[30:]),
    "zip of two files": zipped(
        {
            "b/2.csv": text(ROWS[2:]),
            "1.csv": text(ROWS[:2]),
            "README.txt": "x",
            "__MACOSX/._1": "\0",
        }
    ),
    "zipped workbook": zipped({"meter.xlsx": workbook({"May": SHEET})}),
}


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_gives_the_same_load(run, name):
    assert run(FORMATS[name]) == (LOAD, "")


def test_a_sheet_goes_by_its_name_or_position(run):
    book = workbook({"Plan": [("time", "load"), *((t, 1) for t in TIMES)], "Ist": SHEET})
    assert run(book, 'column = "load", sheet = "ist"') == (LOAD, "")
    assert run(book, "column = 2, sheet = 2") == (LOAD, "")
    load, warning = run(book)
    assert load == [1] * 4 and '"Ist" has such a column too; set sheet' in warning
    assert 'sheet "Iss" is missing; did you mean "Ist"?' in run(book, 'sheet = "Iss"', expect=2)


def test_a_fault_in_a_workbook_names_sheet_and_row(run):
    rows = [["Title"], [], *SHEET[:2], (TIMES[1], "=B4*2"), *SHEET[3:]]
    error = run(workbook({"May": rows}), expect=2)
    assert 'data[May]:5: column "load" has no value for 2024-05-13 00:15' in error


def test_a_workbook_with_a_row_for_each_day_and_end_stamps(run):
    ends = [time(k // 4 % 24, k % 4 * 15) for k in range(1, 97)]
    book = workbook({"May": [("Datum", *ends), (date(2024, 5, 13), *LOAD, *[9] * 92)]})
    assert run(book, "") == (LOAD, "")


def test_entsoe_repeats_omitted_points_only_for_curve_type_a03(run):
    points = {1: 20, 3: 1.234}
    assert run(entsoe(("A03", "PT15M", points)), "") == ([20, 20, 1.234, 1.234], "")
    error = run(entsoe(("A01", "PT15M", points)), 'column = "quantity"', expect=2)
    assert "has no value for 2024-05-13 00:15" in error


def test_entsoe_with_two_resolutions_needs_where(run):
    both = entsoe(("A01", "PT60M", {1: 7}), ("A01", "PT15M", dict(enumerate(LOAD, 1))))
    assert 'where = { "resolution" = "PT60M" }' in run(both, "", expect=2)
    assert run(both, 'where = { resolution = "PT60M" }') == ([7] * 4, "")
    assert run(both, 'where = { resolution = "PT15M" }') == (LOAD, "")


def test_several_files_make_one_series(run):
    files = {"m_2.csv": text(ROWS[2:]), "m_1.csv": text(ROWS[:3]), "~$m_1.csv": b"\0"}
    assert run(files, file='["m_2.csv", "m_1.csv"]') == (LOAD, "")
    assert run(files, file='"*m_?.csv"') == (LOAD, "")
    assert "n_*.csv: no file matches this pattern" in run(files, file='"n_*.csv"', expect=2)
    files["m_3.csv"] = text([(TIMES[3], 5)])
    error = run(files, file='"m_*.csv"', expect=2)
    assert "no value for 2024-05-13 00:45" in error and "m_3.csv:2 has that time too" in error


def test_a_position_under_another_heading_is_warned_of(run):
    _, warning = run(text(ROWS[:2]) + b"\n" + text(ROWS[2:], "wind"), "column = 2")
    assert 'data:4: "wind" is read as more of "load"' in warning


@pytest.mark.parametrize(("unit", "per_mw"), [("kW", 1000), ("kWh", 250), ("MWh", 0.25)])
def test_a_load_in_another_unit_is_warned_of_or_converted(run, unit, per_mw):
    data = text([(t, v * per_mw / 100) for t, v in ROWS], f"load [{unit}]")
    assert f'is in {unit}, but is read as MW; set unit = "{unit}"' in run(data, expect=None)
    assert run(data, f'unit = "{unit}", scale = 100') == (LOAD, "")
    assert run(data, f"scale = {100 / per_mw}") == (LOAD, "")


def test_energy_turns_into_power_by_the_length_of_its_interval(run):
    hours = text([(TIMES[0], 7000), (TIMES[0] + timedelta(hours=1), 1)])
    assert run(hours, 'unit = "kWh"') == ([7] * 4, "")


def test_a_price_in_cents_gets_its_offset_in_eur(run):
    data = text([(t, 2.5) for t in TIMES], "Preis in ct/kWh")
    assert run(data, 'unit = "ct/kWh", offset = 8', is_price=True) == ([33] * 4, "")
    assert "converts to EUR/MWh" in run(data, 'unit = "kW"', expect=2, is_price=True)
    assert "no known rate to EUR" in run(data, 'unit = "Rp/kWh"', expect=2, is_price=True)


REFUSED = {
    "cut gzip": (lambda: gzip.compress(text())[:-9], "gzip data is damaged or cut short"),
    "cut workbook": (lambda: FORMATS["workbook"][:-50], "is damaged or cut short"),
    "old workbook": (lambda: b"\xd0\xcf\x11\xe0" + bytes(99), "save it as plain .xlsx"),
    "cut JSON": (lambda: b'{"data":\n[{"time": 1', "data:2: is not valid JSON"),
    "cut XML": (lambda: b"<?xml version='1.0'?>\n<a><b></a>", "data:2: is not valid XML"),
    "other XML": (lambda: b"<a><b/></a>", "only ENTSO-E's documents are read"),
    "deep JSON": (lambda: b"[" * 100_000, "deeper than the limit of 64 levels"),
    "deep XML": (lambda: b"<a>" * 100_000 + b"</a>" * 100_000, "deeper than the limit of 64"),
    "deep zip": (
        lambda: zipped({"a.zip": zipped({"b.zip": zipped({"c.gz": gzip.compress(text())})})}),
        "packed more often than the limit of 3 times",
    ),
    "large gzip": (lambda: gzip.compress(bytes(2**20)) * 300, "more than the limit of 256 MiB"),
    "long period": (
        lambda: entsoe(("A03", "PT1S", {1: 1})).replace(b"<end>2024", b"<end>2099"),
        "more than the limit of 20000000 cells",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_damaged_or_oversized_file_is_refused(run, name):
    make, words = REFUSED[name]
    assert words in run(make(), expect=2)


def test_too_many_quarter_hours_are_refused_before_they_take_memory(railwatt, tmp_path):
    """Each column spans 4.5 million quarter-hours, or 36 MB."""
    columns = range(2, 62)
    rows = ["time" + ",x" * 60, *(f"{year}-01-01" + ",1" * 60 for year in (1971, 2035))]
    (tmp_path / "data").write_text("\n".join(rows))
    plants = "".join(
        f'[[plant]]\nid = "p{k}"\narea = "a"\n'
        f'generation_max_mw = {{ file = "data", column = {k} }}\n'
        for k in columns
    )
    (tmp_path / "case.toml").write_text(CASE.format(load=1, price=1) + plants)

    def within_1_gb():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))

    done = railwatt("check", tmp_path, expect=2, preexec_fn=within_1_gb)
    assert "more than the limit of 250000000 quarter-hours" in done.stderr


@pytest.mark.parametrize("meter", [None, b"", b"time,load\n", b"time,load\n2024-05-13 00:0"])
def test_step_goes_on_before_the_meter_has_written_a_row(railwatt, tmp_path, meter):
    if meter is not None:
        (tmp_path / "meter.csv").write_bytes(meter)
    load = '{ file = "meter.csv", column = "load" }\nmotoring_forecast_mw = 7'
    (tmp_path / "case.toml").write_text(CASE.format(load=load, price=50))
    flags = ["--at", TIMES[0], "--state", "state.json", "--out", "out"]
    railwatt("step", ".", *flags, expect=3, cwd=tmp_path)
    assert column_of(tmp_path / "out/dispatch.csv", "c.power_mw") == pytest.approx([7], abs=0.02)
    railwatt("check", tmp_path, expect=2)


def test_the_shared_files_give_their_stated_values(railwatt, shared, tmp_path):
    folders = sorted((shared / "faults" / "series").iterdir())
    assert len(folders) >= 19
    for folder in folders:
        stated = (folder / "expect.txt").read_text()
        values = re.search(r"quarter-hours.*:\n(.*)", stated)[1].split()
        if "gap" in values:
            assert "has no value for" in railwatt("check", folder, expect=2).stderr
            continue
        flags = ["--set", "c.import_price.unit=ct/kWh"] if "unit" in folder.name else []
        railwatt("run", folder, "--out", tmp_path / folder.name, *flags)
        read = column_of(
            tmp_path / folder.name / "dispatch.csv", re.search(r"read (\S+)", stated)[1]
        )
        assert read == pytest.approx([float(value) for value in values], abs=0.01), folder.name
