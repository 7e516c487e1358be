"""The QP of one instant while it is being built: the means by which a subject adds its part."""

from typing import Literal

import numpy as np

from bench.reference.case import STAGE_H, Fan, Item, Table
from bench.reference.qp import Numbers, QpBuilder, Terms
from bench.reference.terms import SOFT_RULES, State

# plain:   every constraint holds
# steady:  the same with empty market rows, so that all instants of a paper's case share one pattern
# elastic: each of the SOFT_RULES may give way by slack variables that cost nothing
Form = Literal["plain", "steady", "elastic"]


class Formulation:
    def __init__(self, fan: Fan, state: State, form: Form, losses_mw: Table) -> None:
        """`losses_mw` are supplied losses by area, which the QP holds fixed as loads."""
        self.fan, self.case, self.state, self.form = fan, fan.case, state, form
        self.losses_mw = losses_mw
        self.weight = STAGE_H * fan.probability  # turns EUR/h in a scenario into expected EUR
        self.builder = QpBuilder()
        self.quantities: Table = {}  # the variables behind each column of a plan
        self.exchange: dict[str, tuple[np.ndarray, np.ndarray]] = {}  # import, export by converter
        self.slacks: dict[str, list[np.ndarray]] = {rule: [] for rule in SOFT_RULES}
        self.supply: dict[str, Terms] = {area["id"]: [] for area in self.case.all("area")}
        self.balances: Table = {}  # rows of A, by area
        self.state_rows: list[np.ndarray] = []  # of A: those whose right side holds a state

    def of(self, item: Item, quantity: str) -> np.ndarray:
        return self.quantities[f"{item['id']}.{quantity}"]

    def name(self, item: Item, quantity: str, index: np.ndarray) -> np.ndarray:
        self.quantities[f"{item['id']}.{quantity}"] = index
        return index

    def variable(
        self,
        low: Numbers = 0,
        high: Numbers = np.inf,
        cost: Numbers = 0,
        curvature: Numbers = 0,
        copies: float = 0,
        shape: tuple[int, ...] | None = None,
    ) -> np.ndarray:
        """The regularisation counts it once for each of its `copies` in the paper's vectors."""
        curvature = curvature + copies * self.case.setting("costs", "regularization", 0)
        return self.builder.variables.add(shape or self.fan.shape, low, high, cost, curvature)

    def control(
        self, item: Item, quantity: str, sign: int, low: Numbers, high: Numbers, cost: Numbers = 0
    ) -> np.ndarray:
        """A variable that enters its area's balance and is common to all scenarios at first."""
        index = self.name(item, quantity, self.variable(low, high, cost * self.weight, copies=1))
        self.supply[item.get("area") or item["id"]].append((sign, index))
        self.make_common(index[0])
        return index

    def make_common(self, by_scenario: np.ndarray) -> None:
        self.equate([(1, by_scenario[1:]), (-1, by_scenario[:1])], 0)

    def equate(self, left: Terms, right: Numbers) -> np.ndarray:
        return self.builder.equal.require(left, right, right)

    def bound(self, left: Terms, lower: Numbers, upper: Numbers) -> None:
        self.builder.ranged.require(left, lower, upper)

    def slack(self, rule: str, like: np.ndarray) -> Terms:
        """Terms that let rows of the same shape as `like` give way to either side."""
        if self.form != "elastic":
            return []
        up, down = (self.variable(shape=like.shape) for _ in range(2))
        self.slacks[rule] += [up, down]
        return [(1, up), (-1, down)]

    def add_constant(self, eur_by_scenario: Numbers) -> None:
        self.builder.constant += float(np.sum(eur_by_scenario * self.fan.probability))
