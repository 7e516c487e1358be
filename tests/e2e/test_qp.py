"""`qp`, `export` and `--method nested`, against values by hand, HiGHS and published optima."""

import csv
import gzip
import json
import random
import signal
import subprocess

import highspy
import pytest

from bench import qps
from bench.cases import CASES, OPTIMA_EUR, Recipe
from bench.reference.case import Case
from bench.reference.optimum import optimum_eur
from bench.reference.results import Solved
from bench.reference.terms import State

# Maximise 5 + 4x + 4y - x² - y² with x + y <= 2: 11 at (1, 1), where the row is worth 2.
SMALL = """NAME small
OBJSENSE
 MAX
ROWS
 N gain
 L budget
COLUMNS
 x gain 4 budget 1
 =y gain 4 budget 1
RHS
 RHS gain -5 budget 2
QUADOBJ
 x x -2
 =y =y -2
ENDATA
"""


def values(path):
    with path.open() as file:
        return {row["name"]: float(row["value"]) for row in csv.DictReader(file)}


def result(folder):
    return json.loads((folder / "result.json").read_text())


@pytest.fixture
def solve(railwatt, tmp_path):
    def run(content, *flags, expect=0):
        path = tmp_path / "problem.qps"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return railwatt("qp", path, "--out", tmp_path / "out", *flags, expect=expect)

    return run


@pytest.mark.parametrize(
    "content",
    [SMALL, gzip.compress(SMALL.encode()), SMALL.encode("utf-16")],
    ids=["plain", "gzip", "utf-16"],
)
def test_a_maximum_found_by_hand(solve, tmp_path, content):
    solve(content, "--trace", tmp_path / "trace.csv")
    out = tmp_path / "out"
    assert result(out)["status"] == "optimal"
    assert result(out)["objective"] == pytest.approx(11)
    assert values(out / "solution.csv") == pytest.approx({"x": 1, "'=y": 1})
    assert values(out / "multipliers.csv")["budget"] == pytest.approx(2)
    assert len((tmp_path / "trace.csv").read_text().splitlines()) > 1


def test_certificates_replace_an_earlier_solution(solve, tmp_path):
    out = tmp_path / "out"
    solve(SMALL)
    solve(SMALL.replace("budget 2", "budget -2"), expect=3)
    assert (result(out)["status"], result(out)["objective"]) == ("infeasible", None)
    assert values(out / "certificate.csv") == {"budget": 1, "x": -1, "'=y": -1}
    assert not (out / "solution.csv").exists()

    solve(SMALL.replace(" x x -2\n", "").replace("x gain 4 budget 1", "x gain 4"), expect=3)
    assert result(out)["status"] == "unbounded"
    assert values(out / "certificate.csv") == pytest.approx({"x": 1, "'=y": 0}, abs=1e-8)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SMALL.replace("x x -2", "x x 2"), "must be concave"),
        (SMALL.replace("QUADOBJ", "BOUNDS\n BV B x\nQUADOBJ"), ':13: variable "x" is integer'),
        (gzip.compress(SMALL.encode())[:-20], "damaged or cut short"),
    ],
    ids=["not concave", "integer", "cut gzip"],
)
def test_bad_input_writes_nothing(solve, tmp_path, content, message):
    assert message in solve(content, expect=2).stderr
    assert not (tmp_path / "out").exists()


def test_rounding_noise_in_p_is_named(solve, tmp_path):
    assert "rounding noise" in solve(SMALL.replace("=y =y -2", "=y =y 1e-17")).stderr
    assert result(tmp_path / "out")["objective"] == pytest.approx(13)


def slow_to_factorise():
    """The factor of this random problem fills in, and takes many seconds."""
    rng = random.Random(1)
    variables, rows = range(8000), range(6000)
    lines = [
        "ROWS\n N cost",
        *(f" E r{i}" for i in rows),
        "COLUMNS",
        *(f" x{j} r{i} {rng.randint(1, 9)}" for j in variables for i in rng.sample(rows, 5)),
        "RHS\n r0 1\nENDATA",
    ]
    return "\n".join(lines)


def test_the_time_limit_holds_inside_a_factorisation(solve, tmp_path):
    solve(slow_to_factorise(), "--time-limit", 0.3, expect=3)
    found = result(tmp_path / "out")
    assert (found["status"], found["iterations"], found["factorisations"]) == ("stopped", 0, 1)


