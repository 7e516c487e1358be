"""Plants, which generate and may pump. Their water is the subject of `reservoirs`."""

import numpy as np

from bench.reference.case import STAGE_H, Fan, Item
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit
from bench.reference.subjects import ramps

MODES = (("generation", 1), ("pumping", -1))


def lowest_mw(fan: Fan, plant: Item) -> np.ndarray:
    """Of generation less pumping. A plant that must generate cannot pump."""
    least_mw = fan.committed(plant, "generation_min_mw")
    return np.where(least_mw > 0, least_mw, -fan.committed(plant, "pumping_max_mw"))


def formulate(problem: Formulation) -> None:
    fan = problem.fan
    for plant in problem.case.all("plant"):
        power: ramps.Signed = []
        for mode, sign in MODES:
            limit_mw, cost = fan.committed(plant, f"{mode}_max_mw"), fan(plant, f"{mode}_cost")
            power.append((sign, problem.control(plant, f"{mode}_mw", sign, 0, limit_mw, cost)))
        net = problem.variable(-np.inf, curvature=fan(plant, "quadratic_cost") * problem.weight)
        problem.equate([(-1, net), *power], 0)
        problem.add_constant(STAGE_H * fan.committed(plant, "fixed_cost"))
        ramps.limit(problem, plant, power)
        if "generation_min_mw" in plant:
            short = problem.slack("minimum_generation", net)
            problem.bound([(1, net), *short], lowest_mw(fan, plant), np.inf)


def check(audit: Audit) -> None:
    fan = audit.fan
    for plant in audit.case.all("plant"):
        made_mw, pumped_mw = (
            audit.control(plant, f"{mode}_mw", sign, 0, fan.committed(plant, f"{mode}_max_mw"))
            for mode, sign in MODES
        )
        least_mw = lowest_mw(fan, plant)
        audit.within("minimum_generation", plant, made_mw - pumped_mw, least_mw, np.inf)
        ramps.measure(audit, plant, made_mw - pumped_mw)
        if audit.is_record:
            audit.within("pumping_while_generating", plant, np.minimum(made_mw, pumped_mw))
        audit.charge_hourly(
            "plant",
            fan.committed(plant, "fixed_cost")
            + fan(plant, "generation_cost") * made_mw
            + fan(plant, "pumping_cost") * pumped_mw
            + fan(plant, "quadratic_cost") / 2 * (made_mw - pumped_mw) ** 2,
        )
