"""Invented cases that both programs can state: one scenario, linear costs and no losses."""

from dataclasses import dataclass

import numpy as np

from bench.cases import Draft, Recipe
from bench.cases.variations import Random
from bench.reference.case import Item


@dataclass(frozen=True)
class Family:
    name: str
    areas: int
    horizon: int
    steps: int = 1
    water: bool = False
    cascade: bool = False
    secure: bool = False


# The keys of a recipe that PyPSA's components have too.
SHARED_KEYS = {
    "area": ("id", "motoring_mw", "braking_mw"),
    "line": ("id", "from", "to", "susceptance_mw_per_rad", "limit_mw"),
    "converter": ("id", "area", "min_mw", "max_mw", "import_price", "export_price"),
    "plant": ("id", "area", "generation_max_mw", "generation_cost"),
    "renewable": ("id", "area", "available_mw"),
}


def draft_case(family: Family, seed: int) -> Draft:
    """The forecasts come true. Each area has a dear plant, so that every case has a solution."""
    random = np.random.default_rng(seed)
    case = Recipe(
        family.areas, family.horizon, 1, seed, family.steps, price=120, generated=True
    ).draft()
    case.tables = {"time": case["time"]} | {
        kind: [{key: item[key] for key in keys} for item in case[kind]]
        for kind, keys in SHARED_KEYS.items()
    }
    for item in case["area"] + case["renewable"]:
        item |= {key.replace("_mw", "_forecast_mw"): item[key] for key in item if "_mw" in key}
    if family.water:
        case.tables["reservoir"] = [_dam(case, random, plant) for plant in case["plant"]]
    if family.cascade:
        for upper, lower in zip(case["reservoir"], case["reservoir"][1:], strict=False):
            upper.update(downstream=lower["id"], downstream_factor=random.uniform(0.3, 1.2))
    if family.secure:
        case.tables["security"] = {"lines": "enforce"}
        for line in case["line"]:
            line["circuits"] = random.choice([1, 1, 2, 3])
    diesel = {"generation_max_mw": 200, "generation_cost": 400}
    case["plant"].extend(
        {"id": f"diesel_{a['id']}", "area": a["id"]} | diesel for a in case["area"]
    )
    return _cut_short(case, max(family.horizon, family.steps))


def _cut_short(case: Draft, quarters: int) -> Draft:
    """Ends the data early, so that a rolling horizon shrinks at the end as PyPSA's does."""
    sheet = case.sheets["series.csv"]
    sheet.labels["time"] = sheet.labels["time"][:quarters]
    sheet.numbers = {name: values[:quarters] for name, values in sheet.numbers.items()}
    return case


def _dam(case: Draft, random: Random, plant: Item) -> Item:
    """Gives the plant a pump, and returns a reservoir for it."""
    name, rating_mw = f"lake_{plant['id']}", plant["generation_max_mw"]
    plant.update(reservoir=name, generation_cost=2, pumping_max_mw=0.7 * rating_mw)
    plant["pumping_efficiency"] = random.uniform(0.7, 0.85)
    size_mwh = random.uniform(1, 5) * rating_mw
    inflow_mw = (
        rating_mw * random.choice([0.05, 0.3, 1]) * random.uniform(0.5, 1.5, case.quarters())
    )
    return {
        "id": name,
        "max_mwh": size_mwh,
        "initial_mwh": random.uniform(0, 1) * size_mwh,
        "inflow_mw": case.series(f"{name}.inflow_mw", inflow_mw),
        "water_value": random.uniform(60, 160),
    }
