"""The paper's centralised problem of one instant, as one sparse QP for outside solvers."""

from typing import Literal

import numpy as np

from bench.reference import terms
from bench.reference.case import STAGE_H, STAGE_S, Fan, Item, Table
from bench.reference.qp import Numbers, QpBuilder, Terms

ANGLE_UNIT_RAD = 1e-3  # milliradians keep the rows well scaled for every solver

# plain:   as in the paper
# steady:  the same with empty market rows, so that all instants of a case share one pattern
# elastic: each of terms.SOFT_RULES may give way by slack variables that cost nothing
Form = Literal["plain", "steady", "elastic"]


class Dispatch:
    def __init__(self, fan: Fan, state: terms.State, form: Form = "plain") -> None:
        self.fan, self.case, self.state, self.form = fan, fan.case, state, form
        self.weight = STAGE_H * fan.probability  # turns EUR/h in a scenario into expected EUR
        self.quantities: Table = {}  # the variables behind each column of a plan
        self.slacks: dict[str, list[np.ndarray]] = {rule: [] for rule in terms.SOFT_RULES}
        self.state_rows: list[np.ndarray] = []  # of A: those whose right side holds a state
        self._builder = QpBuilder()
        self._supply: dict[str, Terms] = {area["id"]: [] for area in self.case.all("area")}
        for kind in ("area", "line", "converter", "battery", "plant", "renewable"):
            for item in self.case.all(kind):
                getattr(self, f"_add_{kind}")(item)
        self.balances = {  # rows of A
            area["id"]: self._equate(self._supply[area["id"]], fan(area, "motoring_mw"))
            for area in self.case.all("area")
        }
        self.qp = self._builder.build()

    def plan(self, x: np.ndarray) -> Table:
        return {
            name: x[index] * (ANGLE_UNIT_RAD if name.endswith(".angle_rad") else 1)
            for name, index in self.quantities.items()
        }

    def _variable(
        self,
        low: Numbers = 0,
        high: Numbers = np.inf,
        cost: Numbers = 0,
        curvature: Numbers = 0,
        copies: float = 1,
        shape: tuple[int, ...] | None = None,
    ) -> np.ndarray:
        """The regularisation counts it once for each of its `copies` in the local vectors."""
        curvature = curvature + copies * self.case.setting("costs", "regularization", 0)
        return self._builder.variables.add(shape or self.fan.shape, low, high, cost, curvature)

    def _control(
        self, item: Item, quantity: str, sign: int, low: Numbers, high: Numbers, cost: Numbers = 0
    ) -> np.ndarray:
        """A variable that enters its area's balance and is common to all scenarios at first."""
        index = self._variable(low, high, cost * self.weight)
        self.quantities[f"{item['id']}.{quantity}"] = index
        self._supply[item.get("area") or item["id"]].append((sign, index))
        self._equate([(1, index[0, 1:]), (-1, index[0, :1])], 0)
        return index

    def _equate(self, left: Terms, right: Numbers) -> np.ndarray:
        return self._builder.equal.require(left, right, right)

    def _bound(self, left: Terms, lower: Numbers, upper: Numbers) -> None:
        self._builder.ranged.require(left, lower, upper)

    def _slack(self, rule: str, like: np.ndarray) -> Terms:
        """Terms that let rows of the same shape as `like` give way to either side."""
        if self.form != "elastic":
            return []
        up, down = (self._variable(shape=like.shape) for _ in range(2))
        self.slacks[rule] += [up, down]
        return [(1, up), (-1, down)]

    def _add_free_supply(self, item: Item, quantity: str, limit: str, waste: str) -> None:
        available_mw, waste_cost = self.fan(item, limit), item.get(waste, 0)
        self._control(item, quantity, 1, 0, available_mw, -waste_cost)
        self._builder.constant += (waste_cost * self.weight * available_mw).sum()

    def _add_renewable(self, unit: Item) -> None:
        self._add_free_supply(unit, "power_mw", "available_mw", "curtailment_cost")

    def _add_area(self, area: Item) -> None:
        name = area["id"]
        self._add_free_supply(area, "regen_mw", "braking_mw", "spill_cost")
        reference = self.case.setting("network", "reference", self.case.all("area")[0]["id"])
        swing = 0 if name == reference else np.inf
        holders = {name}.union(
            *(ends for e in self.case.all("line") if name in (ends := (e["from"], e["to"])))
        )
        angle = self._variable(-swing, swing, copies=len(holders) * ANGLE_UNIT_RAD**2)
        self.quantities[f"{name}.angle_rad"] = angle
        if self.form == "elastic":
            unserved = self._control(area, "unserved_mw", 1, 0, self.fan(area, "motoring_mw"))
            self.slacks["load"].append(unserved)

    def _add_line(self, line: Item) -> None:
        flow = self._variable(-line["limit_mw"], line["limit_mw"], copies=2)
        self.quantities[f"{line['id']}.flow_mw"] = flow
        start, end = (self.quantities[f"{line[side]}.angle_rad"] for side in ("from", "to"))
        susceptance = line["susceptance_mw_per_rad"] * ANGLE_UNIT_RAD
        self._equate([(1, flow), (-susceptance, start), (susceptance, end)], 0)
        self._supply[line["from"]].append((-1, flow))
        self._supply[line["to"]].append((1, flow))
        price = self.case.setting("network", "loss_price", 0)
        if price and line.get("resistance_ohm"):
            loss = self._variable(-np.inf, cost=price * self.weight)
            for slope, intercept in terms.loss_cuts(self.case, line):
                self._bound([(1, loss), (-slope, flow)], intercept, np.inf)

    def _add_converter(self, converter: Item) -> None:
        low_mw, high_mw = terms.converter_limits_mw(self.fan, converter)
        power = self._control(converter, "power_mw", 1, low_mw, high_mw)
        price = self.fan(converter, "import_price")
        # Where it cannot export, any credit below the import price leaves `sold` at zero.
        credit = np.where(low_mw < 0, self.fan(converter, "export_price"), price - 10)
        bought = self._variable(cost=price * self.weight)
        sold = self._variable(cost=-credit * self.weight)
        self._equate([(1, power), (-1, bought), (1, sold)], 0)
        if "ramp_mw" in converter:
            self._add_ramps(
                power, converter["ramp_mw"], self.state.previous_mw.get(converter["id"])
            )
        if "peak_target_mw" in converter:
            cost = self.case.setting("costs", "peak_price", 0) * self.fan.probability
            excess = self._variable(cost=cost, shape=cost.shape)
            self._bound([(1, bought), (-1, excess)], -np.inf, self.fan(converter, "peak_target_mw"))
        if self.form == "steady":
            self._add_steady_market(power, converter)
        else:
            for stages, due_mwh in terms.energy_due(self.fan, converter, self.state):
                slack = self._slack("market_energy", power[0])
                self._equate([*((STAGE_H, power[t]) for t in stages), *slack], due_mwh)

    def _add_ramps(self, power: np.ndarray, ramp_mw: float, previous_mw: float | None) -> None:
        rise: Terms = [(1, power[1:]), (-1, power[:-1])]
        self._bound(rise + self._slack("ramp", power[1:]), -ramp_mw, ramp_mw)
        if previous_mw is not None:
            first: Terms = [(1, power[0]), *self._slack("ramp", power[0])]
            self._bound(first, previous_mw - ramp_mw, previous_mw + ramp_mw)

    def _add_steady_market(self, power: np.ndarray, converter: Item) -> None:
        """Row k holds every stage that can lie in the k-th period, with weight 0 if it does not."""
        if not terms.is_traded(self.case, converter):
            return
        length = terms.period_s(self.case) // STAGE_S
        lead = 60 * self.case.setting("market", "gate_closure_minutes") // STAGE_S
        due = terms.energy_due(self.fan, converter, self.state)
        for begin in range(0, min(lead, len(power) - 1) + length, length):
            stages, due_mwh = next(due, (np.zeros(0), 0))
            window = range(max(begin - length + 1, 0), min(begin + length, len(power)))
            rows = self._equate([(STAGE_H * (t in stages), power[t]) for t in window], due_mwh)
            self.state_rows += [rows] if len(stages) else []

    def _add_battery(self, battery: Item) -> None:
        limit_mw, wear = self.fan(battery, "power_mw"), battery.get("throughput_cost", 0)
        charge = self._control(battery, "charge_mw", -1, 0, limit_mw, wear)
        discharge = self._control(battery, "discharge_mw", 1, 0, limit_mw, wear)
        energy = self.quantities[f"{battery['id']}.energy_mwh"] = self._add_energy(battery)
        gain = STAGE_H * battery.get("charge_efficiency", 1)
        drain = STAGE_H / battery.get("discharge_efficiency", 1)
        before: Terms = [(1, energy), (-gain, charge), (drain, discharge)]
        stored_mwh = self.state.energy_mwh[battery["id"]]
        self.state_rows.append(self._equate([(w, x[0]) for w, x in before], stored_mwh))
        self._equate([*((w, x[1:]) for w, x in before), (-1, energy[:-1])], 0)

    def _add_energy(self, battery: Item) -> np.ndarray:
        pull = battery.get("tracking_weight", 0) * self.fan.probability
        target_mwh = self.fan.level(battery, "setpoint_mwh")
        self._builder.constant += (pull * target_mwh**2).sum() / 2
        low_mwh = np.full_like(target_mwh, battery.get("min_mwh", 0))
        terminal_mwh = terms.terminal_mwh(self.fan, battery)
        if self.form != "elastic":
            low_mwh[-1] = max(low_mwh[-1, 0], terminal_mwh)
            return self._variable(low_mwh, battery["max_mwh"], -pull * target_mwh, pull)
        widest_mwh = terms.widest_limits_mwh(battery, self.state)
        energy = self._variable(*widest_mwh, -pull * target_mwh, pull)
        outside = self._slack("battery_energy", energy)
        self._bound([(1, energy), *outside], low_mwh, battery["max_mwh"])
        short = self._slack("terminal_energy", energy[-1])
        self._bound([(1, energy[-1]), *short], terminal_mwh, np.inf)
        return energy

    def _add_plant(self, plant: Item) -> None:
        def control(mode: str, sign: int) -> np.ndarray:
            limit_mw, cost = self.fan(plant, f"{mode}_max_mw"), self.fan(plant, f"{mode}_cost")
            return self._control(plant, f"{mode}_mw", sign, 0, limit_mw, cost)

        generation, pumping = control("generation", 1), control("pumping", -1)
        curvature = self.fan(plant, "quadratic_cost") * self.weight
        net = self._variable(-np.inf, curvature=curvature, copies=0)
        self._equate([(1, net), (-1, generation), (1, pumping)], 0)
