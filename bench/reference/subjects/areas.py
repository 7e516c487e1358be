"""The balance of each area, and the load that is shed."""

import numpy as np

from bench.reference.case import Case, Fan, Item
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit
from bench.reference.qp import Numbers


def unserved_price(case: Case) -> float:
    return case.setting("costs", "unserved_price", 10_000)


def _load_mw(fan: Fan, area: Item, losses_mw: Numbers) -> tuple[np.ndarray, ...]:
    """The area's load, and the least and the most that can be shed. Less than nothing is a fixed
    infeed that the grid cannot take."""
    own_mw, other_mw = fan(area, "motoring_mw") + losses_mw, fan(area, "other_load_mw")
    return own_mw + other_mw, other_mw.clip(max=0), own_mw + other_mw.clip(0)


def formulate(problem: Formulation) -> None:
    for area in problem.case.all("area"):
        name = area["id"]
        load_mw, least_mw, most_mw = _load_mw(problem.fan, area, problem.losses_mw.get(name, 0))
        if problem.form == "elastic":
            unserved = problem.control(area, "unserved_mw", 1, least_mw, most_mw)
            problem.equate([(1, unserved), *problem.slack("load", unserved)], 0)
        problem.balances[name] = problem.equate(problem.supply[name], load_mw)


def check(audit: Audit) -> None:
    for area in audit.case.all("area"):
        name = area["id"]
        load_mw, least_mw, most_mw = _load_mw(audit.fan, area, audit.losses_mw[name])
        unserved_mw = audit.control(area, "unserved_mw", 1, least_mw, most_mw)
        audit.surplus_mw[name] -= load_mw
        audit.within("balance", area, audit.surplus_mw[name])
        audit.within("load", area, unserved_mw)
        audit.charge_hourly("unserved", unserved_price(audit.case) * unserved_mw.clip(0))
