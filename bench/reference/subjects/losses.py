"""The losses of lines and converters. They are priced, and may also have to be supplied.

Supplied losses are not convex, and the QP only holds them as given loads. A plan is right if it is
in balance with its own true losses, and optimal with those held.
"""

import numpy as np

from bench.reference.case import STAGE_H, Case, Fan, Item, Table
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit
from bench.reference.subjects.lines import conducts, voltage_kv


def are_supplied(case: Case) -> bool:
    return case.setting("network", "losses") == "supplied"


def _curvature(case: Case, line: Item) -> float:
    """The loss is this times the square of the flow."""
    return line.get("resistance_ohm", 0) / voltage_kv(case) ** 2


def _tangents(fan: Fan, line: Item) -> list[tuple[np.ndarray, np.ndarray]]:
    """Slope and intercept of each, evenly spaced over the line's range."""
    curvature, count = _curvature(fan.case, line), fan.case.setting("network", "loss_cuts", 7)
    shares = np.linspace(-1, 1, count) if count > 1 else np.zeros(1)
    points_mw = np.multiply.outer(shares, conducts(fan, line) * fan(line, "limit_mw"))
    return [(2 * curvature * p, -curvature * p * p) for p in points_mw]


def formulate(problem: Formulation) -> None:
    fan, price = problem.fan, problem.case.setting("network", "loss_price", 0)
    if not price:
        return
    for line in (line for line in problem.case.all("line") if line.get("resistance_ohm")):
        loss = problem.variable(-np.inf, cost=price * problem.weight, copies=1)
        for slope, intercept in _tangents(fan, line):
            problem.bound([(1, loss), (-slope, problem.of(line, "flow_mw"))], intercept, np.inf)
    for converter in problem.case.all("converter"):
        problem.add_constant(STAGE_H * price * fan.committed(converter, "idle_loss_mw"))
        if fraction := converter.get("loss_fraction"):
            loss = problem.variable(-np.inf, cost=price * problem.weight)
            bought, sold = problem.exchange[converter["id"]]
            problem.equate([(1, loss), (-fraction, bought), (-fraction, sold)], 0)


def check(audit: Audit) -> None:
    case, fan = audit.case, audit.fan
    price = case.setting("network", "loss_price", 0)
    for line in case.all("line"):
        flow_mw = audit.of(line, "flow_mw")
        tangents_mw = [slope * flow_mw + at_zero for slope, at_zero in _tangents(fan, line)]
        audit.charge_hourly("losses", price * np.max(tangents_mw, axis=0))
        _supply(audit, line, _curvature(case, line) * flow_mw**2, [line["from"], line["to"]])
    for converter in case.all("converter"):
        loss_mw = fan.committed(converter, "idle_loss_mw")
        loss_mw += converter.get("loss_fraction", 0) * np.abs(audit.of(converter, "power_mw"))
        audit.charge_hourly("losses", price * loss_mw)
        _supply(audit, converter, loss_mw, [converter["area"]])


def _supply(audit: Audit, item: Item, loss_mw: np.ndarray, areas: list[str]) -> None:
    if not are_supplied(audit.case):
        return
    if loss_mw.any():
        audit.derive(item, "loss_mw", loss_mw)
    for area in areas:
        audit.losses_mw[area] += loss_mw / len(areas)


def held_mw(audit: Audit) -> Table:
    """The losses that a plan does supply in each area. They are within the tolerance of its true
    ones if its balance is."""
    held = {
        area: np.where(loss_mw > 0, loss_mw + audit.surplus_mw[area], 0).clip(0)
        for area, loss_mw in audit.losses_mw.items()
    }
    for loss_mw in held.values():
        loss_mw[0] = loss_mw[0] @ audit.fan.probability
    return held
