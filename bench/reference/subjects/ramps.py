"""The limit on the change of power from stage to stage, for converters and plants."""

import numpy as np

from bench.reference.case import Item
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit

Signed = list[tuple[float, np.ndarray]]  # the variables whose signed sum is the power


def limit(problem: Formulation, asset: Item, power: Signed) -> None:
    if "ramp_mw" not in asset:
        return
    ramp_mw, like = asset["ramp_mw"], power[0][1]
    rise = [*((sign, x[1:]) for sign, x in power), *((-sign, x[:-1]) for sign, x in power)]
    problem.bound([*rise, *problem.slack("ramp", like[1:])], -ramp_mw, ramp_mw)
    if (previous_mw := problem.state.previous_mw.get(asset["id"])) is not None:
        first = [*((sign, x[0]) for sign, x in power), *problem.slack("ramp", like[0])]
        problem.bound(first, previous_mw - ramp_mw, previous_mw + ramp_mw)


def measure(audit: Audit, asset: Item, power_mw: np.ndarray) -> None:
    ramp_mw = asset.get("ramp_mw", np.inf)
    previous_mw = audit.state.previous_mw.get(asset["id"], power_mw[:1])
    audit.within("ramp", asset, np.diff(power_mw, axis=0, prepend=previous_mw), -ramp_mw, ramp_mw)
