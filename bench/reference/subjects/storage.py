"""What batteries and reservoirs share: an energy with limits, a set-point and a value."""

from dataclasses import dataclass, replace

import numpy as np

from bench.reference.case import STAGE_H, STAGE_S, Fan, Item
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit
from bench.reference.qp import Numbers
from bench.reference.terms import State


def hard_limits_mwh(fan: Fan, state: State, store: Item) -> tuple[float, float]:
    """A store never falls below the lowest minimum of the horizon. One that is outside its limits
    may stay that far out, but go no further."""
    now_mwh = state.energy_mwh[store["id"]]
    return min(fan.level(store, "min_mwh").min(), now_mwh), max(store["max_mwh"], now_mwh)


def outside_mwh(fan: Fan, state: State, store: Item) -> float:
    """How far it starts above its maximum, or below the minimum both now and at every stage."""
    now_mwh, times = state.energy_mwh[store["id"]], np.r_[fan.now, fan.times + STAGE_S]
    least_mwh = fan.case.series(store.get("min_mwh", 0), times, level=True).min()
    return now_mwh - np.clip(now_mwh, least_mwh, store["max_mwh"])


def _floors_of_steps_mwh(record: Fan, store: Item) -> np.ndarray:
    """For each step of a record, the lowest minimum of its horizon."""
    ahead = (replace(record, times=record.times + STAGE_S * t) for t in range(record.case.horizon))
    return np.min([fan.level(store, "min_mwh") for fan in ahead], axis=0)


def _terminal_mwh(fan: Fan, store: Item) -> float:
    return float(fan.level(store, "terminal_mwh", -np.inf)[-1, 0])


@dataclass(frozen=True)
class Storage:
    rule: str  # the name under which the limits give way
    value_key: str
    copies: int  # of the energy in the paper's local vectors

    def formulate(
        self,
        problem: Formulation,
        store: Item,
        gains: list[tuple[float, np.ndarray]],
        inflow_mw: Numbers = 0,
    ) -> None:
        """The store fills by `inflow_mw` and the weighted variables in `gains`."""
        energy = problem.name(store, "energy_mwh", self._energy(problem, store))
        left = [(1.0, energy), *((-STAGE_H * weight, x) for weight, x in gains)]
        inflow_mwh = STAGE_H * np.broadcast_to(inflow_mw, energy.shape)
        first_mwh = problem.state.energy_mwh[store["id"]] + inflow_mwh[0]
        problem.state_rows.append(problem.equate([(w, x[0]) for w, x in left], first_mwh))
        problem.equate([*((w, x[1:]) for w, x in left), (-1, energy[:-1])], inflow_mwh[1:])

    def _energy(self, problem: Formulation, store: Item) -> np.ndarray:
        fan, weight = problem.fan, store.get("tracking_weight", 0)
        target_mwh, value = fan.level(store, "setpoint_mwh"), fan(store, self.value_key)[-1]
        pull = weight * fan.probability
        cost = -pull * target_mwh
        cost[-1] -= value * fan.probability
        problem.add_constant(weight * target_mwh**2 / 2)
        problem.add_constant(value * problem.state.energy_mwh[store["id"]])
        low_mwh, terminal_mwh = fan.level(store, "min_mwh"), _terminal_mwh(fan, store)
        if problem.form != "elastic":
            low_mwh[-1] = low_mwh[-1].clip(terminal_mwh)
            return problem.variable(low_mwh, store["max_mwh"], cost, pull, self.copies)
        energy = problem.variable(*hard_limits_mwh(fan, problem.state, store), cost, pull)
        problem.bound([(1, energy), *problem.slack(self.rule, energy)], low_mwh, store["max_mwh"])
        short = problem.slack("terminal_energy", energy[-1])
        problem.bound([(1, energy[-1]), *short], terminal_mwh, np.inf)
        return energy

    def check(self, audit: Audit, store: Item, gain_mw: np.ndarray, dynamics: str) -> None:
        fan, energy_mwh = audit.fan, audit.of(store, "energy_mwh")
        rise_mwh = np.diff(energy_mwh, axis=0, prepend=audit.state.energy_mwh[store["id"]])
        audit.within(dynamics, store, rise_mwh - STAGE_H * gain_mw)
        audit.within(self.rule, store, energy_mwh, fan.level(store, "min_mwh"), store["max_mwh"])
        low_mwh, high_mwh = hard_limits_mwh(fan, audit.state, store)
        if audit.is_record:
            low_mwh = np.minimum(_floors_of_steps_mwh(fan, store), energy_mwh - rise_mwh)
        else:
            least_mwh = _terminal_mwh(fan, store)
            audit.within("terminal_energy", store, energy_mwh[-1], least_mwh, np.inf)
        audit.within("asset_limit", store, energy_mwh, low_mwh, high_mwh)
        miss_mwh = energy_mwh - fan.level(store, "setpoint_mwh")
        audit.charge("tracking", store.get("tracking_weight", 0) / 2 * miss_mwh**2)
        audit.charge("stored", -fan(store, self.value_key)[-1] * rise_mwh)
