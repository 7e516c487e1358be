"""What is found in a plan, or in the record of a closed loop: violations, costs and results."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from bench.reference.case import STAGE_H, Fan, Item, Table
from bench.reference.qp import Numbers
from bench.reference.terms import State, Trades

TOLERANCE = 0.01  # MW or MWh


class Audit:
    def __init__(self, fan: Fan, state: State, table: Table, is_record: bool) -> None:
        self.fan, self.case, self.state, self.is_record = fan, fan.case, state, is_record
        areas = [area["id"] for area in self.case.all("area")]
        self.table = {f"{area}.unserved_mw": np.zeros(fan.shape) for area in areas} | table
        self.surplus_mw = {area: np.zeros(fan.shape) for area in areas}  # the balance's residual
        self.losses_mw = {area: np.zeros(fan.shape) for area in areas}  # those that are supplied
        self.worst: dict[str, tuple[float, str]] = {}  # by rule: the largest violation, and where
        self.expected: dict[str, float] = defaultdict(float)  # by rule: the sum of all violations
        self.cost_eur: dict[str, float] = defaultdict(float)  # expected, by part
        self.derived: Table = {}  # the columns of results that follow from the others
        self.trades: Trades = {}  # those that a plan makes final

    def of(self, item: Item, quantity: str) -> np.ndarray:
        return self.table[f"{item['id']}.{quantity}"]

    def control(
        self, item: Item, quantity: str, sign: int, low: Numbers, high: Numbers
    ) -> np.ndarray:
        """Checks a power that enters its area's balance, and returns it."""
        power_mw = self.of(item, quantity)
        self.within("asset_limit", item, power_mw, low, high)
        self.require_common(item, power_mw[0])
        self.surplus_mw[item.get("area") or item["id"]] += sign * power_mw
        return power_mw

    def require_common(self, item: Item, by_scenario: np.ndarray) -> None:
        self.within("non_anticipativity", item, by_scenario - by_scenario.min())

    def within(
        self, rule: str, item: Item, value: np.ndarray, low: Numbers = 0, high: Numbers = 0
    ) -> None:
        excess = np.nan_to_num(np.maximum(low - value, value - high).clip(0), nan=np.inf)
        self.worst[rule] = max(self.worst.get(rule, (0, "")), (float(excess.max()), item["id"]))
        self.expected[rule] += float(np.sum(excess * self.fan.probability))

    def derive(self, item: Item, quantity: str, values: np.ndarray) -> None:
        self.derived[f"{item['id']}.{quantity}"] = values

    def integral(self, per_hour: np.ndarray) -> float:
        """The expectation of the sum over time."""
        return STAGE_H * float(np.sum(per_hour * self.fan.probability))

    def charge(self, part: str, eur_by_scenario: Numbers) -> None:
        self.cost_eur[part] += float(np.sum(eur_by_scenario * self.fan.probability))

    def charge_hourly(self, part: str, eur_per_hour: np.ndarray) -> None:
        self.cost_eur[part] += self.integral(eur_per_hour)

    def faults(self, excused: Collection[str] = ()) -> list[str]:
        return [
            f"{rule} is off by {size:.4g} at {where}"
            for rule, (size, where) in self.worst.items()
            if size > TOLERANCE and rule not in excused
        ]