def test_ctrl_c_ends_a_factorisation(program, tmp_path):
    path, out = tmp_path / "slow.qps", tmp_path / "out"
    path.write_text(slow_to_factorise() + "\nremark")
    with subprocess.Popen([program, "qp", path, "--out", out], stderr=subprocess.PIPE) as run:
        assert b"after ENDATA" in run.stderr.readline()  # the solve begins
        with pytest.raises(subprocess.TimeoutExpired):
            run.wait(0.3)
        run.send_signal(signal.SIGINT)
        assert b"nothing was written" in run.stderr.read()
    assert run.returncode == 1
    assert not out.exists()


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("cheap-column", -500),
        ("cheap-ray", None),
        ("column-only-in-quadobj", -7.9375),
        ("convex-fit", 22.400443),
        ("definite-false-unbounded", -5e8),
        ("dollar-comment", -7.9375),
        ("growth-false-infeasible", 1e10),
        ("growth-stopped", -1048576),
        ("largest-double-bound", -7.9375),
        ("pulp-maximise", 21),
        ("quadratic-after-endata", -7.9375),
        ("rounding-noise-in-p", -0.5),
        ("tiny-row", 25),
    ],
)
def test_awkward_files_at_the_default_tolerance(railwatt, shared, tmp_path, name, optimum):
    [path] = (shared / "faults" / "qp" / name).glob("in.*")
    railwatt("qp", path, "--out", tmp_path, expect=None)
    assert result(tmp_path)["status"] == ("unbounded" if optimum is None else "optimal")
    assert result(tmp_path)["objective"] == pytest.approx(optimum)


@pytest.mark.parametrize(
    "name",
    ["HS268", "DUALC8", "GOULDQP2", "PRIMALC8", "QFORPLAN", "QGROW7", "QPILOTNO", "VALUES"],
)
def test_published_optima(railwatt, shared, tmp_path, name):
    folder = shared / "data" / "maros-meszaros"
    railwatt("qp", folder / f"{name}.QPS.gz", "--tolerance", 1e-6, "--out", tmp_path)
    published = qps.published_optima(folder)[name]
    assert result(tmp_path)["objective"] == pytest.approx(published, rel=1e-5, abs=1e-5)


def test_highs_and_qp_find_the_optimum_of_an_export(railwatt, tmp_path):
    exported = tmp_path / "instant.mps"
    railwatt("export", CASES["tiny3"].write(tmp_path / "case"), "--out", exported)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(exported)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    assert highs.getObjectiveValue() == pytest.approx(OPTIMA_EUR["tiny3"], rel=1e-6)
    railwatt("qp", exported, "--tolerance", 1e-7, "--out", tmp_path / "out")
    assert result(tmp_path / "out")["objective"] == pytest.approx(OPTIMA_EUR["tiny3"], rel=1e-6)


def test_an_export_named_gz_is_gzipped(railwatt, tmp_path):
    case = CASES["tiny3"].write(tmp_path / "case")
    plain, packed = tmp_path / "instant.qps", tmp_path / "instant.qps.gz"
    for path in plain, packed:
        railwatt("export", case, "--out", path)
    assert gzip.decompress(packed.read_bytes()) == plain.read_bytes()


def test_an_export_replaces_no_input(railwatt, tmp_path):
    case = CASES["tiny3"].write(tmp_path) / "case.toml"
    before = case.read_bytes()
    assert "would replace an input" in railwatt("export", case, "--out", case, expect=2).stderr
    assert case.read_bytes() == before


@pytest.mark.parametrize(
    "recipe",
    [
        CASES["tiny3"],
        Recipe(areas=1, horizon=4, scenarios=2),
        Recipe(areas=3, horizon=4, scenarios=2, seed=2, start="2024-05-12T11:45:00+02:00"),
    ],
    ids=lambda recipe: f"{recipe.areas} areas",
)
def test_nested_reaches_the_optimum_with_its_defaults(railwatt, tmp_path, recipe):
    path = recipe.write(tmp_path / "case")
    railwatt("solve", path, "--method", "nested", "--out", tmp_path / "out")
    case = Case(path)
    solved = Solved(case, tmp_path / "out")
    assert solved.faults(optimum_eur(solved.fan, State.initial(case))) == []
