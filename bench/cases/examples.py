"""Instants of the example cases, with reservoirs, supplied losses and a balance group."""

import shutil
import tomllib
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any

from bench import program
from bench.cases.draft import Draft

LEAST_STORAGE_COST = 40  # EUR/MWh; a cheaper plant is taken for run-of-river
RESERVOIR_HOURS = 12


@dataclass(frozen=True)
class Example:
    case_file: Path
    hour: int  # of the case's first day

    def write(self, folder: Path) -> Path:
        """N−1 and delayed measurements are left out: a peer's QP has no fair form of them."""
        shutil.copytree(self.case_file.parent, folder, copy_function=shutil.copyfile)
        folder.chmod(0o755)
        tables = tomllib.loads(self.case_file.read_text(encoding="utf-8"))
        if "timetable" in tables:
            self._replace_timetable(tables, folder)
        tables = {name: table for name, table in tables.items() if isinstance(table, dict | list)}
        tables.pop("security", None)
        tables["time"].pop("measurement_delay", None)
        tables["time"].update(start=tables["time"]["start"] + timedelta(hours=self.hour), steps=1)
        for asset in tables["converter"] + tables["plant"]:
            asset.pop("previous_mw", None)
        tables["network"]["losses"] = "supplied"
        if "reservoir" not in tables:
            _add_reservoirs(tables)
        if "balance_group" not in tables:
            _add_balance_group(tables)
        return Draft(tables, {}).write(folder)

    def _replace_timetable(self, tables: dict[str, Any], folder: Path) -> None:
        """By the series that `synth` makes of it, which the reference can read."""
        done = program.run("synth", self.case_file, "--out", folder)
        if done.code:
            raise RuntimeError(f"synth exits {done.code}: {done.stderr}")
        del tables["timetable"]
        tables.pop("train", None)
        for area in tables["area"]:
            area.pop("feed_points", None)
            for key in ("motoring", "braking"):
                series = {"file": "traction.csv", "column": f"{area['id']}.{key}_mw"}
                area.setdefault(f"{key}_mw", series)
                area.setdefault(f"{key}_forecast_mw", series)


def _add_reservoirs(tables: dict[str, Any]) -> None:
    """A half-full one for each storage plant, whose cost becomes the value of its water."""
    tables["reservoir"] = []
    for plant in tables["plant"]:
        cost, rating_mw = plant.get("generation_cost", 0), plant["generation_max_mw"]
        if isinstance(cost, dict) or isinstance(rating_mw, dict) or cost < LEAST_STORAGE_COST:
            continue
        name, size_mwh = f"{plant['id']}_lake", RESERVOIR_HOURS * rating_mw
        plant.update(reservoir=name, generation_cost=2, pumping_cost=2)
        tables["reservoir"].append(
            {
                "id": name,
                "max_mwh": size_mwh,
                "min_mwh": 0.3 * size_mwh,
                "initial_mwh": 0.5 * size_mwh,
                "inflow_mw": 0.15 * rating_mw,
                "water_value": cost - 2,
            }
        )


def _add_balance_group(tables: dict[str, Any]) -> None:
    """All converters, with a quarter of their rating bought ahead."""
    rating_mw = sum(converter["max_mw"] for converter in tables["converter"])
    group = {"id": "railway", "schedule_mw": rating_mw / 4, "short_premium": 40, "long_premium": 25}
    tables["balance_group"] = [group]
