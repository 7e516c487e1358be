"""Measures how far a plan, or the record of a closed loop, is from each constraint."""

from dataclasses import replace

from bench.reference.case import Fan, Table
from bench.reference.inspection import Audit
from bench.reference.subjects import SUBJECTS
from bench.reference.terms import State, Trades


def audit_plan(fan: Fan, state: State, plan: Table) -> Audit:
    return _checked(Audit(fan, state, plan, is_record=False))


def audit_record(fan: Fan, record: Table, trades: Trades) -> Audit:
    """`trades` are all that the closed loop made."""
    state = replace(State.initial(fan.case), traded_mwh=trades)
    return _checked(Audit(fan, state, record, is_record=True))


def _checked(audit: Audit) -> Audit:
    for subject in SUBJECTS:
        subject.check(audit)
    return audit
