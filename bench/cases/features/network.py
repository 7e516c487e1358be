"""Outages and islands, losses, N−1 and zones."""

from bench.cases.draft import Draft
from bench.cases.features.draws import outage, some, sometimes, varying
from bench.cases.variations import Random


def outages(case: Draft, random: Random) -> None:
    """Lines go out, change their rating or are given by their reactance. One may be missing."""
    for line in some(random, case["line"], 0.3):
        name, limit_mw = line["id"], line["limit_mw"]
        line |= sometimes(
            random,
            0.6,
            in_service=outage(case, random, f"{name}.in_service"),
            limit_mw=varying(case, random, f"{name}.limit_mw", 0.6 * limit_mw, 1.2 * limit_mw),
        )
        if random.random() < 0.5:
            susceptance = line.pop("susceptance_mw_per_rad")
            line["reactance_ohm"] = case["network"]["voltage_kv"] ** 2 / susceptance
    if case["line"] and random.random() < 0.2:
        del case["line"][random.integers(len(case["line"]))]


def other_loads(case: Draft, random: Random) -> None:
    """Now and then an infeed is more than the area's trains draw, and may be too much."""
    for area in some(random, case["area"]):
        name = area["id"]
        trains_mw = case.sheets["series.csv"].numbers[f"{name}.motoring_mw"].min()
        infeed_mw = random.choice([0.3, 0.3, 3]) * trains_mw
        area["other_load_mw"] = varying(case, random, f"{name}.other", -infeed_mw, 6)
        area["position"] = [random.uniform(46, 47.5), random.uniform(6, 10)]


def converter_losses(case: Draft, random: Random) -> None:
    for converter in some(random, case["converter"], 0.7):
        fraction, idle_mw = random.uniform(0, 0.06), random.uniform(0, 0.8)
        converter |= sometimes(random, 0.8, loss_fraction=fraction, idle_loss_mw=idle_mw)


def supplied_losses(case: Draft, random: Random) -> None:
    case["network"].update({"losses": "supplied"} | sometimes(random, 0.3, loss_price=0))
    if random.random() < 0.5:
        converter_losses(case, random)


def security(case: Draft, random: Random) -> None:
    case.tables["security"] = {"lines": "enforce" if random.random() < 0.8 else "report"}
    for line in case["line"]:
        line |= sometimes(random, 0.5, circuits=random.integers(1, 5))
        if not isinstance(line["limit_mw"], dict) and random.random() < 0.7:
            line["emergency_limit_mw"] = random.uniform(1, 1.8) * line["limit_mw"]


def zones(case: Draft, random: Random) -> None:
    """Drawn without regard to the lines, so a zone need not be connected."""
    count = random.integers(1, 5)
    for area in case["area"]:
        area["zone"] = f"z{random.integers(count)}"
