"""Braking power and renewables: both may be taken up to what is on offer, and waste has a cost."""

from bench.reference.case import STAGE_H
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit

# The kind of item, what is taken, what is on offer, and the part of the cost.
SOURCES = (
    ("area", "regen_mw", "braking_mw", "spill"),
    ("renewable", "power_mw", "available_mw", "curtailment"),
)


def formulate(problem: Formulation) -> None:
    for kind, taken, offered, part in SOURCES:
        for item in problem.case.all(kind):
            offered_mw, price = problem.fan(item, offered), item.get(f"{part}_cost", 0)
            problem.control(item, taken, 1, 0, offered_mw, -price)
            problem.add_constant(STAGE_H * price * offered_mw)


def check(audit: Audit) -> None:
    for kind, taken, offered, part in SOURCES:
        for item in audit.case.all(kind):
            offered_mw = audit.fan(item, offered)
            wasted_mw = offered_mw - audit.control(item, taken, 1, 0, offered_mw)
            audit.charge_hourly(part, item.get(f"{part}_cost", 0) * wasted_mw)
