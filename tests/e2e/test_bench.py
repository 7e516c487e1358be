"""The benchmark runs, and its check tells right answers from wrong ones."""

import shutil
import subprocess
import sys

import pytest

from bench import contest
from bench.cases import CASES, OPTIMA_EUR
from bench.parts import PARTS
from bench.peers import PEERS, Piqp
from bench.reference.audit import audit_plan
from bench.reference.dispatch import Dispatch
from bench.reference.optimum import minimiser
from bench.suite import Instance


@pytest.fixture
def tiny(tmp_path):
    return Instance(CASES["tiny3"], tmp_path)


@pytest.mark.parametrize("form", ["plain", "steady"])
def test_the_reference_qp_has_the_known_optimum(tiny, form):
    qp = Dispatch(tiny.fan, tiny.state, form).qp
    assert qp.objective(minimiser(qp)) == pytest.approx(OPTIMA_EUR["tiny3"], rel=1e-7)


@pytest.mark.parametrize(
    ("quantity", "rule"),
    [
        ("g0.generation_mw", "balance"),
        ("a1.angle_rad", "flow"),
        ("b0.energy_mwh", "battery_dynamics"),
        ("c0.power_mw", "market_energy"),
        ("c0.power_mw", "non_anticipativity"),
    ],
)
def test_the_audit_finds_a_spoilt_plan(tiny, quantity, rule):
    problem = Dispatch(tiny.fan, tiny.state)
    plan = problem.plan(minimiser(problem.qp))
    assert audit_plan(tiny.fan, tiny.state, plan).faults() == []
    plan[quantity][0, 1] += 0.05
    assert any(fault.startswith(rule) for fault in audit_plan(tiny.fan, tiny.state, plan).faults())


@pytest.mark.parametrize("peer", PEERS)
def test_each_peer_passes_at_some_tolerance(tiny, peer):
    assert contest.cold(PEERS[peer], tiny, limit_s=60).passed


def test_a_peer_fails_past_its_limit_or_off_the_optimum(tiny):
    assert not contest.cold(Piqp, tiny, limit_s=1e-6).passed
    tiny.optimum_eur *= 1.001
    assert not contest.cold(Piqp, tiny, limit_s=60).passed


@pytest.mark.usefixtures("program")
def test_each_part_rewrites_its_own_section(root, tmp_path):
    page = tmp_path / "benchmarks.md"
    shutil.copy(root / "docs" / "benchmarks.md", page)
    assert all(f"<!-- bench {part} -->" in page.read_text() for part in PARTS)
    page.write_text("".join(f"<!-- bench {p} -->\nold\n<!-- end {p} -->\nprose\n" for p in PARTS))

    def bench(*parts):
        command = [sys.executable, "-m", "bench", "--quick", "--time-limit=0.2", "--page", page]
        subprocess.run([*command, *parts], cwd=root, check=True)
        return page.read_text().splitlines()

    first, *others = PARTS
    assert bench(first).count("old") == len(others)
    assert (tmp_path / "benchmarks.png").exists()
    lines = bench(*others)
    assert (lines.count("old"), lines.count("prose")) == (0, len(PARTS))
