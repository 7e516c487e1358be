"""N−1: after the loss of any one circuit, no line may exceed its emergency limit.

The QP has a row for every pair of a contingency and a line. The check runs a whole load flow for
each contingency instead. A line's violation is that of its worst contingency, in MW of its whole
emergency limit.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bench.reference.case import Case, Fan
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit
from bench.reference.subjects.lines import incidence, islands, susceptance_mw_per_rad, topologies


@dataclass
class Contingency:
    stages: np.ndarray
    line: int
    kept: np.ndarray  # by line: the share of its susceptance and limits that is left
    flow_by_injection: np.ndarray  # [line, area], in the grid that is left


def mode(case: Case) -> str:
    return case.setting("security", "lines", "off") if case.all("line") else "off"


def contingencies(fan: Fan) -> Iterator[Contingency]:
    """Those that do not split the grid."""
    lines, connections = fan.case.all("line"), incidence(fan.case)
    susceptances = np.array([susceptance_mw_per_rad(fan.case, line) for line in lines])
    for stages, in_service in topologies(fan):
        for k in np.flatnonzero(in_service):
            kept = in_service.astype(float)
            kept[k] = 1 - 1 / lines[k].get("circuits", 1)
            if len(islands(connections[kept > 0])) == len(islands(connections[in_service])):
                by_angle = (kept * susceptances)[:, None] * connections
                angles = np.linalg.pinv(connections.T @ by_angle, 1e-12, hermitian=True)
                yield Contingency(stages, int(k), kept, by_angle @ angles)


def _emergency_limits_mw(fan: Fan) -> np.ndarray:
    """[line, stage, scenario]"""
    keys = ("emergency_limit_mw", "limit_mw")
    return np.array(
        [fan(line, next(key for key in keys if key in line)) for line in fan.case.all("line")]
    )


def formulate(problem: Formulation) -> None:
    """What the lost circuit carried goes from its start to its end through what is left."""
    if mode(problem.case) != "enforce":
        return
    flows = np.array([problem.of(line, "flow_mw") for line in problem.case.all("line")])
    connections, limits_mw = incidence(problem.case), _emergency_limits_mw(problem.fan)
    overloads = [problem.slack("security", flow)[:1] for flow in flows]
    for lost in contingencies(problem.fan):
        detour = (1 - lost.kept[lost.line]) * lost.flow_by_injection @ connections[lost.line]
        for k in np.flatnonzero(lost.kept):
            flow, limit_mw = flows[k, lost.stages], lost.kept[k] * limits_mw[k, lost.stages]
            after = [(lost.kept[k], flow), (detour[k].round(12), flows[lost.line, lost.stages])]
            for sign in (1, -1):
                allowed = [(-lost.kept[k], overload[lost.stages]) for _, overload in overloads[k]]
                problem.bound([(sign * w, x) for w, x in after] + allowed, -np.inf, limit_mw)


def check(audit: Audit) -> None:
    if mode(audit.case) == "off":
        return
    lines, limits_mw = audit.case.all("line"), _emergency_limits_mw(audit.fan)
    flows_mw = np.array([audit.of(line, "flow_mw") for line in lines])
    injections_mw = np.tensordot(incidence(audit.case).T, flows_mw, 1)
    loading = np.abs(flows_mw) / limits_mw.clip(1e-9)
    for lost in contingencies(audit.fan):
        after_mw = np.tensordot(lost.flow_by_injection, injections_mw[:, lost.stages], 1)
        for k in np.flatnonzero(lost.kept):
            limit_mw = lost.kept[k] * limits_mw[k, lost.stages]
            worst = np.maximum(loading[k, lost.stages], np.abs(after_mw[k]) / limit_mw)
            loading[k, lost.stages] = worst
    for line, values, limit_mw in zip(lines, loading, limits_mw, strict=True):
        audit.derive(line, "n1_loading", values)
        if mode(audit.case) == "enforce":
            audit.within("security", line, values * limit_mw, 0, limit_mw)
