"""Reads a folder of results and lists what is wrong with it. No fault is an empty list."""

import csv
import json
from collections import defaultdict
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from bench.reference.audit import audit_plan, audit_record
from bench.reference.case import Case, Fan, Table, read_table
from bench.reference.costs import expected_cost_eur, kpis, total_cost_eur
from bench.reference.inspection import TOLERANCE, Audit
from bench.reference.terms import SOFT_RULES, State, Trades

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
        self.trades = _read_trades(folder)[case.start]
        self.audit = audit_plan(self.fan, State.initial(case), self.plan)

    def report_faults(self) -> list[str]:
        recomputed = {"objective_eur": expected_cost_eur(self.audit)}
        faults = _column_faults(self.plan, self.audit) + _misreported(self.result, recomputed)
        for key in self.trades.keys() | self.audit.trades.keys():
            written_mwh, planned_mwh = self.trades.get(key, 0), self.audit.trades.get(key, 0)
            if abs(written_mwh - planned_mwh) > TOLERANCE:
                faults.append(f"trades.csv has {written_mwh} MWh for {key}, the plan {planned_mwh}")
        return faults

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
        self.trades = _read_trades(folder)
        made = {key: mwh for trades in self.trades.values() for key, mwh in trades.items()}
        self.audit = audit_record(self.fan, self.record, made)
        self.optimal = bool(np.all(self.steps["status"] == "optimal"))

    def faults(self) -> list[str]:
        """Soft rules are excused where not every step claims to be optimal. What flows after a
        delayed measurement was not planned, and may also overload a line."""
        excused = () if self.optimal else SOFT_RULES
        if self.fan.case.is_delayed:
            excused = (*SOFT_RULES, "line_limit")
        faults = _column_faults(self.record, self.audit) + self.audit.faults(excused)
        if "costs" in self.kpis:
            parts = total_cost_eur(self.audit)
            faults += _misreported(self.kpis["costs"], parts)
            faults += _misreported(self.kpis, {"total_cost_eur": sum(parts.values())})
        return faults + _misreported(self.kpis, kpis(self.audit))

    def states(self) -> list[State]:
        """The one in which each step began."""
        case = self.fan.case
        states = [State.initial(case)]
        for step, now in enumerate(case.instants[:-1]):
            applied = {name: float(values[step, 0]) for name, values in self.record.items()}
            states.append(states[-1].after(case, now, applied, self.trades[now]))
        return states


def _by_stage_and_scenario(table: Table, fan: Fan) -> Table:
    scenarios = table.get("scenario", fan.names * len(table["time"]))
    row_of = {key: row for row, key in enumerate(zip(table["time"], scenarios, strict=True))}
    rows = np.array([[row_of[time, name] for name in fan.names] for time in fan.times])
    return {name: column[rows] for name, column in table.items() if "." in name}


def _read_trades(folder: Path) -> dict[int, Trades]:
    """By the instant at which they were made."""
    trades: dict[int, Trades] = defaultdict(dict)
    path = folder / "trades.csv"
    for row in csv.DictReader(path.read_text().splitlines() if path.exists() else []):
        time, period = (int(datetime.fromisoformat(row[k]).timestamp()) for k in ("time", "period"))
        trades[time][row["group"], period] = float(row["mwh"])
    return trades


def _column_faults(table: Table, audit: Audit) -> list[str]:
    """Of the columns that no constraint checks."""
    faults = [f"{name} is not finite" for name, v in table.items() if not np.isfinite(v).all()]
    for name, values in audit.derived.items():
        if name not in table:
            faults.append(f"{name} is missing")
        elif (error := np.abs(table[name] - values).max()) > TOLERANCE:
            faults.append(f"{name} is {error:.4g} from what the other columns give")
    return faults


def _misreported(reported: dict[str, Any], recomputed: dict[str, float]) -> list[str]:
    return [
        f"{name} is reported as {reported.get(name)}, but recomputed as {value:.6f}"
        for name, value in recomputed.items()
        if reported.get(name) is None or not np.isclose(reported[name], value, GAP / 10, TOLERANCE)
    ]
