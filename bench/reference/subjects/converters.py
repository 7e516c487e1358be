"""The exchange with the public grid, at each converter's own prices."""

import numpy as np

from bench.reference.case import Fan, Item
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit
from bench.reference.subjects import ramps


def limits_mw(fan: Fan, converter: Item) -> tuple[np.ndarray, np.ndarray]:
    return fan.committed(converter, "min_mw"), fan.committed(converter, "max_mw")


def formulate(problem: Formulation) -> None:
    for converter in problem.case.all("converter"):
        low_mw, high_mw = limits_mw(problem.fan, converter)
        power = problem.control(converter, "power_mw", 1, low_mw, high_mw)
        price = problem.fan(converter, "import_price")
        # Where it cannot export, any credit below the import price leaves `sold` at zero.
        credit = np.where(low_mw < 0, problem.fan(converter, "export_price"), price - 10)
        bought = problem.variable(cost=price * problem.weight, copies=1)
        sold = problem.variable(cost=-credit * problem.weight, copies=1)
        problem.equate([(1, power), (-1, bought), (1, sold)], 0)
        problem.exchange[converter["id"]] = bought, sold
        ramps.limit(problem, converter, [(1, power)])


def check(audit: Audit) -> None:
    for converter in audit.case.all("converter"):
        power_mw = audit.control(converter, "power_mw", 1, *limits_mw(audit.fan, converter))
        audit.charge_hourly("grid", audit.fan(converter, "import_price") * power_mw.clip(min=0))
        audit.charge_hourly("grid", audit.fan(converter, "export_price") * power_mw.clip(max=0))
        ramps.measure(audit, converter, power_mw)
