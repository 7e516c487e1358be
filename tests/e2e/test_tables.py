"""[tables]: items in the rows of CSV files and workbooks."""

import csv
import json
import subprocess

import openpyxl
import pytest

from bench.mpi import MPIRUN

# Thun's converter is the cheaper, but the line carries only 12.5 of Bern's 2 x 10 MW.
CASE = """format = 1
time = { start = 2024-05-13T14:00:00+02:00, horizon = 1 }
[tables]
area = "areas.csv"
line = "lines.csv"
converter = "converters.csv"
[[converter]]
id = "kerzers"
area = "bern"
max_mw = 70
import_price = 80
"""
FILES = {
    "case.toml": CASE,
    "load.csv": "time,Bern\n2024-05-13 14:00,10\n",
    "areas.csv": "id,motoring_mw,motoring_mw.file,motoring_mw.column,motoring_mw.scale\n"
    "bern,,load.csv,Bern,2\n007,3\n",
    "lines.csv": "id,from,to,susceptance_mw_per_rad,limit_mw\naare,007,bern,500,12.5\n",
    "converters.csv": "id,area,max_mw,import_price\nwimmis,007,60,50\n",
}
BY_HAND = {"aare.flow_mw": 12.5, "wimmis.power_mw": 15.5, "kerzers.power_mw": 7.5}


def write(folder, **changes):
    for name, content in FILES.items():
        (folder / name).write_text(changes.get(name.split(".")[0], content))
    return folder


def dispatched(folder):
    with (folder / "out" / "dispatch.csv").open() as file:
        row = next(csv.DictReader(file))
    return pytest.approx({name: float(row[name]) for name in BY_HAND}, abs=0.02)


@pytest.fixture
def run(railwatt, tmp_path):
    def run(*flags, expect=0, **changes):
        done = railwatt(
            "run", ".", "--out", "out", *flags, expect=expect, cwd=write(tmp_path, **changes)
        )
        if expect:
            return done.stderr
        assert done.stderr == ""
        return dispatched(tmp_path)

    return run


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {
            "lines": "Lines\n\n;ID;From;To;Limit MW;susceptance_mw_per_rad;resistance_ohm;Note\n"
            ";;;;MW;MW/rad;Ohm\n0;aare;007;bern;12,5;1.500,0;-;built in 1960\n"
        },
        {
            "areas": "id;motoring_mw;feed_points\n007;3;[[46.75, 7.63]]\n"
            'bern;"{ file = ""load.csv"", column = ""Bern"", offset = 10 }"\n'
        },
        {"converters": "id,area,max_mw,import_price,committed\nwimmis,007,60,50,TRUE\n"},
    ],
    ids=["plain", "from a spreadsheet", "with TOML in cells", "with a switch"],
)
def test_rows_are_items_beside_those_of_the_case(run, changes):
    assert run(**changes) == BY_HAND


def test_a_workbook_has_a_sheet_for_each_kind(run, tmp_path):
    book = openpyxl.Workbook()
    for title, rows in {
        "Areas": [("id", "motoring_mw"), ("bern", 20), (7, 3)],
        "line": [
            ("id", "from", "to", "susceptance_mw_per_rad", "limit_mw"),
            ("aare", 7, "bern", 1.234, 12.5),
        ],
        "Umformer": [("id", "area", "max_mw", "import_price"), (), ("wimmis", 7, 60, 50)],
    }.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "grid.xlsx")
    flags = [f"--set=tables.{kind}=grid.xlsx" for kind in ("area", "line", "converter")]
    assert 'grid.xlsx: no sheet is named "converter" or "converters"' in run(*flags, expect=2)
    assert (
        run(*flags, '--set=tables.converter={ file = "grid.xlsx", sheet = "Umformer" }') == BY_HAND
    )


