"""Random choices and series that several features need."""

import numpy as np

from bench.cases.draft import Draft, Item
from bench.cases.variations import Random


def some(random: Random, items: list[Item], share: float = 0.5) -> list[Item]:
    """At least one, if there is any."""
    order = random.permutation(len(items))
    return [items[k] for k in order if k == order[0] or random.random() < share]


def sometimes(random: Random, share: float, **keys: object) -> Item:
    """Each of the keys with the given probability."""
    return {key: value for key, value in keys.items() if random.random() < share}


def varying(case: Draft, random: Random, name: str, low: float, high: float) -> float | Item:
    """A number, or a series with a value for each quarter-hour."""
    if random.random() < 0.4:
        return round(random.uniform(low, high), 3)
    return case.series(name, random.uniform(low, high, case.quarters()))


def hourly(case: Draft, random: Random, name: str, low: float, high: float) -> Item:
    return case.series(name, random.uniform(low, high, case.quarters() // 4), "day_ahead.csv")


def outage(case: Draft, random: Random, name: str) -> Item:
    """1, but 0 for up to two hours that begin near the start."""
    since_outage = np.arange(case.quarters()) - random.integers(9)
    return case.series(name, 1.0 * ((since_outage < 0) | (since_outage >= random.integers(1, 9))))
