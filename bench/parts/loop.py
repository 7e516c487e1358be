"""A day of closed loop. The peers solve the very problems that railwatt met."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial

from bench import contest, page, timing
from bench.cases import Recipe
from bench.peers import PEERS, Piqp
from bench.reference.case import Fan
from bench.reference.optimum import settle
from bench.reference.results import Ran, gap_faults
from bench.suite import REFERENCE_TOLERANCE, Instance, Suite

DAY = Recipe(steps=96, start="2024-03-12T00:00:00+01:00")
METHOD = "areas"
PIQP_LIMIT_S = 600.0
TRIAL_SHARE = 4  # the other peers go on only if they keep up with PIQP for a quarter of its time


def day(suite: Suite) -> str:
    """a day of closed loop against the peers"""
    instance = suite.instance(replace(DAY, seed=suite.seed))
    runs = [_run(instance) for _ in range(3)]
    ran = min(runs, key=lambda run: run.steps["solve_seconds"].sum())
    seconds, tasks = ran.steps["solve_seconds"].sum(), _tasks(instance, ran)
    for task, cost_eur in zip(tasks, ran.steps["objective_eur"], strict=True):
        timing.require(instance, METHOD, gap_faults(cost_eur, task.optimum_eur))

    piqp = contest.in_turn(Piqp, tasks, PIQP_LIMIT_S)
    scores = {Piqp.label(): piqp}
    for peer in (peer for peer in PEERS.values() if peer is not Piqp):
        limit_s = max(suite.limit_s, piqp.seconds / TRIAL_SHARE)
        score = contest.in_turn(peer, tasks, limit_s)
        if not score.passed and score.tasks_done >= len(tasks) * limit_s / piqp.seconds:
            score = contest.in_turn(peer, tasks, piqp.seconds)
        scores[peer.label()] = score

    iterations = f"{ran.steps['iterations'].mean():,.0f} iterations a step"
    rows = [(f"railwatt, {instance.size}", iterations, *_pace(seconds, len(tasks)), "")]
    for label, score in scores.items():
        ratio = page.rounded(score.times(seconds)) if score.passed else ""
        pace = _pace(score.seconds, score.tasks_done)
        rows.append((label, f"tolerance {score.setting}", *pace, ratio))
    header = "Solver", "Setting", "Steps done", "Time", "Time a step", "Over railwatt's"
    return page.table(header, rows)


def _run(instance: Instance) -> Ran:
    out, _ = timing.execute("run", instance, METHOD, timing.THREADS)
    ran = Ran(instance.case, out)
    timing.require(instance, METHOD, ran.faults())
    return ran


def _tasks(instance: Instance, ran: Ran) -> list[contest.Task]:
    fans = [Fan.issued(instance.case, now) for now in instance.case.instants]
    with ProcessPoolExecutor() as pool:
        settled = pool.map(partial(settle, tolerance=REFERENCE_TOLERANCE), fans, ran.states())
        return [contest.Task(*pair) for pair in settled]


def _pace(seconds: float, steps: int) -> tuple[int, str, str]:
    each = page.duration(seconds / steps) if steps else f"> {page.duration(seconds)}"
    return steps, page.duration(seconds), each
