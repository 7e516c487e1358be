"""What is a battery worth over a month? Run as: python battery_worth.py data/three-areas

The case's one day is repeated with invented prices and sunshine. Each size of battery is planned
ahead for the month and then dispatched in closed loop, in a process of its own.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import railwatt

DAY = 96  # quarter-hours
SIZES_MWH = (0, 10, 20, 40, 80, 160)
HOURS_TO_FILL = 2


def stretched(case: railwatt.Case, days: int) -> railwatt.Case:
    """With your own series in the case's files, only time.steps would have to change."""
    random = np.random.default_rng(1)
    day = {name: values[:DAY] for name, values in case.inputs.items()}

    def on_each_day(name: str, low: float, high: float) -> np.ndarray:
        return np.outer(random.uniform(low, high, days + 1), day[name]).ravel()

    price = on_each_day("converter.export_price", 0.6, 1.4)
    sun_forecast = on_each_day("solar.available_mw", 0.3, 1)
    return case.changed(
        {
            "time.steps": days * DAY,
            "costs.billing": "month",
            "costs.peak_price": 3000,
            "converter.export_price": price,
            "converter.import_price": price + 8,
            "solar.available_forecast_mw": sun_forecast,
            "solar.available_mw": sun_forecast * np.repeat(random.uniform(0.8, 1.2, days + 1), DAY),
        }
    )


def run_with_battery(case: railwatt.Case, size_mwh: float) -> railwatt.Run:
    """The plan tells the closed loop what stored energy is worth beyond its four hours."""
    case = case.changed(
        {
            "battery.max_mwh": size_mwh,
            "battery.power_mw": size_mwh / HOURS_TO_FILL,
            "battery.initial_mwh": 0,
        }
    )
    plan = railwatt.schedule(case, threads=1)
    return case.following(plan, "energy_value", "peak_target_mw").run(threads=1)


def plot(results: pd.DataFrame, days: int, file: str) -> None:
    parts = results.filter(like="costs.").rename(columns=lambda name: name.removeprefix("costs."))
    saved = (parts.iloc[0] - parts).iloc[1:]
    saved = saved.loc[:, saved.abs().max() > 0.01 * saved.abs().max().max()]
    axes = saved.plot.bar(stacked=True, rot=0, figsize=(7.5, 4.2))
    axes.plot(-results["change_eur"].to_numpy()[1:], "ko-", label="in all")
    axes.axhline(0, color="black", linewidth=0.6)
    axes.set(xlabel="Size of the battery (MWh)", ylabel="Saving against no battery (EUR)")
    axes.set_title(f"What a battery saves in {days} days, by part of the total cost")
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.legend(loc="upper left", frameon=False)
    plt.savefig(file, dpi=110, bbox_inches="tight")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case")
    parser.add_argument("--days", type=int, default=30)
    parser.add_argument("--plot", default="battery_worth.png")
    options = parser.parse_args()

    case = stretched(railwatt.load(options.case), options.days)
    with ProcessPoolExecutor() as pool:
        runs = pool.map(partial(run_with_battery, case), SIZES_MWH)
        table = railwatt.compare(dict(zip(SIZES_MWH, runs, strict=True)))
    results = pd.DataFrame(table).set_index("name").rename_axis("size_mwh")
    print(results[["status", "total_cost_eur", "change_eur"]].round().to_string())
    plot(results, options.days, options.plot)
    print(f"The plot is in {options.plot}.")


if __name__ == "__main__":
    main()
