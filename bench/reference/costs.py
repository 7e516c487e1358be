"""The cost of a plan and the KPIs of a closed loop, from their quantities alone."""

from collections.abc import Iterable

import numpy as np

from bench.reference.inspection import Audit
from bench.reference.subjects import losses

PARTS_OF_TOTAL_COST = (
    "grid",
    "plant",
    "wear",
    "losses",
    "peak",
    "imbalance",
    "trading",
    "spill",
    "curtailment",
    "unserved",
    "stored",
)


def expected_cost_eur(audit: Audit) -> float:
    """What a plan minimises, without the regularisation. Load is shed by rank, not by price."""
    return sum(eur for part, eur in audit.cost_eur.items() if part != "unserved")


def total_cost_eur(audit: Audit) -> dict[str, float]:
    """What the railway pays, by part. Supplied losses are paid for with the supply."""
    parts = {part: audit.cost_eur[part] for part in PARTS_OF_TOTAL_COST}
    return parts | {"losses": 0} if losses.are_supplied(audit.case) else parts


def kpis(audit: Audit) -> dict[str, float]:
    fan, of, every, cost_eur = audit.fan, audit.of, audit.case.all, audit.cost_eur
    powers_mw: dict[str, Iterable[np.ndarray]] = {
        "import_mwh": (of(c, "power_mw").clip(0) for c in every("converter")),
        "export_mwh": ((-of(c, "power_mw")).clip(0) for c in every("converter")),
        "battery_throughput_mwh": (
            of(b, "charge_mw") + of(b, "discharge_mw") for b in every("battery")
        ),
        "curtailed_mwh": (fan(r, "available_mw") - of(r, "power_mw") for r in every("renewable")),
        "regen_available_mwh": (fan(a, "braking_mw") for a in every("area")),
        "regen_recovered_mwh": (of(a, "regen_mw") for a in every("area")),
        "regen_spilled_mwh": (fan(a, "braking_mw") - of(a, "regen_mw") for a in every("area")),
        "unserved_mwh": (of(a, "unserved_mw").clip(0) for a in every("area")),
    }
    if losses.are_supplied(audit.case):
        powers_mw["loss_mwh"] = audit.losses_mw.values()
    return {
        "grid_cost_eur": cost_eur["grid"],
        "plant_cost_eur": cost_eur["plant"],
        "dispatch_cost_eur": cost_eur["grid"] + cost_eur["plant"],
    } | {name: sum(map(audit.integral, parts)) for name, parts in powers_mw.items()}
