"""Measures how far a plan, or the record of a closed loop, is from each constraint."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from bench.reference import terms
from bench.reference.case import STAGE_H, STAGE_S, Fan, Item, Table
from bench.reference.qp import Numbers

TOLERANCE = 0.01  # MW or MWh
CONTROLS = (
    "regen_mw",
    "unserved_mw",
    "power_mw",
    "charge_mw",
    "discharge_mw",
    "generation_mw",
    "pumping_mw",
)
UPPER_LIMITS = [
    ("area", "regen_mw", "braking_mw"),
    ("area", "unserved_mw", "motoring_mw"),
    ("renewable", "power_mw", "available_mw"),
    ("battery", "charge_mw", "power_mw"),
    ("battery", "discharge_mw", "power_mw"),
    ("plant", "generation_mw", "generation_max_mw"),
    ("plant", "pumping_mw", "pumping_max_mw"),
]


class Audit:
    """The constraints that plans and records share."""

    def __init__(self, fan: Fan, state: terms.State, table: Table) -> None:
        self.fan, self.case, self.state = fan, fan.case, state
        served = {f"{a['id']}.unserved_mw": np.zeros(fan.shape) for a in self.case.all("area")}
        self.table = served | table
        self.worst: dict[str, tuple[float, str]] = {}  # by rule: the largest violation, and where
        self.expected: dict[str, float] = defaultdict(float)  # by rule: the sum of all violations
        self._check_network()
        for kind, quantity, limit in UPPER_LIMITS:
            for item in self.case.all(kind):
                self.within("asset_limit", item, self.of(item, quantity), 0, fan(item, limit))
        for converter in self.case.all("converter"):
            self._check_converter(converter)
        for battery in self.case.all("battery"):
            self._check_battery(battery)

    def of(self, item: Item, quantity: str) -> np.ndarray:
        return self.table[f"{item['id']}.{quantity}"]

    def within(
        self, rule: str, item: Item, value: np.ndarray, low: Numbers = 0, high: Numbers = 0
    ) -> None:
        excess = np.nan_to_num(np.maximum(low - value, value - high).clip(0), nan=np.inf)
        self.worst[rule] = max(self.worst.get(rule, (0, "")), (float(excess.max()), item["id"]))
        self.expected[rule] += float(np.sum(excess * self.fan.probability))

    def faults(self, excused: Collection[str] = ()) -> list[str]:
        return [
            f"{rule} is off by {size:.4g} at {where}"
            for rule, (size, where) in self.worst.items()
            if size > TOLERANCE and rule not in excused
        ]

    def _check_network(self) -> None:
        case, of = self.case, self.of
        net_mw = {
            a["id"]: of(a, "regen_mw") + of(a, "unserved_mw") - self.fan(a, "motoring_mw")
            for a in case.all("area")
        }
        for unit in case.all("converter") + case.all("renewable"):
            net_mw[unit["area"]] += of(unit, "power_mw")
        for battery in case.all("battery"):
            net_mw[battery["area"]] += of(battery, "discharge_mw") - of(battery, "charge_mw")
        for plant in case.all("plant"):
            net_mw[plant["area"]] += of(plant, "generation_mw") - of(plant, "pumping_mw")
        for line in case.all("line"):
            flow_mw = of(line, "flow_mw")
            net_mw[line["from"]] -= flow_mw
            net_mw[line["to"]] += flow_mw
            start, end = (self.table[f"{line[side]}.angle_rad"] for side in ("from", "to"))
            self.within("flow", line, flow_mw - line["susceptance_mw_per_rad"] * (start - end))
            self.within("line_limit", line, flow_mw, -line["limit_mw"], line["limit_mw"])
        for area in case.all("area"):
            self.within("balance", area, net_mw[area["id"]])
            self.within("load", area, of(area, "unserved_mw"))

    def _check_converter(self, converter: Item) -> None:
        power_mw, ramp_mw = self.of(converter, "power_mw"), converter.get("ramp_mw", np.inf)
        limits_mw = terms.converter_limits_mw(self.fan, converter)
        self.within("asset_limit", converter, power_mw, *limits_mw)
        previous_mw = self.state.previous_mw.get(converter["id"], power_mw[:1])
        rise_mw = np.diff(power_mw, axis=0, prepend=previous_mw)
        self.within("ramp", converter, rise_mw, -ramp_mw, ramp_mw)

    def _check_battery(self, battery: Item) -> None:
        gain_mw = self.of(battery, "charge_mw") * battery.get("charge_efficiency", 1)
        drain_mw = self.of(battery, "discharge_mw") / battery.get("discharge_efficiency", 1)
        energy_mwh = self.of(battery, "energy_mwh")
        rise_mwh = np.diff(energy_mwh, axis=0, prepend=self.state.energy_mwh[battery["id"]])
        self.within("battery_dynamics", battery, rise_mwh - STAGE_H * (gain_mw - drain_mw))
        limits_mwh = battery.get("min_mwh", 0), battery["max_mwh"]
        self.within("battery_energy", battery, energy_mwh, *limits_mwh)
        widest_mwh = terms.widest_limits_mwh(battery, self.state)
        self.within("asset_limit", battery, energy_mwh, *widest_mwh)


def audit_plan(fan: Fan, state: terms.State, plan: Table) -> Audit:
    audit = Audit(fan, state, plan)
    for name, values in plan.items():
        if name.endswith(CONTROLS):
            audit.within("non_anticipativity", {"id": name}, values[0] - values[0].min())
    for battery in fan.case.all("battery"):
        last_mwh, least_mwh = audit.of(battery, "energy_mwh")[-1], terms.terminal_mwh(fan, battery)
        audit.within("terminal_energy", battery, last_mwh, least_mwh, np.inf)
    for converter in fan.case.all("converter"):
        for stages, due_mwh in terms.energy_due(fan, converter, state):
            planned_mwh = STAGE_H * audit.of(converter, "power_mw")[stages].sum(axis=0)
            audit.within("market_energy", converter, planned_mwh - due_mwh)
    return audit


def audit_record(fan: Fan, record: Table) -> Audit:
    """Market energy counts for the periods that have ended."""
    case = fan.case
    audit = Audit(fan, terms.State.initial(case), record)
    for battery in case.all("battery"):
        both_mw = np.minimum(audit.of(battery, "charge_mw"), audit.of(battery, "discharge_mw"))
        audit.within("charging_while_discharging", battery, both_mw)
    for converter in (c for c in case.all("converter") if terms.is_traded(case, c)):
        for begin, stages, due_mwh in terms.periods(fan, converter, audit.state):
            if begin + terms.period_s(case) <= fan.times[-1] + STAGE_S:
                delivered_mwh = STAGE_H * audit.of(converter, "power_mw")[stages].sum(axis=0)
                audit.within("market_energy", converter, delivered_mwh - due_mwh)
    return audit
