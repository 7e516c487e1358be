"""What both the QP and the audit derive from a case."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bench.reference.case import STAGE_H, STAGE_S, Case, Fan, Item

# The constraints that may give way, from the last to do so to the first.
SOFT_RULES = ("load", "ramp", "market_energy", "battery_energy", "terminal_energy")


@dataclass
class State:
    """What one instant hands to the next, by id."""

    energy_mwh: dict[str, float]
    previous_mw: dict[str, float]
    delivered_mwh: dict[str, float]

    @classmethod
    def initial(cls, case: Case) -> "State":
        def given(kind: str, key: str) -> dict[str, float]:
            return {item["id"]: item[key] for item in case.all(kind) if key in item}

        return cls(
            given("battery", "initial_mwh"),
            given("converter", "previous_mw"),
            given("converter", "delivered_mwh"),
        )

    def delivered(self, case: Case, converter: Item, now: int) -> float:
        """In the period that holds `now`; as scheduled unless it has been counted."""
        past = np.arange(now - now % period_s(case), now, STAGE_S)
        scheduled_mwh = STAGE_H * case.series(converter.get("schedule_mw", 0), past).sum()
        return self.delivered_mwh.get(converter["id"], scheduled_mwh) if len(past) else 0

    def after(self, case: Case, now: int, applied: dict[str, float]) -> "State":
        power_mw = {c["id"]: applied[f"{c['id']}.power_mw"] for c in case.all("converter")}
        return State(
            {name: applied[f"{name}.energy_mwh"] for name in self.energy_mwh},
            power_mw,
            {
                c["id"]: self.delivered(case, c, now) + STAGE_H * power_mw[c["id"]]
                for c in case.all("converter")
            },
        )


def period_s(case: Case) -> int:
    return 60 * case.setting("market", "settlement_minutes", 60)


def is_traded(case: Case, converter: Item) -> bool:
    return "schedule_mw" in converter and case.setting("market", "gate_closure_minutes") is not None


def periods(fan: Fan, converter: Item, state: State) -> Iterator[tuple[int, np.ndarray, float]]:
    """Each settlement period that the fan touches: its start, its stages and what remains of its
    cleared energy, in MWh."""
    case, now, length_s = fan.case, int(fan.times[0]), period_s(fan.case)
    for begin in range(now - now % length_s, int(fan.times[-1]) + 1, length_s):
        quarters = np.arange(begin, begin + length_s, STAGE_S)
        cleared_mwh = STAGE_H * case.series(converter["schedule_mw"], quarters).sum()
        delivered_mwh = state.delivered(case, converter, now) if begin < now else 0
        yield begin, np.flatnonzero(np.isin(fan.times, quarters)), cleared_mwh - delivered_mwh


def energy_due(fan: Fan, converter: Item, state: State) -> Iterator[tuple[np.ndarray, float]]:
    """The stages of each binding period, and the MWh that they must add up to."""
    case, now = fan.case, int(fan.times[0])
    if not is_traded(case, converter):
        return
    for begin, stages, remaining_mwh in periods(fan, converter, state):
        if begin > now + 60 * case.setting("market", "gate_closure_minutes"):
            return
        covered = len(stages) * STAGE_S / (begin + period_s(case) - max(begin, now))
        if covered == 1 or case.setting("market", "partial_period") == "prorate":
            yield stages, covered * remaining_mwh


def loss_cuts(case: Case, line: Item) -> list[tuple[float, float]]:
    """Slope and intercept of each tangent to R p² / V², evenly spaced over the line's range."""
    curvature = line.get("resistance_ohm", 0) / case.setting("network", "voltage_kv", 110) ** 2
    count = case.setting("network", "loss_cuts", 7)
    points_mw = np.linspace(-line["limit_mw"], line["limit_mw"], count) if count > 1 else [0]
    return [(2 * curvature * p, -curvature * p * p) for p in points_mw]


def converter_limits_mw(fan: Fan, converter: Item) -> tuple[np.ndarray, np.ndarray]:
    committed = fan(converter, "committed", 1)
    return committed * fan(converter, "min_mw"), committed * fan(converter, "max_mw")


def widest_limits_mwh(battery: Item, state: State) -> tuple[float, float]:
    """A battery that is measured outside its limits may stay that far out, but go no further."""
    energy_mwh = state.energy_mwh[battery["id"]]
    return min(battery.get("min_mwh", 0), energy_mwh), max(battery["max_mwh"], energy_mwh)


def terminal_mwh(fan: Fan, battery: Item) -> float:
    return float(fan.level(battery, "terminal_mwh", -np.inf)[-1, 0])
