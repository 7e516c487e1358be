"""Grids of any size with railway-like figures.

Following the schedule, with the plants making up the rest, is feasible in every scenario. The
cheapest dispatch is another one, and congests lines. The order of the random draws is part of
what a seed means: the optima in OPTIMA_EUR depend on it.
"""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from bench.cases import network
from bench.cases.draft import Draft, Item, Sheet
from bench.cases.profiles import Profiles, net_load_mw


@dataclass(frozen=True)
class Recipe:
    areas: int = 12
    horizon: int = 16
    scenarios: int = 20
    seed: int = 1  # an even one gives the scenarios unequal probabilities
    steps: int = 1
    start: str = "2024-03-12T06:00:00+01:00"
    price: float = 75  # EUR/MWh; 20 makes the middays negative
    chain: bool = False  # one corridor in place of a meshed grid
    generated: bool = False  # railwatt draws the scenarios, in place of a file of them
    lines_file: Path | None = None  # a real topology, which also sets the number of areas

    @property
    def size(self) -> str:
        return f"{self.areas} × {self.horizon} × {self.scenarios}"

    def draft(self) -> Draft:
        return _Maker(self).draft()

    def write(self, folder: Path) -> Path:
        return self.draft().write(folder)


class _Maker:
    def __init__(self, recipe: Recipe) -> None:
        self.corridors = network.read_corridors(recipe.lines_file) if recipe.lines_file else []
        if self.corridors:
            recipe = replace(recipe, areas=1 + max(max(c.start, c.end) for c in self.corridors))
        self.recipe = recipe
        self.random = np.random.RandomState(recipe.seed)
        self.start = datetime.fromisoformat(recipe.start)
        self.instants = self.start.minute // 15 + np.arange(recipe.steps)  # rows of series.csv
        hours = (int(self.instants[-1]) + 1 + recipe.horizon) // 4 + 2
        self.profiles = Profiles(self.random, self.start.hour + np.arange(4 * hours) / 4)

        size_mw = 26 * self.random.lognormal(-0.125, 0.5, recipe.areas)
        self.converters, self.plants = self._sites(0.5), self._sites(0.5)
        self.batteries, self.solar = self._sites(0.3), self._sites(0.3)
        self.forecast = self.profiles.forecast(size_mw, np.isin(range(recipe.areas), self.solar))
        self.measured = self.profiles.outcomes(self.forecast, 1)
        self.fans = self.profiles.outcomes(self.forecast, recipe.scenarios)

        self.peak_mw = 1.35 * size_mw.sum()
        self.converter_shares = self._shares(len(self.converters))
        self.plant_shares = self._shares(len(self.plants))
        hourly_mw = net_load_mw(self.forecast).sum(axis=1).reshape(hours, 4).mean(axis=1)
        self.schedule_mw = 0.42 * hourly_mw.clip(0)[:, None] * self.converter_shares

        hour = self.start.replace(minute=0)
        self.stamps = [(hour + timedelta(minutes=15 * k)).isoformat() for k in range(4 * hours)]
        sheets = {"series.csv": self.stamps, "day_ahead.csv": self.stamps[::4]}
        sheets |= {} if recipe.generated else {"scenarios.csv": []}
        self.case = Draft({}, {file: Sheet({"time": times}) for file, times in sheets.items()})
        self.price = self.case.series("price", self.profiles.prices(recipe.price))

    def draft(self) -> Draft:
        recipe = self.recipe
        self.case.tables = {
            "time": {"start": self.start, "steps": recipe.steps, "horizon": recipe.horizon},
            "network": {"reference": "a0", "voltage_kv": network.VOLTAGE_KV, "loss_price": 80},
            "costs": {"peak_price": 120},
            "market": {"gate_closure_minutes": 30},
            "scenarios": {"file": "scenarios.csv"},
            "area": [self._area(area) for area in range(recipe.areas)],
            "line": self._lines(),
            "converter": [self._converter(k, area) for k, area in enumerate(self.converters)],
            "battery": [self._battery(k, area) for k, area in enumerate(self.batteries)],
            "plant": [self._plant(k, area) for k, area in enumerate(self.plants)],
            "renewable": [self._renewable(k, area) for k, area in enumerate(self.solar)],
        }
        if recipe.generated:
            self.case.tables["scenarios"] = {"count": recipe.scenarios, "seed": recipe.seed}
        else:
            self.case.sheets["scenarios.csv"].labels = self._scenario_labels()
        return self.case

    def _sites(self, share: float) -> list[int]:
        areas = self.recipe.areas
        return self.random.permutation(areas)[: max(1, round(share * areas))].tolist()

    def _shares(self, count: int) -> np.ndarray:
        weights = self.random.uniform(0.5, 1.5, count)
        return weights / weights.sum()

    def _uncertain(self, name: str, key: str, area: int) -> Item:
        """A measurement with its forecast and its column of scenarios."""
        if not self.recipe.generated:
            fan_mw, horizon = self.fans[key][:, :, area], self.recipe.horizon
            issues = [fan_mw[now + 1 : now + horizon].T.ravel() for now in self.instants]
            self.case.series(f"{name}.{key}", np.concatenate(issues), "scenarios.csv")
        forecast = key.replace("_mw", "_forecast_mw")
        return {
            key: self.case.series(f"{name}.{key}", self.measured[key][:, 0, area]),
            forecast: self.case.series(f"{name}.{forecast}", self.forecast[key][:, area]),
        }

    def _scenario_labels(self) -> dict[str, list[str]]:
        count = self.recipe.scenarios
        weights = np.ones(count) if self.recipe.seed % 2 else self.random.randint(1, 4, count)
        rows = [
            (self.stamps[now], f"s{m}", repr(probability), self.stamps[now + t])
            for now in self.instants
            for m, probability in enumerate((weights / weights.sum()).tolist())
            for t in range(1, self.recipe.horizon)
        ]
        names = ("issued", "scenario", "probability", "time")
        return {name: [row[k] for row in rows] for k, name in enumerate(names)}

    def _area(self, area: int) -> Item:
        name = f"a{area}"
        motoring = self._uncertain(name, "motoring_mw", area)
        return {"id": name, "spill_cost": 5} | motoring | self._uncertain(name, "braking_mw", area)

    def _lines(self) -> list[Item]:
        """Each can carry a little more than following the schedule ever asks of it."""
        layout = network.chain if self.recipe.chain else network.mesh
        corridors = self.corridors or layout(self.random, self.recipe.areas)
        injection_mw = -np.concatenate([net_load_mw(self.fans), net_load_mw(self.measured)], axis=1)
        injection_mw[:, :, self.converters] += np.repeat(self.schedule_mw, 4, axis=0)[:, None]
        injection_mw[:, :, self.plants] -= injection_mw.sum(2, keepdims=True) * self.plant_shares
        largest_mw = np.abs(network.flows_mw(corridors, injection_mw)).max(axis=(0, 1))
        return [
            {
                "id": f"l{k}",
                "from": f"a{corridor.start}",
                "to": f"a{corridor.end}",
                "susceptance_mw_per_rad": corridor.susceptance_mw_per_rad,
                "limit_mw": np.ceil(largest_mw[k] * 1.1 / 10 + 1) * 10,
                "resistance_ohm": corridor.resistance_ohm,
            }
            for k, corridor in enumerate(corridors)
        ]

    def _converter(self, k: int, area: int) -> Item:
        rating_mw = np.ceil(self.peak_mw * self.converter_shares[k] / 5) * 5
        schedule_mw = self.schedule_mw[:, k]
        return {
            "id": f"c{k}",
            "area": f"a{area}",
            "min_mw": -rating_mw if k % 3 else 0,
            "max_mw": rating_mw,
            "ramp_mw": 0.3 * rating_mw,
            "previous_mw": round(schedule_mw[0], 3),
            "import_price": self.price | {"offset": self.random.randint(4, 14)},
            "export_price": self.price | {"offset": -6},
            "schedule_mw": self.case.series(f"c{k}.schedule_mw", schedule_mw, "day_ahead.csv"),
            "peak_target_mw": 0.6 * rating_mw,
        }

    def _battery(self, k: int, area: int) -> Item:
        capacity_mwh = self.random.choice([8, 12, 20, 30])
        hours = np.arange(len(self.schedule_mw))
        level_mwh = capacity_mwh * (0.5 + 0.25 * np.sin(2 * np.pi * hours / 12))
        return {
            "id": f"b{k}",
            "area": f"a{area}",
            "min_mwh": 0.1 * capacity_mwh,
            "max_mwh": capacity_mwh,
            "power_mw": 0.75 * capacity_mwh,
            "charge_efficiency": 0.95,
            "discharge_efficiency": 0.94,
            "initial_mwh": 0.5 * capacity_mwh,
            "terminal_mwh": 0.4 * capacity_mwh,
            "throughput_cost": 4,
            "setpoint_mwh": self.case.series(f"b{k}.setpoint_mwh", level_mwh, "day_ahead.csv"),
            "tracking_weight": 0.2,
        }

    def _plant(self, k: int, area: int) -> Item:
        rating_mw = np.ceil(1.05 * self.peak_mw * self.plant_shares[k] / 5) * 5
        return {
            "id": f"g{k}",
            "area": f"a{area}",
            "generation_max_mw": rating_mw,
            "pumping_max_mw": 0.5 * rating_mw if k % 3 == 0 else 0,
            "generation_cost": self.random.randint(55, 110),
            "pumping_cost": 2,
            "quadratic_cost": round(25 / rating_mw, 3) if k % 4 != 3 else 0,
        }

    def _renewable(self, k: int, area: int) -> Item:
        unit = {"id": f"r{k}", "area": f"a{area}", "curtailment_cost": 10}
        return unit | self._uncertain(f"r{k}", "available_mw", area)
