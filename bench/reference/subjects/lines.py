"""The linearised power flow, with outages and islands."""

from collections.abc import Iterator

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

from bench.reference.case import Case, Fan, Item
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit

ANGLE_UNIT_RAD = 1e-3  # milliradians keep the rows well scaled for every solver


def voltage_kv(case: Case) -> float:
    return case.setting("network", "voltage_kv", 110)


def susceptance_mw_per_rad(case: Case, line: Item) -> float:
    return line.get("susceptance_mw_per_rad") or voltage_kv(case) ** 2 / line["reactance_ohm"]


def conducts(fan: Fan, line: Item) -> np.ndarray:
    """A line without a rating is out of service too."""
    return fan(line, "in_service", 1) * fan(line, "limit_mw") > 0


def incidence(case: Case) -> np.ndarray:
    """[line, area]: 1 where a line starts, and -1 where it ends."""
    place = {area["id"]: k for k, area in enumerate(case.all("area"))}
    matrix = np.zeros((len(case.all("line")), len(place)))
    for row, line in zip(matrix, case.all("line"), strict=True):
        row[[place[line["from"]], place[line["to"]]]] = 1, -1
    return matrix


def topologies(fan: Fan) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Each set of lines in service, as a mask, after the stages at which it holds."""
    in_service = np.array([conducts(fan, line)[:, 0] for line in fan.case.all("line")])
    by_stage = in_service.reshape(-1, len(fan.times)).T.astype(bool)
    for mask in np.unique(by_stage, axis=0):
        yield np.flatnonzero((by_stage == mask).all(axis=1)), mask


def islands(connections: np.ndarray) -> list[np.ndarray]:
    """The areas of each, from rows of the incidence matrix."""
    links = sp.csr_matrix(connections)
    count, labels = connected_components(links.T @ links)
    return [np.flatnonzero(labels == label) for label in range(count)]


def formulate(problem: Formulation) -> None:
    case, fan = problem.case, problem.fan
    _add_angles(problem)
    for line in case.all("line"):
        limit_mw = fan(line, "limit_mw")
        flow = problem.name(line, "flow_mw", problem.variable(-limit_mw, limit_mw, copies=2))
        start, end = (problem.quantities[f"{line[side]}.angle_rad"] for side in ("from", "to"))
        slope = conducts(fan, line) * susceptance_mw_per_rad(case, line) * ANGLE_UNIT_RAD
        problem.equate([(1, flow), (-slope, start), (slope, end)], 0)
        problem.supply[line["from"]].append((-1, flow))
        problem.supply[line["to"]].append((1, flow))


def _add_angles(problem: Formulation) -> None:
    """The angle is zero in the reference area, and in the first area of every other island."""
    areas, connections = problem.case.all("area"), incidence(problem.case)
    names = [area["id"] for area in areas]
    reference = names.index(problem.case.setting("network", "reference", names[0]))
    swing = np.full((len(problem.fan.times), len(areas)), np.inf)
    for stages, in_service in topologies(problem.fan):
        for island in islands(connections[in_service]):
            swing[stages, reference if reference in island else island[0]] = 0
    for k, area in enumerate(areas):
        holders = connections[connections[:, k] != 0].any(axis=0).sum() or 1
        angle = problem.variable(-swing[:, [k]], swing[:, [k]], copies=holders * ANGLE_UNIT_RAD**2)
        problem.name(area, "angle_rad", angle)


def check(audit: Audit) -> None:
    case, fan = audit.case, audit.fan
    for line in case.all("line"):
        flow_mw, limit_mw = audit.of(line, "flow_mw"), fan(line, "limit_mw")
        audit.surplus_mw[line["from"]] -= flow_mw
        audit.surplus_mw[line["to"]] += flow_mw
        start, end = (audit.table[f"{line[side]}.angle_rad"] for side in ("from", "to"))
        slope = conducts(fan, line) * susceptance_mw_per_rad(case, line)
        audit.within("flow", line, flow_mw - slope * (start - end))
        audit.within("line_limit", line, flow_mw, -limit_mw, limit_mw)
    areas, connections = case.all("area"), incidence(case)
    angles = np.abs([audit.of(area, "angle_rad") for area in areas]) / ANGLE_UNIT_RAD
    for stages, in_service in topologies(fan):
        for island in islands(connections[in_service]):
            audit.within("reference_angle", areas[island[0]], angles[island].min(axis=0)[stages])
