"""Water, the limits of plants, the value of stored energy, and reserves."""

from bench.cases.draft import Draft, Item
from bench.cases.features.draws import hourly, outage, some, sometimes, varying
from bench.cases.variations import Random


def water(case: Draft, random: Random) -> None:
    """Up to three reservoirs, of half an hour to a season, which may form a cascade."""
    rating_mw = max(plant["generation_max_mw"] for plant in case["plant"])
    names = [f"w{k}" for k in range(random.integers(1, 4))]
    case.tables["reservoir"] = [_reservoir(case, random, name, rating_mw) for name in names]
    for k, upper in enumerate(case["reservoir"][:-1]):
        if random.random() < 0.7:
            upper["downstream"] = random.choice(names[k + 1 :])
            upper |= sometimes(random, 0.6, downstream_factor=random.uniform(0.2, 2))
    for plant in some(random, case["plant"], 0.7):
        plant.update(reservoir=random.choice(names), generation_cost=random.uniform(0, 10))
        plant |= sometimes(
            random,
            0.5,
            pumping_max_mw=0.6 * plant["generation_max_mw"],
            pumping_efficiency=random.uniform(0.6, 0.9),
        )


def _reservoir(case: Draft, random: Random, name: str, rating_mw: float) -> Item:
    size_mwh = rating_mw * random.choice([0.5, 2, 8, 1000])
    start_mwh = size_mwh * random.choice([0, 0.3, 0.6, 0.6, 0.9, 1, 1])

    def near_start(key: str, low_h: float, high_h: float) -> Item:
        """Within some hours of full power from the initial energy."""
        low, high = (min(max(start_mwh + h * rating_mw, 0), size_mwh) for h in (low_h, high_h))
        return hourly(case, random, f"{name}.{key}", 0.9999 * low, 0.9999 * high)

    reservoir = {"id": name, "max_mwh": size_mwh, "initial_mwh": start_mwh}
    reservoir |= sometimes(
        random,
        0.8,
        inflow_mw=varying(case, random, f"{name}.inflow_mw", 0, 1.2 * rating_mw),
        water_value=varying(case, random, f"{name}.water_value", 20, 130),
    )
    reservoir |= sometimes(
        random,
        0.3,
        min_mwh=near_start("min_mwh", -1, 0.05),
        terminal_mwh=near_start("terminal_mwh", -0.5, 0.2),
    )
    if random.random() < 0.3:
        reservoir.update(setpoint_mwh=near_start("setpoint_mwh", -1, 1), tracking_weight=0.05)
    return reservoir


def plant_limits(case: Draft, random: Random) -> None:
    for plant in some(random, case["plant"]):
        name, rating_mw = plant["id"], plant["generation_max_mw"]
        plant |= sometimes(
            random,
            0.6,
            generation_min_mw=varying(case, random, f"{name}.least", 0, 0.3 * rating_mw),
            ramp_mw=random.uniform(0.1, 0.6) * rating_mw,
            previous_mw=random.uniform(0, 0.6) * rating_mw,
            fixed_cost=random.uniform(0, 500),
        )
        plant |= sometimes(random, 0.3, committed=outage(case, random, f"{name}.committed"))


def battery_values(case: Draft, random: Random) -> None:
    for battery in some(random, case["battery"]):
        name = battery["id"]
        battery["energy_value"] = varying(case, random, f"{name}.energy_value", 0, 150)
        battery |= sometimes(
            random,
            0.4,
            committed=outage(case, random, f"{name}.committed"),
            min_mwh=hourly(case, random, f"{name}.min_mwh", 0, 0.7 * battery["max_mwh"]),
        )


def reserves(case: Draft, random: Random) -> None:
    """One or two, which ask for up to a little more than their providers can keep free."""
    assets = [asset for kind in ("converter", "plant", "battery") for asset in case[kind]]
    case.tables["reserve"] = []
    for name in ("primary", "secondary")[: random.integers(1, 3)]:
        reserve: Item = {"id": name}
        providers = assets if random.random() < 0.3 else some(random, assets, 0.4)
        if providers is not assets:
            reserve["providers"] = [asset["id"] for asset in providers]
        ratings = ("max_mw", "generation_max_mw", "power_mw")
        rating_mw = sum(asset.get(key, 0) for asset in providers for key in ratings)
        case["reserve"].append(
            reserve
            | sometimes(
                random,
                0.75,
                up_mw=varying(case, random, f"{name}.up", 0, 0.75 * rating_mw),
                down_mw=varying(case, random, f"{name}.down", 0, 0.45 * rating_mw),
                duration_minutes=random.choice([5, 30, 60]),
            )
        )
