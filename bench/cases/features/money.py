"""Balance groups, intraday trading, billing periods and the price of unserved load."""

import numpy as np

from bench.cases.draft import Draft
from bench.cases.features.draws import hourly, some, sometimes
from bench.cases.variations import Random


def balance_groups(case: Draft, random: Random) -> None:
    """One group of all converters, or up to two that may leave some converters out."""
    converters = case["converter"]
    labels = random.integers(3, size=len(converters)) * (random.random() < 0.6)
    labels[0] = 0
    case.tables["balance_group"] = []
    for label in np.unique(labels[labels < 2]):
        members = [converters[k] for k in np.flatnonzero(labels == label)]
        name, rating_mw = f"group{label}", sum(converter["max_mw"] for converter in members)
        group = {
            "id": name,
            "schedule_mw": hourly(case, random, f"{name}.schedule_mw", 0, 0.5 * rating_mw),
            "short_premium": hourly(case, random, f"{name}.short_premium", 0, 200),
            "long_premium": random.choice([0, 15, 60]),
        }
        if labels.any():
            group["converters"] = [converter["id"] for converter in members]
        for converter in members:
            converter.pop("delivered_mwh", None)
        case["balance_group"].append(group)


def trading(case: Draft, random: Random) -> None:
    if "balance_group" not in case.tables:
        balance_groups(case, random)
    case["market"]["gate_closure_minutes"] = random.choice([0, 5, 15, 30, 60])
    for group in some(random, case["balance_group"], 0.7):
        group["trading_cost"] = hourly(case, random, f"{group['id']}.trading_cost", 0.5, 25)


def billing(case: Draft, random: Random) -> None:
    case["costs"]["billing"] = random.choice(["day", "month", "year"])
    for converter in case["converter"]:
        so_far_mw, price = random.uniform(0, 0.8) * converter["max_mw"], random.uniform(0, 300)
        converter |= sometimes(random, 0.5, peak_so_far_mw=so_far_mw, peak_price=price)
        if random.random() < 0.4:
            converter.pop("peak_target_mw", None)


def unserved_price(case: Draft, random: Random) -> None:
    """However low it is, load is shed last."""
    case["costs"]["unserved_price"] = random.choice([10, 3000, 50_000])
