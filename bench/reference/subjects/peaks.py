"""The charge on each converter's highest import in a billing period."""

from collections.abc import Iterator

import numpy as np

from bench.reference.case import Fan, Item
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit
from bench.reference.terms import State, billing_period


def _charges(fan: Fan, state: State) -> Iterator[tuple[Item, float, np.ndarray, np.ndarray]]:
    """For each converter and period: the price, the stages and the import that is free in them."""
    case = fan.case
    by_calendar = case.setting("costs", "billing", "horizon") != "horizon"
    labels = np.array([billing_period(case, time) for time in fan.times.tolist()])
    for converter in (c for c in case.all("converter") if by_calendar or "peak_target_mw" in c):
        price = converter.get("peak_price", case.setting("costs", "peak_price", 0))
        for label in np.unique(labels):
            stages = np.flatnonzero(labels == label)
            free_mw = fan(converter, "peak_target_mw")[stages]
            if by_calendar and label == labels[0]:
                free_mw = free_mw.clip(state.peak_so_far_mw.get(converter["id"], 0))
            yield converter, price, stages, free_mw


def formulate(problem: Formulation) -> None:
    for converter, price, stages, free_mw in _charges(problem.fan, problem.state):
        cost = price * problem.fan.probability
        excess = problem.variable(cost=cost, copies=1, shape=cost.shape)
        bought, _ = problem.exchange[converter["id"]]
        problem.bound([(1, bought[stages]), (-1, excess)], -np.inf, free_mw)


def check(audit: Audit) -> None:
    for converter, price, stages, free_mw in _charges(audit.fan, audit.state):
        excess_mw = audit.of(converter, "power_mw")[stages] - free_mw
        audit.charge("peak", price * excess_mw.max(axis=0).clip(0))
