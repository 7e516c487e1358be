"""`railwatt import` of MATPOWER files, against published optima and sums by hand."""

import math

import pytest
from by_hand import read_json
from pytest import approx

# A cheap generator at bus 1, and a dear one at bus 2 with the load. The line binds at 60 MW.
CASE = {
    "bus": "1 3 0 0 0 0 1 1 0 132\n2 1 100 0 0 0 1 1 0 132",
    "gen": "1 0 0 0 0 1 100 1 200 0\n2 0 0 0 0 1 100 1 200 0",
    "gencost": "2 0 0 2 10 0\n2 0 0 2 50 0",
    "branch": "1 2 0.1 0.1 0 60 0 0 0 0 1",
}


def matpower(**changes):
    matrices = "".join(f"mpc.{name} = [\n{rows}\n];\n" for name, rows in (CASE | changes).items())
    return f"function mpc = two\nmpc.version = '2';\nmpc.baseMVA = 100;\n{matrices}"


@pytest.fixture
def import_text(railwatt, tmp_path):
    def run(text, *flags, expect=0):
        (tmp_path / "two.m").write_text(text)
        out = tmp_path / "case"
        return railwatt("import", tmp_path / "two.m", "--out", out, *flags, expect=expect)

    return run


@pytest.fixture
def hourly_cost(railwatt, tmp_path):
    """Of the case that has been imported."""

    def run():
        railwatt("solve", tmp_path / "case", "--out", tmp_path / "plan")
        return 4 * read_json(tmp_path / "plan" / "result.json")["objective_eur"]

    return run


@pytest.mark.parametrize(
    ("name", "published"),
    [("14_ieee", 2051.5), ("73_ieee_rts", 183_000), ("118_ieee", 93_101), ("500_goc", 440_550)],
)
def test_pglib_reaches_its_published_optimum(
    railwatt, shared, tmp_path, hourly_cost, name, published
):
    source = shared / "data" / "grids" / f"pglib_opf_case{name}.m"
    assert railwatt("import", source, "--admittance", "--out", tmp_path / "case").stderr == ""
    assert hourly_cost() == approx(published, rel=1.3e-4)  # the tolerance, and five digits


def cost_with(cheap_mw):
    return 10 * cheap_mw + 50 * (100 - cheap_mw)


LIMITED = "1 2 0 0.1 0 20 0 0 0 0 1\n"  # 1,000 MW/rad, so the angle is at most 0.02 rad


@pytest.mark.parametrize(
    ("changes", "cost"),
    [
        ({}, cost_with(60)),
        ({"branch": "1 2 0 0.1 0 0 0 0 0 0 1"}, cost_with(100)),
        ({"branch": "1 2 0 0.1 0 60 0 0 0 0 0"}, cost_with(0)),
        ({"branch": "1 2 0 0.1 0 60 0 0 0 0 1 -2 2"}, cost_with(1000 * math.radians(2))),
        ({"branch": LIMITED + "1 2 0.1 0.1 0 0 0 0 0.5 0 1"}, cost_with(20 + 40)),
        (
            {"branch": LIMITED + "1 2 0 0.1 0 0 0 0 0 -1 1"},
            cost_with(20 + 1000 * (0.02 + math.radians(1))),
        ),
        (
            {"branch": LIMITED + "1 2 0 0.1 0 25 0 0 0 -1 1"},
            cost_with(25 + 25 - 1000 * math.radians(1)),
        ),
        ({"bus": "1 3 -10 0 0 0 1 1 0 132\n2 1 95 0 5 0 1 1 0 132"}, 10 * 50 + 50 * 40),
        ({"gen": "1 0 0 0 0 1 100 1 Inf 0\n2 0 0 0 0 1 100 1 200 70"}, cost_with(30)),
        (
            {"gen": "1 0 0 0 0 1 100 1 200 0\n2 0 0 0 0 1 100 1 -5 -30"}
            | {"branch": "1 2 0 0.1 0 0 0 0 0 0 1"},
            10 * 130 - 50 * 30,
        ),
        ({"gencost": "2 0 0 3 0.5 10 7\n2 0 0 2 50 0"}, cost_with(40) + 0.5 * 40**2 + 7),
        ({"gencost": "1 0 0 3 10 105 30 305 90 3905\n2 0 0 2 50 0"}, cost_with(30) + 5),
        (
            {
                "gen": "1 0 0 0 0 1 100 0 200 50\n2 0 0 0 0 1 100 1 200 0",
                "gencost": "2 0 0 2 10 999\n2 0 0 2 50 0",
            },
            cost_with(0),
        ),
    ],
)
def test_each_column_counts_as_in_matpower(import_text, hourly_cost, changes, cost):
    assert import_text(matpower(**changes)).stderr == ""
    assert hourly_cost() == approx(cost, rel=3e-4)


