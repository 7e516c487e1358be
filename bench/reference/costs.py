"""The cost of a plan and the KPIs of a closed loop, from their quantities alone."""

from collections.abc import Iterable, Iterator

import numpy as np

from bench.reference.audit import Audit
from bench.reference.case import STAGE_H
from bench.reference.terms import loss_cuts


def expected_cost_eur(audit: Audit) -> float:
    """Without the regularisation."""
    rates = [*_grid_rates(audit), *_plant_rates(audit), *_running_rates(audit)]
    once = [*_tracking_eur(audit), *_peak_eur(audit)]
    return _over_time(audit, rates) + float(sum(audit.fan.probability @ eur for eur in once))


def kpis(audit: Audit) -> dict[str, float]:
    fan, of, every = audit.fan, audit.of, audit.case.all
    rates: dict[str, Iterable[np.ndarray]] = {
        "grid_cost_eur": _grid_rates(audit),
        "plant_cost_eur": _plant_rates(audit),
        "dispatch_cost_eur": [*_grid_rates(audit), *_plant_rates(audit)],
        "import_mwh": (of(c, "power_mw").clip(0) for c in every("converter")),
        "export_mwh": ((-of(c, "power_mw")).clip(0) for c in every("converter")),
        "battery_throughput_mwh": (
            of(b, "charge_mw") + of(b, "discharge_mw") for b in every("battery")
        ),
        "curtailed_mwh": (fan(r, "available_mw") - of(r, "power_mw") for r in every("renewable")),
        "regen_available_mwh": (fan(a, "braking_mw") for a in every("area")),
        "regen_recovered_mwh": (of(a, "regen_mw") for a in every("area")),
        "regen_spilled_mwh": (fan(a, "braking_mw") - of(a, "regen_mw") for a in every("area")),
        "unserved_mwh": (of(a, "unserved_mw") for a in every("area")),
    }
    return {name: _over_time(audit, parts) for name, parts in rates.items()}


def _over_time(audit: Audit, rates: Iterable[np.ndarray]) -> float:
    """The expected integral of some rates per hour."""
    return STAGE_H * float(sum(np.sum(rate @ audit.fan.probability) for rate in rates))


def _grid_rates(audit: Audit) -> Iterator[np.ndarray]:
    for converter in audit.case.all("converter"):
        power_mw = audit.of(converter, "power_mw")
        yield audit.fan(converter, "import_price") * power_mw.clip(min=0)
        yield audit.fan(converter, "export_price") * power_mw.clip(max=0)


def _plant_rates(audit: Audit) -> Iterator[np.ndarray]:
    for plant in audit.case.all("plant"):
        made_mw, pumped_mw = audit.of(plant, "generation_mw"), audit.of(plant, "pumping_mw")
        yield audit.fan(plant, "generation_cost") * made_mw
        yield audit.fan(plant, "pumping_cost") * pumped_mw
        yield audit.fan(plant, "quadratic_cost") / 2 * (made_mw - pumped_mw) ** 2


def _running_rates(audit: Audit) -> Iterator[np.ndarray]:
    """Spill, curtailment, wear and losses."""
    case, fan, of = audit.case, audit.fan, audit.of
    for area in case.all("area"):
        yield area.get("spill_cost", 0) * (fan(area, "braking_mw") - of(area, "regen_mw"))
    for unit in case.all("renewable"):
        yield unit.get("curtailment_cost", 0) * (fan(unit, "available_mw") - of(unit, "power_mw"))
    for unit in case.all("battery"):
        yield unit.get("throughput_cost", 0) * (of(unit, "charge_mw") + of(unit, "discharge_mw"))
    for line in case.all("line"):
        cuts_mw = [
            slope * of(line, "flow_mw") + at_zero for slope, at_zero in loss_cuts(case, line)
        ]
        yield case.setting("network", "loss_price", 0) * np.max(cuts_mw, axis=0)


def _tracking_eur(audit: Audit) -> Iterator[np.ndarray]:
    for battery in audit.case.all("battery"):
        miss_mwh = audit.of(battery, "energy_mwh") - audit.fan.level(battery, "setpoint_mwh")
        yield battery.get("tracking_weight", 0) / 2 * (miss_mwh**2).sum(axis=0)


def _peak_eur(audit: Audit) -> Iterator[np.ndarray]:
    for converter in audit.case.all("converter"):
        excess_mw = audit.of(converter, "power_mw") - audit.fan(converter, "peak_target_mw", np.inf)
        yield audit.case.setting("costs", "peak_price", 0) * excess_mw.max(axis=0).clip(0)
