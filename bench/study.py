"""What scenarios are worth: the total cost of four weeks, by what the controller knows.

Each seed invents a grid with its loads and prices. All controllers meet the same ones, so their
costs are compared seed by seed. Without flags, it rewrites its table in docs/validation.md.
"""

import argparse
import json
import tempfile
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from os import cpu_count
from pathlib import Path

import numpy as np

from bench import page, program
from bench.cases import Draft, Recipe

PAGE = program.ROOT / "docs" / "validation.md"
DAY = 96
HISTORY_DAYS = 28
BASELINE = "One forecast"
CONTROLLERS = {
    BASELINE: ("--set", "scenarios.count=1"),
    "Scenarios from the error model": (),
    "Scenarios from history": ("--set", 'scenarios.method="history"'),
    "Perfect foresight": ("--forecast", "perfect"),
}
PARTS = {
    "Energy": ("grid", "plant", "stored"),
    "Imbalance": ("imbalance",),
    "Trading": ("trading",),
    "Peak": ("peak",),
}


def draft_case(seed: int, options: argparse.Namespace) -> Draft:
    """All converters form one balance group, which is settled for each quarter-hour."""
    steps = (HISTORY_DAYS + options.days) * DAY
    start = "2024-01-04T00:00:00+01:00"
    case = Recipe(3, 8, 1, seed, steps, start, generated=True).draft()
    case["scenarios"]["count"] = options.scenarios
    case["time"]["start"] += timedelta(days=HISTORY_DAYS)
    case["time"].update(steps=options.days * DAY, measurement_delay=1)
    case["market"].update(settlement_minutes=15, gate_closure_minutes=30)
    case["costs"].update(billing="month", peak_price=3000)
    for battery in case["battery"]:
        battery.update(tracking_weight=0, energy_value=75)
        del battery["terminal_mwh"]
    planned = case.sheets["day_ahead.csv"].numbers
    schedule_mw = np.sum([planned[c.pop("schedule_mw")["column"]] for c in case["converter"]], 0)
    group = {
        "id": "railway",
        "schedule_mw": case.series("railway.schedule_mw", schedule_mw, "day_ahead.csv"),
        "short_premium": options.short_premium,
        "long_premium": options.long_premium,
        "trading_cost": options.trading_cost,
    }
    case.tables["balance_group"] = [group]
    return case


def costs_eur(folder: Path, controller: str) -> list[float]:
    """The total, and then the PARTS."""
    out = folder / controller
    flags = "--method=central", "--threads=1", *CONTROLLERS[controller]
    done = program.run("run", folder, "--out", out, *flags)
    if done.code not in (0, 3):
        raise SystemExit(f"run exits {done.code}: {done.stderr}")
    kpis = json.loads((out / "kpis.json").read_text())
    if kpis["stopped_steps"] or kpis["unserved_mwh"] > 0.01:
        print(
            f"{folder.name}, {controller}: {kpis['stopped_steps']} steps stopped,"
            f" {kpis['unserved_mwh']:.2f} MWh unserved"
        )
    parts = [sum(kpis["costs"][key] for key in keys) for keys in PARTS.values()]
    return [kpis["total_cost_eur"], *parts]


def summary(costs: dict[str, np.ndarray]) -> str:
    """`costs` holds an array [seed, total and parts] for each controller."""
    rows = []
    for controller, eur in costs.items():
        change = 100 * (eur[:, 0] / costs[BASELINE][:, 0] - 1)
        spread = f"{change.mean():+.2f} % ({change.min():+.2f} to {change.max():+.2f})"
        means = (f"{mean / 1000:,.1f}" for mean in eur.mean(axis=0))
        rows.append((controller, *means, "" if controller == BASELINE else spread))
    return page.table(("Controller", "Total, kEUR", *PARTS, "Against one forecast"), rows)


def main() -> None:
    parser = argparse.ArgumentParser("./dev bench study", description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--days", type=int, default=28)
    parser.add_argument("--scenarios", type=int, default=16)
    parser.add_argument("--short-premium", type=float, default=100, help="EUR/MWh")
    parser.add_argument("--long-premium", type=float, default=30, help="EUR/MWh")
    parser.add_argument("--trading-cost", type=float, default=3, help="EUR/MWh")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(cpu_count()) as pool:
        seeds = range(1, options.seeds + 1)
        folders = [draft_case(s, options).write(Path(scratch) / f"seed {s}") for s in seeds]
        runs = {name: [pool.submit(costs_eur, f, name) for f in folders] for name in CONTROLLERS}
        table = summary({name: np.array([run.result() for run in runs[name]]) for name in runs})
    print(table)
    if options == parser.parse_args([]):
        page.rewrite(PAGE, "study", table)


if __name__ == "__main__":
    main()
