"""Judges a plan of any status against the reference, which decides what it should have been."""

from bench.reference.audit import TOLERANCE
from bench.reference.optimum import NoOptimum, least_relaxations, optimum_eur
from bench.reference.results import Solved
from bench.reference.terms import SOFT_RULES

# Each of the rows that an expected violation sums over may be off by TOLERANCE.
ROWS_OF_SLACK = 10
RELATIVE_SLACK = 2e-3


def plan_faults(solved: Solved) -> list[str]:
    """A stopped plan promises nothing but its own figures."""
    status = solved.result["status"]
    if status == "stopped":
        return solved.report_faults()
    if status == "relaxed":
        return solved.audit.faults(SOFT_RULES) + solved.report_faults() + _relaxed_faults(solved)
    try:
        return solved.faults(optimum_eur(solved.fan, solved.audit.state))
    except NoOptimum:
        if any(least_relaxations(solved.fan, solved.audit.state).values()):
            return solved.faults(None)  # it may miss being feasible by less than the tolerance
        raise


def _relaxed_faults(solved: Solved) -> list[str]:
    audit = solved.audit
    least = least_relaxations(solved.fan, audit.state)
    faults = [
        f"{rule} gives way by {audit.expected[rule]:.4f} where {least[rule]:.4f} would do"
        for rule in SOFT_RULES
        if audit.expected[rule] > (1 + RELATIVE_SLACK) * least[rule] + ROWS_OF_SLACK * TOLERANCE
    ]
    reported = {entry["constraint"] for entry in solved.result["relaxed"]}
    faults += [f"{fault}, unreported" for fault in audit.faults(excused=reported)]
    if max(least.values()) < 1e-7 and not _starts_outside_limits(solved):
        faults.append("the status is relaxed, but the problem has a solution")
    return faults


def _starts_outside_limits(solved: Solved) -> bool:
    batteries = solved.fan.case.all("battery")
    return any(not b.get("min_mwh", 0) <= b["initial_mwh"] <= b["max_mwh"] for b in batteries)
