"""Forks and exits. Each script has its own Python, which a failure would hang or abort."""

import subprocess
import sys

import pytest

SWEEP = """
import multiprocessing
import railwatt

case = railwatt.load("data/three-areas").changed({"time.steps": 2, "scenarios.count": 200})

def cost(_):
    return case.run(threads=2).kpis["dispatch_cost_eur"]

before = cost(0)
with multiprocessing.get_context("fork").Pool(2) as pool:
    costs = pool.map_async(cost, range(4)).get(timeout=60)
print(len({before, *costs, cost(0)}))
"""

# The object in sys.modules keeps Python in its exit until the thread has asked for the GIL.
DAEMON = """
import sys, threading, time
import railwatt

case = railwatt.load("data/three-areas")

def work():
    while True:
        {work}

class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)

sys.modules["slow"] = Slow()
threading.Thread(target=work, daemon=True).start()
time.sleep(0.3)
"""


def python(script, root):
    command = [sys.executable, "-W", "ignore::DeprecationWarning", "-c", script]
    done = subprocess.run(command, cwd=root, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_a_pool_of_forked_processes_solves_after_its_parent(root):
    assert python(SWEEP, root) == "1\n"


@pytest.mark.parametrize(
    "work",
    [
        "case.run(threads=2, tolerance=1e-12)",
        "case.solve()",
        "case.changed({})",
        "qp = railwatt.QpSolver(); qp.setup([[1.0]], [1.0]); qp.solve()",
    ],
)
def test_python_exits_while_a_daemon_thread_works(root, work):
    assert python(DAEMON.format(work=work), root) == ""
