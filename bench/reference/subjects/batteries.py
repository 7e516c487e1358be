"""Batteries, which lose energy on the way in and on the way out."""

import numpy as np

from bench.reference.case import Item
from bench.reference.formulation import Formulation
from bench.reference.inspection import Audit
from bench.reference.subjects.storage import Storage

STORAGE = Storage("battery_energy", "energy_value", copies=1)


def gain_and_drain(battery: Item) -> tuple[float, float]:
    """The change of the energy for each MWh that is charged, and for each that is discharged."""
    return battery.get("charge_efficiency", 1), 1 / battery.get("discharge_efficiency", 1)


def formulate(problem: Formulation) -> None:
    for battery in problem.case.all("battery"):
        limit_mw = problem.fan.committed(battery, "power_mw")
        wear = battery.get("throughput_cost", 0)
        charge = problem.control(battery, "charge_mw", -1, 0, limit_mw, wear)
        discharge = problem.control(battery, "discharge_mw", 1, 0, limit_mw, wear)
        gain, drain = gain_and_drain(battery)
        STORAGE.formulate(problem, battery, [(gain, charge), (-drain, discharge)])


def check(audit: Audit) -> None:
    for battery in audit.case.all("battery"):
        limit_mw = audit.fan.committed(battery, "power_mw")
        charge_mw = audit.control(battery, "charge_mw", -1, 0, limit_mw)
        discharge_mw = audit.control(battery, "discharge_mw", 1, 0, limit_mw)
        gain, drain = gain_and_drain(battery)
        STORAGE.check(audit, battery, gain * charge_mw - drain * discharge_mw, "battery_dynamics")
        audit.charge_hourly("wear", battery.get("throughput_cost", 0) * (charge_mw + discharge_mw))
        if audit.is_record:
            audit.within("charging_while_discharging", battery, np.minimum(charge_mw, discharge_mw))
