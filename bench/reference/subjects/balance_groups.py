"""Balance groups, which pay premiums on their imbalance and may trade before the gate closes."""

import numpy as np

from bench.reference import terms
from bench.reference.case import STAGE_H, STAGE_S, Fan, Item
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit
from bench.reference.terms import Period


def _mean_price(fan: Fan, group: Item, key: str, period: Period) -> np.ndarray:
    return fan(group, key)[period.stages].mean(axis=0)


def _can_trade(fan: Fan, group: Item, period: Period) -> bool:
    return "trading_cost" in group and terms.gate_closure(fan.case, period) > fan.now


def _is_last_chance(fan: Fan, period: Period) -> bool:
    return fan.now < terms.gate_closure(fan.case, period) <= fan.now + STAGE_S


def formulate(problem: Formulation) -> None:
    for group in problem.case.all("balance_group"):
        position = problem.name(group, "position_mw", problem.variable(-np.inf))
        for period in terms.periods(problem.fan, group, problem.state):
            _add_period(problem, group, period, position[period.stages])


def _add_period(problem: Formulation, group: Item, period: Period, position: np.ndarray) -> None:
    case, fan = problem.case, problem.fan

    def energy(price_key: str, share: float = 1) -> np.ndarray:
        cost = share * _mean_price(fan, group, price_key, period) * fan.probability
        return problem.variable(cost=cost, shape=cost.shape)

    trade: list[tuple[float, np.ndarray]] = []
    if _can_trade(fan, group, period):
        trade = [(sign, energy("trading_cost", period.share)) for sign in (1, -1)]
    if _is_last_chance(fan, period):
        for _, mwh in trade:
            problem.make_common(mwh)
    traded_mwh = problem.state.traded_mwh.get((group["id"], period.begin), 0)
    period_h = terms.period_s(case) / 3600
    problem.equate(
        [(1, position), *((-sign / period_h, mwh) for sign, mwh in trade)],
        fan(group, "schedule_mw")[period.stages] + traded_mwh / period_h,
    )
    powers = [problem.of(converter, "power_mw") for converter in terms.members(case, group)]
    problem.equate(
        [
            *((STAGE_H, power[t]) for power in powers for t in period.stages),
            *((-sign * period.share, mwh) for sign, mwh in trade),
            (-1, energy("short_premium")),
            (1, energy("long_premium")),
        ],
        period.share * (period.remaining_mwh + traded_mwh),
    )


def check(audit: Audit) -> None:
    case, fan = audit.case, audit.fan
    for group in case.all("balance_group"):
        import_mw = np.sum([audit.of(c, "power_mw") for c in terms.members(case, group)], axis=0)
        audit.derive(group, "imbalance_mw", import_mw - audit.of(group, "position_mw"))
        for period in terms.periods(fan, group, audit.state):
            due_mwh = period.share * (period.remaining_mwh + _traded_mwh(audit, group, period))
            short_mwh = STAGE_H * import_mw[period.stages].sum(axis=0) - due_mwh
            for key, mwh in ("short_premium", short_mwh), ("long_premium", -short_mwh):
                audit.charge("imbalance", _mean_price(fan, group, key, period) * mwh.clip(0))
        if audit.is_record:
            _charge_past_trades(audit, group)


def _traded_mwh(audit: Audit, group: Item, period: Period) -> np.ndarray:
    """Reads it from the position, and checks that it could be traded."""
    fan, key = audit.fan, (group["id"], period.begin)
    change_mw = (audit.of(group, "position_mw") - fan(group, "schedule_mw"))[period.stages]
    audit.within("position", group, change_mw - change_mw[0])
    traded_mwh = change_mw[0] * terms.period_s(audit.case) / 3600
    if audit.is_record or not _can_trade(fan, group, period):
        audit.within("position", group, traded_mwh - audit.state.traded_mwh.get(key, 0))
        return traded_mwh
    price = _mean_price(fan, group, "trading_cost", period)
    audit.charge("trading", period.share * price * np.abs(traded_mwh))
    if _is_last_chance(fan, period):
        audit.require_common(group, traded_mwh)
        audit.trades[key] = float(traded_mwh[0])
    return traded_mwh


def _charge_past_trades(audit: Audit, group: Item) -> None:
    """Also those for periods after the end of the record."""
    for (name, begin), mwh in audit.state.traded_mwh.items():
        if name == group["id"]:
            quarters = np.arange(begin, begin + terms.period_s(audit.case), STAGE_S)
            price = audit.case.series(group["trading_cost"], quarters).mean()
            audit.charge("trading", price * abs(mwh))
