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
    rng = np.random.default_rng(0)
    n = 40_000
    a = sparse.diags(
        [rng.normal(size=n - k) * 10 ** rng.uniform(-4, 4, n - k) for k in range(6)], range(6)
    )
    solver = railwatt.QpSolver()
    solver.setup(
        None,
        rng.normal(size=n),
        a,
        u=np.ones(n),
        lower=np.full(n, -1e6),
        upper=np.full(n, 1e6),
        **ENDLESS,
    )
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