def test_the_only_sheet_with_items_needs_no_name(run, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Our converters"])
    sheet = book.create_sheet()
    for line in FILES["converters.csv"].splitlines():
        sheet.append(line.split(","))
    book.save(tmp_path / "grid.xlsx")
    assert run("--set=tables.converter=grid.xlsx") == BY_HAND


@pytest.mark.parametrize("cell", ["wimmis, kerzers", "kerzers;wimmis", "['wimmis','kerzers']"])
def test_a_cell_may_list_ids(run, tmp_path, cell):
    """The converters have 130 MW and supply 23. The third is no provider."""
    (tmp_path / "reserves.csv").write_text(f'id,up_mw,providers\nspare,1,"{cell}"\n')
    run("--set=tables.reserve=reserves.csv", converters=FILES["converters.csv"] + "dear,bern,9,99")
    with (tmp_path / "out" / "dispatch.csv").open() as file:
        assert float(next(csv.DictReader(file))["spare.up_mw"]) == pytest.approx(107, abs=0.02)


def test_set_changes_and_removes_the_items_of_a_table(run, tmp_path):
    wider = {"aare.flow_mw": 15, "wimmis.power_mw": 18, "kerzers.power_mw": 15}
    assert run("--set", "aare.limit_mw=15", "--set", "bern.motoring_mw.scale=3") == wider
    kpis = json.loads((tmp_path / "out" / "kpis.json").read_text())
    assert kpis["overrides"] == ["aare.limit_mw=15", "bern.motoring_mw.scale=3"]
    cheap = FILES["converters.csv"] + "cheap,bern,60,1\n"
    assert run("--set", "converter.cheap=", converters=cheap) == BY_HAND


LINES = "id,from,to,susceptance_mw_per_rad,limit_mw\n"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"lines": LINES + "\naare,007,bren,5,1"}, 'lines.csv:3: line "aare": to is "bren"'),
        (
            {"lines": LINES + "aare,007,bern,5,#N/A"},
            'lines.csv:2: line "aare": limit_mw is the text',
        ),
        ({"lines": LINES + "aare,007,bern,5"}, 'lines.csv:2: line "aare": limit_mw is missing'),
        ({"lines": LINES + "aare,007,bern,5,12,5"}, 'lines.csv:2: "5" in column 6 has no heading'),
        ({"lines": LINES + 'aare,007,bern,5,"1,250"'}, "decimals or thousands; set decimal"),
        ({"lines": LINES + ",007,bern,5,1"}, "lines.csv:2: line 1: id is missing"),
        ({"lines": LINES + "wimmis,007,bern,5,1"}, 'converters.csv:2: converter "wimmis"'),
        ({"lines": "id,to,To\n"}, 'lines.csv:1: two columns are headed "to"'),
        ({"lines": "name,from\naare,bern"}, 'lines.csv: no row has the heading "id"'),
        (
            {"areas": FILES["areas.csv"].replace(",,", ",4,")},
            "areas.csv:2: two cells give motoring_mw",
        ),
        ({"areas": "id;motoring_mw\nbern;{ file = “load.csv” }"}, "use straight quotes"),
        ({"case": CASE.replace("line =", "lines =")}, 'unknown key "lines"; did you mean "line"?'),
        (
            {"case": CASE.replace("line =", "time =")},
            "case.toml:5: tables: time is no kind of item",
        ),
        ({"case": CASE.replace("lines.csv", "line.csv")}, "case.toml:5: tables: line.csv: no such"),
    ],
)
def test_a_fault_names_file_row_and_cause(run, changes, words):
    assert words in run(expect=2, **changes)


def test_a_misspelt_heading_is_reported_once_for_all_rows(run):
    rows = "".join(f"l{k},007,bern,5,1\n" for k in range(300))
    assert run(expect=2, lines=LINES.replace("limit", "limt") + rows).splitlines() == [
        'error: lines.csv:1: column "limit_mw" is missing',
        'error: lines.csv:1: the heading "limt_mw" is an unknown key; did you mean "limit_mw"?',
    ]


def test_no_output_replaces_a_table(railwatt, tmp_path):
    railwatt("export", write(tmp_path), "--out", tmp_path / "lines.csv", expect=2)
    assert (tmp_path / "lines.csv").read_text() == FILES["lines.csv"]


def test_several_processes_read_the_same_tables(program, tmp_path):
    command = [*MPIRUN, "-np", "2", program, "run", write(tmp_path), "--out", tmp_path / "out"]
    subprocess.run([*command, "--zones=each"], check=True, capture_output=True, timeout=120)
    assert dispatched(tmp_path) == BY_HAND
