"""Changes to a drafted case that bring in the features which a recipe leaves out."""

from collections.abc import Callable

import numpy as np

from bench.cases.draft import Draft

Random = np.random.Generator
Change = Callable[[Draft, Random], None]


def decommitted_hours(case: Draft, random: Random) -> None:
    """One converter is off, and has no schedule, from the third hour to the fourth."""
    converter = random.choice(case["converter"])
    hour = np.arange(case.quarters()) // 4
    converter["committed"] = case.series("committed", 1.0 * ((hour < 2) | (hour > 3)))
    case.sheets["day_ahead.csv"].numbers[f"{converter['id']}.schedule_mw"][2:4] = 0


def prorating(case: Draft, _: Random) -> None:
    case["market"].update(partial_period="prorate", gate_closure_minutes=24 * 60)


def deferring(case: Draft, _: Random) -> None:
    case["market"].update(partial_period="defer", gate_closure_minutes=24 * 60)


def quarter_hour_settlement(case: Draft, _: Random) -> None:
    case["market"]["settlement_minutes"] = 15


def half_hour_settlement(case: Draft, _: Random) -> None:
    case["market"]["settlement_minutes"] = 30


def delivered_off_schedule(case: Draft, random: Random) -> None:
    elapsed_h = case["time"]["start"].minute / 60
    for converter in case["converter"]:
        share = random.uniform(0.9, 1.1)
        converter["delivered_mwh"] = share * converter["previous_mw"] * elapsed_h


def parallel_lines(case: Draft, random: Random) -> None:
    """Every other line gets a weaker one beside it, in the opposite direction."""
    for line in case["line"][::2]:
        weaker = random.uniform(0.2, 1) * line["susceptance_mw_per_rad"]
        twin = {"id": f"{line['id']}b", "from": line["to"], "to": line["from"]}
        case["line"].append(line | twin | {"susceptance_mw_per_rad": weaker})


def crowded_area(case: Draft, random: Random) -> None:
    """One area gets two more assets of each kind."""
    area = random.choice(case["area"])["id"]
    for k in range(2):
        price = case["converter"][0]["import_price"] | {"offset": random.uniform(0, 20)}
        extras = {
            "converter": {"min_mw": -5, "max_mw": 10, "import_price": price, "export_price": price},
            "battery": {"max_mwh": 5 + k, "power_mw": 4, "initial_mwh": 2},
            "plant": {"generation_max_mw": 8, "generation_cost": random.uniform(20, 120)},
            "renewable": {"available_mw": 3, "curtailment_cost": 10 * k},
        }
        for kind, keys in extras.items():
            case[kind].append({"id": f"extra_{kind}{k}", "area": area} | keys)


def uncertain_prices(case: Draft, random: Random) -> None:
    """An import price between 400 and 500 that differs by scenario, as do a plant's limits."""
    if "file" in case["scenarios"]:
        rows = len(case.sheets["scenarios.csv"].labels["time"])
        case["converter"][0].update(import_price=450, export_price=30)
        case.series("c0.import_price", random.uniform(400, 500, rows), "scenarios.csv")
        limits_mw = case["plant"][0]["generation_max_mw"] * random.uniform(0.9, 1.1, rows)
        case.series("g0.generation_max_mw", limits_mw, "scenarios.csv")


def scarcity_prices(case: Draft, random: Random) -> None:
    """100,000 EUR/MWh in every third quarter-hour or so."""
    prices = case.sheets["series.csv"].numbers["price"]
    prices[random.random(len(prices)) < 1 / 3] = 100_000


def regularised(case: Draft, random: Random) -> None:
    case["costs"]["regularization"] = 10 ** random.uniform(-6, -3)


def other_loss_cuts(case: Draft, random: Random) -> None:
    case["network"]["loss_cuts"] = random.choice([2, 4, 15])


def linear_only(case: Draft, _: Random) -> None:
    """A degenerate linear program: no curvature, losses or wear."""
    case["network"]["loss_price"] = 0
    for plant in case["plant"]:
        plant["quadratic_cost"] = 0
    for battery in case["battery"]:
        battery.update(tracking_weight=0, throughput_cost=0)


def unconstrained_converters(case: Draft, _: Random) -> None:
    case["market"].pop("gate_closure_minutes")
    for converter in case["converter"]:
        for key in ("ramp_mw", "previous_mw", "peak_target_mw"):
            converter.pop(key, None)


# Any of them can be combined, in this order.
VARIATIONS: tuple[Change, ...] = (
    decommitted_hours,
    prorating,
    deferring,
    quarter_hour_settlement,
    half_hour_settlement,
    delivered_off_schedule,
    parallel_lines,
    crowded_area,
    uncertain_prices,
    scarcity_prices,
    regularised,
    other_loss_cuts,
    linear_only,
    unconstrained_converters,
)