def test_admittance_counts_the_resistance_and_not_the_tap(import_text, hourly_cost):
    import_text(matpower(branch=LIMITED + "1 2 0.1 0.1 0 0 0 0 0.5 0 1"), "--admittance")
    assert hourly_cost() == approx(cost_with(20 + 10), rel=3e-4)


def test_what_is_left_out_is_named_on_the_screen_and_in_the_case(import_text, tmp_path):
    done = import_text(
        matpower(
            dcline="1 2 1 10",
            gencost="2 0 0 4 1 0 10 0\n1 0 0 3 0 0 10 500 20 600",
            branch="1 2 0 -0.1 0 60 0 0 0 0 1 0 0\n1 2 0 0.1 0 60 0 0 0 0 1 -1 2",
        )
    )
    for words in ('"mpc.dcline"', 'square: "gen1"', 'convex: "gen2"', '"branch1"', '"branch2"'):
        assert words in done.stderr
        assert words in (tmp_path / "case" / "case.toml").read_text()
    assert "reactive power" in done.stdout


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: "\ufeff" + text.replace("\n", "\r\n"),
        lambda text: text.replace("mpc.", ""),
        lambda text: text.replace(" 0 0 ", ", 0,0 ... and so on\n "),
        lambda text: text + "%{\nmpc.baseMVA = 1;\n%}\nend % mpc.baseMVA = 2;",
        lambda text: text + "mpc.bus_name = {'a % }'; 'it''s'};",
    ],
)
def test_matlab_may_be_spelled_in_other_ways(import_text, tmp_path, respell):
    def tables(text):
        import_text(text)
        return (tmp_path / "case" / "case.toml").read_text().partition("format")[2]

    assert tables(respell(matpower())) == tables(matpower())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (matpower() + "mpc.bus(:, PD) = mpc.bus(:, PD) / 1e3;", "two.m:19: "),
        (matpower().replace("= 100", "= 100 / 3"), "savecase"),
        (matpower()[:-3], "the [ of line 16 is not closed"),
        (matpower(branch="1 7 0 0.1 0 60 0 0 0 0 1"), 'two.m:17: "branch1": there is no bus 7'),
        (matpower(branch="1 2 0 0.1"), "the row has 4 values, and needs 11"),
        (matpower(gencost="2 0 0 2 10 0"), "1 rows for 2 generators"),
        (matpower(gencost="2 0 0 9 10 0\n2 0 0 2 50 0"), "NCOST is 9"),
        (matpower(bus="1 3 NaN 0 0 0 1 1 0 132"), "NaN"),
        (matpower(bus="\n".join(f"{k} 1 0 0 0 0 1 1 0 1" for k in range(5001))), "limit"),
        ("", "mpc.bus is missing"),
    ],
    ids=range(10),
)
def test_a_bad_file_is_refused_with_its_cause(import_text, tmp_path, text, words):
    assert words in import_text(text, expect=2).stderr
    assert not (tmp_path / "case").exists()


def test_a_case_of_the_users_own_is_not_replaced(import_text, tmp_path):
    (tmp_path / "case").mkdir()
    (tmp_path / "case" / "case.toml").write_text("# mine")
    assert "name a new folder" in import_text(matpower(), expect=2).stderr
    assert (tmp_path / "case" / "case.toml").read_text() == "# mine"
