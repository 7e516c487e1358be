"""Water, counted in the MWh that it generates: inflow, spill, pumping and cascades."""

import numpy as np

from bench.reference.case import Case, Item, Quantity
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit
from bench.reference.subjects.storage import Storage

STORAGE = Storage("reservoir_energy", "water_value", copies=0)

Weighted = list[tuple[float, np.ndarray]]


def _release(case: Case, reservoir: Item, of: Quantity) -> Weighted:
    parts = [(1.0, of(reservoir, "spill_mw"))]
    for plant in (p for p in case.all("plant") if p.get("reservoir") == reservoir["id"]):
        efficiency = plant.get("pumping_efficiency", 0.75)
        parts += [(1.0, of(plant, "generation_mw")), (-efficiency, of(plant, "pumping_mw"))]
    return parts


def _gains(case: Case, reservoir: Item, of: Quantity) -> Weighted:
    """What arrives from upstream, less what is released."""
    sources = [(-1, reservoir)] + [
        (upstream.get("downstream_factor", 1), upstream)
        for upstream in case.all("reservoir")
        if upstream.get("downstream") == reservoir["id"]
    ]
    return [(factor * w, x) for factor, source in sources for w, x in _release(case, source, of)]


def formulate(problem: Formulation) -> None:
    case = problem.case
    for reservoir in case.all("reservoir"):
        problem.make_common(problem.name(reservoir, "spill_mw", problem.variable())[0])
    for reservoir in case.all("reservoir"):
        inflow_mw = problem.fan(reservoir, "inflow_mw")
        STORAGE.formulate(problem, reservoir, _gains(case, reservoir, problem.of), inflow_mw)


def check(audit: Audit) -> None:
    for reservoir in audit.case.all("reservoir"):
        spill_mw = audit.of(reservoir, "spill_mw")
        audit.within("asset_limit", reservoir, spill_mw, 0, np.inf)
        audit.require_common(reservoir, spill_mw[0])
        gain_mw = audit.fan(reservoir, "inflow_mw")
        gain_mw += sum(weight * mw for weight, mw in _gains(audit.case, reservoir, audit.of))
        STORAGE.check(audit, reservoir, gain_mw, "water_balance")
