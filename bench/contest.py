"""Times a peer at the loosest of its tolerances that passes railwatt's accuracy check."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from bench.page import duration, scientific
from bench.peers import Peer
from bench.reference.audit import audit_plan
from bench.reference.dispatch import Dispatch
from bench.reference.inspection import TOLERANCE
from bench.reference.results import accuracy_faults
from bench.reference.subjects import losses
from bench.suite import Instance
from bench.timing import PATIENCE_S, REPEATS

TOO_LONG_TO_RETRY_S = 30.0


@dataclass(frozen=True)
class Task:
    problem: Dispatch
    optimum_eur: float

    def accepts(self, x: np.ndarray) -> bool:
        """With supplied losses, the balance must hold with the given ones, not the plan's own."""
        problem = self.problem
        audit = audit_plan(problem.fan, problem.state, problem.plan(x))
        if losses.are_supplied(problem.case):
            audit.worst.pop("balance", None)
            rows = np.concatenate([rows.ravel() for rows in problem.balances.values()])
            if np.abs(problem.qp.A @ x - problem.qp.b)[rows].max() > TOLERANCE:
                return False
        return not accuracy_faults(audit, self.optimum_eur)


@dataclass(frozen=True)
class Score:
    """Where the peer has not passed, it needs more than `seconds`."""

    seconds: float
    tolerance: float
    passed: bool
    tasks_done: int = 0

    @property
    def setting(self) -> str:
        return scientific(self.tolerance)

    def times(self, seconds: float) -> float:
        return self.seconds / seconds

    def __str__(self) -> str:
        return duration(self.seconds) if self.passed else f"> {duration(self.seconds)}"


def cold(peer: type[Peer], instance: Instance, limit_s: float) -> Score:
    """The fastest of a few solves, each with its set-up."""
    problem = Dispatch(instance.fan, instance.state, losses_mw=instance.losses_mw)
    task = Task(problem, instance.optimum_eur)

    def scores() -> Iterator[Score]:
        for tolerance in peer.tolerances:
            yield Score(limit_s, tolerance, passed=False)
            solver = peer(tolerance, limit_s)
            passed = task.accepts(solver.solve(task.problem.qp))
            yield Score(solver.seconds, tolerance, passed)
            if passed or solver.seconds > TOO_LONG_TO_RETRY_S:
                break
        seconds = [solver.seconds]
        while passed and len(seconds) < REPEATS and sum(seconds) < PATIENCE_S:
            solver = peer(tolerance, limit_s)
            solver.solve(task.problem.qp)
            seconds.append(solver.seconds)
            yield Score(min(seconds), tolerance, passed)

    return _last_in_child(scores)


def in_turn(peer: type[Peer], tasks: Sequence[Task], limit_s: float) -> Score:
    """The sum over successive instants, with updates and warm starts.

    After an answer that fails the check, the peer goes on at its next tolerance. It keeps the times
    of its earlier answers, and neither the failure nor warming up again is counted.
    """

    def scores() -> Iterator[Score]:
        done, seconds = 0, 0.0
        for tolerance in peer.tolerances:
            solver = peer(tolerance, limit_s)
            if done:
                yield Score(seconds, tolerance, False, done)
                solver.solve(tasks[done - 1].problem.qp)
            solver.seconds = seconds
            for task in tasks[done:]:
                yield Score(limit_s, tolerance, False, done)
                if not task.accepts(solver.solve(task.problem.qp)):
                    break
                done, seconds = done + 1, solver.seconds
            yield Score(solver.seconds, tolerance, done == len(tasks), done)
            if done == len(tasks):
                return

    return _last_in_child(scores)


def _last_in_child(scores: Callable[[], Iterator[Score]]) -> Score:
    """A peer's time limit ends its process, so each score is sent before the work that follows."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def work() -> None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # HiGHS prints a banner
        for score in scores():
            sender.send(score)

    child = context.Process(target=work)
    child.start()
    sender.close()
    received = []
    with receiver, suppress(EOFError):
        while True:
            received.append(receiver.recv())
    child.join()
    if child.exitcode not in (0, -signal.SIGALRM):
        raise RuntimeError(f"a peer's process ended with code {child.exitcode}")
    return received[-1]
