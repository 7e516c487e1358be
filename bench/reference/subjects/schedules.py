"""A converter outside every balance group must keep its schedule once the gate has closed."""

from collections.abc import Iterator

import numpy as np

from bench.reference import terms
from bench.reference.case import STAGE_H, STAGE_S, Case, Fan, Item
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit


def _bound_converters(case: Case) -> list[Item]:
    if case.setting("market", "gate_closure_minutes") is None:
        return []
    grouped = [c for group in case.all("balance_group") for c in terms.members(case, group)]
    return [c for c in case.all("converter") if "schedule_mw" in c and c not in grouped]


def _energy_due(
    fan: Fan, converter: Item, state: terms.State
) -> Iterator[tuple[np.ndarray, float]]:
    """The stages of each binding period, and the MWh that they must add up to."""
    prorates = fan.case.setting("market", "partial_period") == "prorate"
    for period in terms.periods(fan, converter, state):
        if terms.gate_closure(fan.case, period) <= fan.now and (period.share == 1 or prorates):
            yield period.stages, period.share * period.remaining_mwh


def formulate(problem: Formulation) -> None:
    for converter in _bound_converters(problem.case):
        power = problem.of(converter, "power_mw")
        due = _energy_due(problem.fan, converter, problem.state)
        if problem.form == "steady":
            _add_steady_rows(problem, power, due)
            continue
        for stages, due_mwh in due:
            slack = problem.slack("market_energy", power[0])
            problem.equate([*((STAGE_H, power[t]) for t in stages), *slack], due_mwh)


def _add_steady_rows(
    problem: Formulation, power: np.ndarray, due: Iterator[tuple[np.ndarray, float]]
) -> None:
    """Row k holds every stage that can lie in the k-th period, with weight 0 if it does not."""
    length = terms.period_s(problem.case) // STAGE_S
    lead = 60 * problem.case.setting("market", "gate_closure_minutes") // STAGE_S
    for begin in range(0, min(lead, len(power) - 1) + length, length):
        stages, due_mwh = next(due, (np.zeros(0), 0))
        window = range(max(begin - length + 1, 0), min(begin + length, len(power)))
        rows = problem.equate([(STAGE_H * (t in stages), power[t]) for t in window], due_mwh)
        problem.state_rows += [rows] if len(stages) else []


def check(audit: Audit) -> None:
    """In a record, the periods that have ended count."""
    for converter in _bound_converters(audit.case):
        periods = terms.periods(audit.fan, converter, audit.state)
        ended = ((p.stages, p.remaining_mwh) for p in periods if p.share == 1)
        due = ended if audit.is_record else _energy_due(audit.fan, converter, audit.state)
        for stages, due_mwh in due:
            exchanged_mwh = STAGE_H * audit.of(converter, "power_mw")[stages].sum(axis=0)
            audit.within("market_energy", converter, exchanged_mwh - due_mwh)
