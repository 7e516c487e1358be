import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import sparse

import railwatt

# Work that would outlast the time limit, because rounding keeps it from this tolerance.
ENDLESS = {"tolerance": 1e-12, "max_iterations": 2_000_000_000, "time_limit": 60, "threads": 1}


def long_case(root):
    changes = {"time.steps": 2, "time.horizon": 64, "scenarios.count": 500}
    return railwatt.load(root / "data/three-areas").changed(changes)


def long_qp(_):
    """The factor of a random pattern fills in, so the signal comes within a factorisation."""
    rng = np.random.default_rng(0)
    m, n = 6000, 8000
    places = rng.integers(m, size=5 * n), np.repeat(np.arange(n), 5)
    a = sparse.coo_matrix((rng.normal(size=5 * n), places), shape=(m, n))
    solver = railwatt.QpSolver()
    solver.setup(sparse.identity(n), rng.normal(size=n), a, u=np.ones(m), **ENDLESS)
    return solver


@pytest.mark.parametrize(
    ("prepare", "call", "settings"),
    [(long_case, "run", ENDLESS), (long_case, "solve", ENDLESS), (long_qp, "solve", {})],
)
def test_ctrl_c_from_another_thread_ends_the_work(root, prepare, call, settings):
    """The timer's thread can only send the signal if the solver has released the GIL."""
    work = getattr(prepare(root), call)
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    began = time.monotonic()
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            work(**settings)
    finally:
        timer.cancel()
    assert time.monotonic() - began < ENDLESS["time_limit"], "the limit ended it, not the signal"


def test_threads_share_a_case(root):
    case = railwatt.load(root / "data/three-areas").changed({"time.steps": 6})
    with ThreadPoolExecutor(4) as pool:
        costs = set(pool.map(lambda _: case.run(threads=1).kpis["dispatch_cost_eur"], range(4)))
    assert costs == {case.run().kpis["dispatch_cost_eur"]}
