"""Reserves: the providers' headroom, up and down, must add up to the requirement."""

from collections.abc import Iterator

import numpy as np

from bench.reference.case import Case, Fan, Item, Quantity
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit
from bench.reference.qp import Numbers, Terms
from bench.reference.subjects import batteries, converters, plants, storage

DIRECTIONS = (("up_mw", 1), ("down_mw", -1))

Limit = tuple[Numbers, Terms]  # a constant and weighted quantities, which add up to MW


def _providers(case: Case, reserve: Item) -> Iterator[tuple[str, Item]]:
    for kind in ("converter", "plant", "battery"):
        for asset in case.all(kind):
            if "providers" not in reserve or asset["id"] in reserve["providers"]:
                yield kind, asset


def _power_limit(fan: Fan, kind: str, asset: Item, sign: int, of: Quantity) -> Limit:
    """The distance from the power that the asset feeds in to its highest, or to its lowest."""
    if kind == "converter":
        low_mw, high_mw = converters.limits_mw(fan, asset)
        fed = [(1, "power_mw")]
    elif kind == "plant":
        high_mw = fan.committed(asset, "generation_max_mw")
        low_mw = plants.lowest_mw(fan, asset)
        fed = [(1, "generation_mw"), (-1, "pumping_mw")]
    else:
        high_mw = fan.committed(asset, "power_mw")
        low_mw = -high_mw
        fed = [(1, "discharge_mw"), (-1, "charge_mw")]
    return high_mw if sign > 0 else -low_mw, [(-sign * w, of(asset, name)) for w, name in fed]


def _energy_limit(fan: Fan, reserve: Item, battery: Item, sign: int, of: Quantity) -> Limit:
    """The power that a battery sustains for the reserve's duration."""
    gain, drain = batteries.gain_and_drain(battery)
    mw_per_mwh = 60 / reserve.get("duration_minutes", 15) / (drain if sign > 0 else gain)
    limit_mwh = -fan.level(battery, "min_mwh") if sign > 0 else battery["max_mwh"]
    return mw_per_mwh * limit_mwh, [(sign * mw_per_mwh, of(battery, "energy_mwh"))]


def _limits(
    fan: Fan, reserve: Item, kind: str, asset: Item, sign: int, of: Quantity
) -> Iterator[Limit]:
    """The headroom is the least of them."""
    yield _power_limit(fan, kind, asset, sign, of)
    if kind == "battery":
        yield _energy_limit(fan, reserve, asset, sign, of)


def formulate(problem: Formulation) -> None:
    for reserve in problem.case.all("reserve"):
        for key, sign in DIRECTIONS:
            if not problem.fan(reserve, key).any():
                continue
            headrooms: Terms = [
                (1, _add_headroom(problem, reserve, kind, asset, sign))
                for kind, asset in _providers(problem.case, reserve)
            ]
            short = problem.slack("reserve", headrooms[0][1])
            problem.bound(headrooms + short, problem.fan(reserve, key), np.inf)


def _add_headroom(
    problem: Formulation, reserve: Item, kind: str, asset: Item, sign: int
) -> np.ndarray:
    """To stay convex it is negative where the asset's own limit gives way. A battery that starts
    beyond its limit has none in that direction."""
    fan = problem.fan
    if kind == "battery" and sign * storage.outside_mwh(fan, problem.state, asset) < 0:
        return problem.variable(0, 0)
    headroom = problem.variable(-np.inf)
    for constant, terms in _limits(fan, reserve, kind, asset, sign, problem.of):
        problem.bound([(-1, headroom), *terms], -constant, np.inf)
    return headroom


def check(audit: Audit) -> None:
    for reserve in audit.case.all("reserve"):
        for key, sign in DIRECTIONS:
            total_mw = np.zeros(audit.fan.shape)
            for kind, asset in _providers(audit.case, reserve):
                total_mw += _headroom_mw(audit, reserve, kind, asset, sign)
            total_mw = total_mw.clip(0)
            audit.derive(reserve, key, total_mw)
            audit.within("reserve", reserve, total_mw, audit.fan(reserve, key), np.inf)


def _headroom_mw(audit: Audit, reserve: Item, kind: str, asset: Item, sign: int) -> np.ndarray:
    """A plant below its minimum counts against the others, which must make room for it."""
    limits = _limits(audit.fan, reserve, kind, asset, sign, audit.of)
    least_mw = np.array([mw + sum(w * x for w, x in terms) for mw, terms in limits]).min(axis=0)
    return least_mw.clip(0) if kind == "battery" else least_mw
