"""What all subjects share: the state, the settlement periods and the order of giving way."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from bench.reference.case import STAGE_H, STAGE_S, Case, Fan, Item

# The constraints that may give way, from the last to do so to the first. Those of one level are
# added up.
LEVELS = (
    ("load",),
    ("ramp", "minimum_generation"),
    ("security",),
    ("reserve",),
    ("market_energy",),
    ("battery_energy", "reservoir_energy"),
    ("terminal_energy",),
)
SOFT_RULES = tuple(rule for level in LEVELS for rule in level)

Trades = dict[tuple[str, int], float]  # MWh bought, by balance group and the start of the period


@dataclass
class State:
    """What one instant hands to the next, by id."""

    energy_mwh: dict[str, float]
    previous_mw: dict[str, float]
    delivered_mwh: dict[str, float]
    peak_so_far_mw: dict[str, float]
    traded_mwh: Trades = field(default_factory=dict)

    @classmethod
    def initial(cls, case: Case) -> "State":
        def given(key: str, *kinds: str) -> dict[str, float]:
            return {item["id"]: item[key] for item in case.all(*kinds) if key in item}

        return cls(
            given("initial_mwh", "battery", "reservoir"),
            given("previous_mw", "converter", "plant"),
            given("delivered_mwh", "converter"),
            given("peak_so_far_mw", "converter"),
        )

    def delivered(self, case: Case, party: Item, now: int) -> float:
        """To a converter or a balance group in the period that holds `now`; as scheduled unless it
        has been counted."""
        past = np.arange(now - now % period_s(case), now, STAGE_S)
        scheduled_mwh = STAGE_H * case.series(party.get("schedule_mw", 0), past).sum()
        return self.delivered_mwh.get(party["id"], scheduled_mwh) if len(past) else 0

    def after(self, case: Case, now: int, applied: dict[str, float], trades: Trades) -> "State":
        import_mw = {c["id"]: applied[f"{c['id']}.power_mw"] for c in case.all("converter")}
        output_mw = {
            p["id"]: applied[f"{p['id']}.generation_mw"] - applied[f"{p['id']}.pumping_mw"]
            for p in case.all("plant")
        }
        drawn_mw = import_mw | {
            group["id"]: sum(import_mw[c["id"]] for c in members(case, group))
            for group in case.all("balance_group")
        }
        peaks_mw = {
            name: max(self.peak_so_far_mw.get(name, 0), mw) for name, mw in import_mw.items()
        }
        return State(
            {name: applied[f"{name}.energy_mwh"] for name in self.energy_mwh},
            import_mw | output_mw,
            {
                party["id"]: self.delivered(case, party, now) + STAGE_H * drawn_mw[party["id"]]
                for party in case.all("converter", "balance_group")
            },
            peaks_mw if billing_period(case, now) == billing_period(case, now + STAGE_S) else {},
            self.traded_mwh | trades,
        )


@dataclass
class Period:
    """The part of a settlement period that a fan covers."""

    begin: int
    stages: np.ndarray
    share: float  # of what is left of the period
    remaining_mwh: float  # what is scheduled for the whole period, less what has been delivered


def period_s(case: Case) -> int:
    return 60 * case.setting("market", "settlement_minutes", 60)


def gate_closure(case: Case, period: Period) -> int:
    return period.begin - 60 * case.setting("market", "gate_closure_minutes", 0)


def periods(fan: Fan, party: Item, state: State) -> Iterator[Period]:
    """Those that the fan touches, for a converter or a balance group."""
    case, now, length_s = fan.case, fan.now, period_s(fan.case)
    for begin in range(now - now % length_s, int(fan.times[-1]) + 1, length_s):
        quarters = np.arange(begin, begin + length_s, STAGE_S)
        left = quarters[quarters >= now]
        stages = (left[left <= fan.times[-1]] - now) // STAGE_S
        cleared_mwh = STAGE_H * case.series(party["schedule_mw"], quarters).sum()
        delivered_mwh = state.delivered(case, party, now) if begin < now else 0
        yield Period(begin, stages, len(stages) / len(left), cleared_mwh - delivered_mwh)


def members(case: Case, group: Item) -> list[Item]:
    converters = case.all("converter")
    return [c for c in converters if "converters" not in group or c["id"] in group["converters"]]


def billing_period(case: Case, time: int) -> str:
    """A label that all times of one billing period share."""
    labels = {"horizon": "", "day": "%Y-%m-%d", "month": "%Y-%m", "year": "%Y"}
    label = labels[case.setting("costs", "billing", "horizon")]
    return datetime.fromtimestamp(time, case.timezone).strftime(label)
