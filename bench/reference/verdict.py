"""Judges a plan of any status against the reference, which decides what it should have been."""

from contextlib import suppress

from bench.reference.case import Fan
from bench.reference.costs import expected_cost_eur
from bench.reference.inspection import TOLERANCE, Audit
from bench.reference.optimum import NoOptimum, least_relaxations, optimal_plan
from bench.reference.results import Ran, Solved, gap_faults
from bench.reference.subjects import losses, storage
from bench.reference.terms import SOFT_RULES

# Each of the rows that an expected violation sums over may be off by TOLERANCE.
ROWS_OF_SLACK = 10
RELATIVE_SLACK = 2e-3
# A peer's tolerance is relative to its largest terms, which can dwarf the cost. Where a plan
# disagrees with the optimum, that is sought again at this one.
FINEST_TOLERANCE = 1e-11


def plan_faults(solved: Solved) -> list[str]:
    """A stopped plan promises nothing but its own figures."""
    status, audit = solved.result["status"], solved.audit
    if status == "stopped":
        return solved.report_faults()
    if status == "relaxed":
        return audit.faults(SOFT_RULES) + solved.report_faults() + _relaxed_faults(solved)
    losses_mw = losses.held_mw(audit)
    try:
        best = optimal_plan(solved.fan, audit.state, losses_mw=losses_mw)
    except NoOptimum:
        if any(least_relaxations(solved.fan, audit.state, losses_mw).values()):
            return solved.faults(None)  # it may miss being feasible by less than the tolerance
        raise
    if not solved.faults(expected_cost_eur(best)):
        return []
    with suppress(NoOptimum):
        best = optimal_plan(solved.fan, audit.state, FINEST_TOLERANCE, losses_mw)
    return solved.faults(expected_cost_eur(best))


def last_step_faults(ran: Ran) -> list[str]:
    """Whether the closed loop has carried its state: the last step must have the optimum that
    follows from the record before it.

    That can be told where the scenarios are in a file, and the record holds all that the step knew.
    """
    case = ran.fan.case
    is_known = case.setting("scenarios", "file") and not case.is_delayed
    if not is_known or losses.are_supplied(case) or ran.steps["status"][-1] != "optimal":
        return []
    try:
        best = optimal_plan(Fan.issued(case, case.instants[-1]), ran.states()[-1])
    except NoOptimum:
        return []  # the steps before it have used up the tolerance
    cost_eur, best_eur = ran.steps["objective_eur"][-1], expected_cost_eur(best)
    if cost_eur > best_eur and _goes_both_ways(best):
        return []
    return [f"last step: {fault}" for fault in gap_faults(cost_eur, best_eur)]


def _goes_both_ways(plan: Audit) -> bool:
    """Whether the first stage fills and empties a store at once, which a closed loop forbids."""
    pairs = ("battery", "charge_mw", "discharge_mw"), ("plant", "pumping_mw", "generation_mw")
    return any(
        min(plan.of(asset, filling)[0, 0], plan.of(asset, emptying)[0, 0]) > TOLERANCE
        for kind, filling, emptying in pairs
        for asset in plan.case.all(kind)
    )


def _relaxed_faults(solved: Solved) -> list[str]:
    audit = solved.audit
    least = least_relaxations(solved.fan, audit.state, losses.held_mw(audit))
    faults = []
    for level, needed in least.items():
        given = sum(audit.expected[rule] for rule in level)
        if given > (1 + RELATIVE_SLACK) * needed + ROWS_OF_SLACK * TOLERANCE:
            faults.append(f"{level[0]} gives way by {given:.4f} where {needed:.4f} would do")
    reported = {entry["constraint"] for entry in solved.result["relaxed"]}
    faults += [f"{fault}, unreported" for fault in audit.faults(excused=reported)]
    if max(least.values()) < 1e-7 and not _starts_outside_limits(solved):
        faults.append("the status is relaxed, but the problem has a solution")
    return faults


def _starts_outside_limits(solved: Solved) -> bool:
    stores = solved.fan.case.all("battery", "reservoir")
    return any(storage.outside_mwh(solved.fan, solved.audit.state, store) for store in stores)
