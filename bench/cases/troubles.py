"""Changes to a drafted case that make a bad day of it, and slips that must be refused."""

import numpy as np

from bench.cases.draft import Draft
from bench.cases.variations import Change, Random


def overload(case: Draft, random: Random) -> None:
    factor = random.uniform(2, 5)
    for sheet in case.sheets.values():
        for name in (name for name in sheet.numbers if ".motoring_" in name):
            sheet.numbers[name] = factor * sheet.numbers[name]


def weak_lines(case: Draft, random: Random) -> None:
    for line in case["line"]:
        line["limit_mw"] *= random.uniform(0.02, 0.4)


def abrupt_decommitment(case: Draft, random: Random) -> None:
    """A converter at full power goes off within the next half hour, whatever its schedule."""
    converter = random.choice(case["converter"])
    off_from = case["time"]["start"].minute // 15 + random.integers(3)
    converter.update(previous_mw=converter["max_mw"], ramp_mw=0.1 * converter["max_mw"])
    converter["committed"] = case.series("running", 1.0 * (np.arange(case.quarters()) < off_from))


def impossible_schedule(case: Draft, random: Random) -> None:
    case["market"].setdefault("gate_closure_minutes", 60)
    for converter in case["converter"]:
        converter["schedule_mw"] = random.uniform(-1.5, 1.5) * converter["max_mw"]


def battery_outside_limits(case: Draft, random: Random) -> None:
    for battery in case["battery"]:
        battery["initial_mwh"] = random.choice([0, 1.05, 1.5]) * battery["max_mwh"]


def unreachable_terminal_energy(case: Draft, random: Random) -> None:
    for battery in case["battery"]:
        battery["terminal_mwh"] = battery["max_mwh"]
        battery["power_mw"] *= random.uniform(0, 0.1)


def paid_to_waste(case: Draft, _: Random) -> None:
    """At -500 EUR/MWh, full batteries earn by charging and discharging at once."""
    case.sheets["series.csv"].numbers["price"][:] = -500
    for battery in case["battery"]:
        battery["initial_mwh"] = battery["max_mwh"]


# The first four overload the grid or contradict the schedule.
TROUBLES: tuple[Change, ...] = (
    overload,
    weak_lines,
    abrupt_decommitment,
    impossible_schedule,
    battery_outside_limits,
    unreachable_terminal_energy,
    paid_to_waste,
)

# A table, one of its keys, a value that it cannot have, and a word of the refusal.
SLIPS = (
    ("battery", "max_mhw", 10, "max_mhw"),
    ("plant", "area", "atlantis", "atlantis"),
    ("converter", "max_mw", np.nan, "max_mw"),
    ("battery", "power_mw", -1, "power_mw"),
    ("battery", "charge_efficiency", 1.2, "charge_efficiency"),
    ("area", "spill_cost", "high", "spill_cost"),
    ("converter", "import_price", {"file": "series.csv", "column": "tariff"}, "tariff"),
    ("plant", "generation_cost", {"file": "absent.csv", "column": "cost"}, "absent.csv"),
    ("time", "horizon", 900_000, "horizon"),
)


def make_slip(case: Draft, random: Random) -> str:
    """Returns the word that the refusal must hold."""
    table, key, value, word = SLIPS[random.integers(len(SLIPS))]
    (case[table] if table == "time" else random.choice(case[table]))[key] = value
    return word
