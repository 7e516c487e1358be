"""Reserves: the providers' headroom, up and down, must add up to the requirement."""

from collections.abc import Callable, Iterator

import numpy as np

from bench.reference.case import Case, Fan, Item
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


def _power_limit(
    fan: Fan, kind: str, asset: Item, sign: int, of: Callable[[Item, str], np.ndarray]
) -> Limit:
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


def _energy_limit(
    reserve: Item, battery: Item, sign: int, energy: np.ndarray, low: Numbers, high: Numbers
) -> Limit:
    """The power that a battery sustains for the reserve's duration, between these energies."""
    gain, drain = batteries.gain_and_drain(battery)
    mw_per_mwh = 60 / reserve.get("duration_minutes", 15) / (drain if sign > 0 else gain)
    return mw_per_mwh * (-low if sign > 0 else high), [(sign * mw_per_mwh, energy)]


def formulate(problem: Formulation) -> None:
    for reserve in problem.case.all("reserve"):
        for key, sign in DIRECTIONS:
            headrooms: Terms = [
                (1, _add_headroom(problem, reserve, kind, asset, sign))
                for kind, asset in _providers(problem.case, reserve)
            ]
            short = problem.slack("reserve", headrooms[0][1])
            problem.bound(headrooms + short, problem.fan(reserve, key), np.inf)


def _add_headroom(
    problem: Formulation, reserve: Item, kind: str, asset: Item, sign: int
) -> np.ndarray:
    fan = problem.fan
    limits = [_power_limit(fan, kind, asset, sign, problem.of)]
    if kind == "battery":
        range_mwh: tuple[Numbers, Numbers] = fan.level(asset, "min_mwh"), asset["max_mwh"]
        if problem.form == "elastic":
            range_mwh = storage.hard_limits_mwh(fan, problem.state, asset)
        energy = problem.of(asset, "energy_mwh")
        limits.append(_energy_limit(reserve, asset, sign, energy, *range_mwh))
    headroom = problem.variable(-np.inf)
    for constant, terms in limits:
        problem.bound([(-1, headroom), *terms], -constant, np.inf)
    return headroom


def check(audit: Audit) -> None:
    for reserve in audit.case.all("reserve"):
        for key, sign in DIRECTIONS:
            total_mw = np.zeros(audit.fan.shape)
            for kind, asset in _providers(audit.case, reserve):
                total_mw += _headroom_mw(audit, reserve, kind, asset, sign)
            audit.derive(reserve, key, total_mw)
            audit.within("reserve", reserve, total_mw, audit.fan(reserve, key), np.inf)


def _headroom_mw(audit: Audit, reserve: Item, kind: str, asset: Item, sign: int) -> np.ndarray:
    limits = [_power_limit(audit.fan, kind, asset, sign, audit.of)]
    if kind == "battery":
        range_mwh = audit.fan.level(asset, "min_mwh"), asset["max_mwh"]
        energy_mwh = audit.of(asset, "energy_mwh")
        limits.append(_energy_limit(reserve, asset, sign, energy_mwh, *range_mwh))
    limits_mw = [constant + sum(w * x for w, x in terms) for constant, terms in limits]
    return np.array(limits_mw).min(axis=0).clip(0)
