"""Reads a folder of results and lists what is wrong with it. No fault is an empty list."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from bench.reference.audit import TOLERANCE, Audit, audit_plan, audit_record
from bench.reference.case import Case, Fan, Table, read_table
from bench.reference.costs import expected_cost_eur, kpis
from bench.reference.terms import SOFT_RULES, State

GAP = 1e-4


def gap_faults(cost_eur: float, optimum_eur: float) -> list[str]:
    gap = (cost_eur - optimum_eur) / max(abs(optimum_eur), 1)
    fault = f"the cost {cost_eur:.4f} is {gap:.1e} from the optimum {optimum_eur:.4f}"
    return [] if abs(gap) <= GAP else [fault]


def accuracy_faults(audit: Audit, optimum_eur: float) -> list[str]:
    """The test that railwatt and the peers must pass alike."""
    return audit.faults() + gap_faults(expected_cost_eur(audit), optimum_eur)


class Solved:
    """What `railwatt solve` wrote."""

    def __init__(self, case: Case, folder: Path) -> None:
        generated = None if case.setting("scenarios", "file") else folder / "scenarios.csv"
        self.fan = Fan.issued(case, case.start, generated)
        self.result = json.loads((folder / "result.json").read_text())
        self.plan = _by_stage_and_scenario(read_table(folder / "plan.csv"), self.fan)
        self.audit = audit_plan(self.fan, State.initial(case), self.plan)

    def report_faults(self) -> list[str]:
        recomputed = {"objective_eur": expected_cost_eur(self.audit)}
        return _not_finite(self.plan) + _misreported(self.result, recomputed)

    def faults(self, optimum_eur: float | None) -> list[str]:
        """Of a result that should be optimal. Without an optimum, only feasibility is checked."""
        audit, status = self.audit, self.result["status"]
        faults = audit.faults() if optimum_eur is None else accuracy_faults(audit, optimum_eur)
        return [f"the status is {status}"] * (status != "optimal") + faults + self.report_faults()


class Ran:
    """What `railwatt run` wrote."""

    def __init__(self, case: Case, folder: Path) -> None:
        self.fan = Fan.measured(case)
        self.kpis = json.loads((folder / "kpis.json").read_text())
        self.steps = read_table(folder / "steps.csv")
        self.record = _by_stage_and_scenario(read_table(folder / "dispatch.csv"), self.fan)
        self.audit = audit_record(self.fan, self.record)
        self.optimal = bool(np.all(self.steps["status"] == "optimal"))

    def faults(self) -> list[str]:
        """Soft rules are excused where not every step claims to be optimal."""
        broken = self.audit.faults(() if self.optimal else SOFT_RULES)
        return _not_finite(self.record) + broken + _misreported(self.kpis, kpis(self.audit))

    def states(self) -> list[State]:
        """The one in which each step began."""
        case = self.fan.case
        states = [State.initial(case)]
        for step, now in enumerate(case.instants[:-1]):
            applied = {name: float(values[step, 0]) for name, values in self.record.items()}
            states.append(states[-1].after(case, now, applied))
        return states


def _by_stage_and_scenario(table: Table, fan: Fan) -> Table:
    scenarios = table.get("scenario", fan.names * len(table["time"]))
    row_of = {key: row for row, key in enumerate(zip(table["time"], scenarios, strict=True))}
    rows = np.array([[row_of[time, name] for name in fan.names] for time in fan.times])
    return {name: column[rows] for name, column in table.items() if "." in name}


def _not_finite(table: Table) -> list[str]:
    return [f"{name} is not finite" for name, v in table.items() if not np.isfinite(v).all()]


def _misreported(reported: dict[str, Any], recomputed: dict[str, float]) -> list[str]:
    return [
        f"{name} is reported as {reported[name]}, but recomputed as {value:.6f}"
        for name, value in recomputed.items()
        if reported[name] is None or not np.isclose(reported[name], value, GAP / 10, TOLERANCE)
    ]
