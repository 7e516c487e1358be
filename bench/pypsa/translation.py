"""A case as a PyPSA network."""

import numpy as np
import pandas as pd
import pypsa
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

from bench.reference.case import STAGE_H, STAGE_S, Case, Fan, Item

UNLIMITED_MW = 1e5
QUIET = {"log_to_console": False}


class Translation:
    """With perfect foresight. A reservoir by itself is a storage unit, and one in a cascade is a
    store with links."""

    def __init__(self, case: Case) -> None:
        stages = np.arange(max(case.horizon, len(case.instants)))
        self.case, self.fan = case, Fan(case, case.start + STAGE_S * stages, ["true"], np.ones(1))
        self.network = pypsa.Network()
        self.network.set_snapshots(stages, default_snapshot_weightings=STAGE_H)
        self._initial_worth_eur = 0.0
        self._add_grid()
        is_cascade = any("downstream" in lake for lake in case.all("reservoir"))
        lakes = {lake["id"]: lake for lake in case.all("reservoir")}
        if is_cascade:
            self.network.add("Bus", [*lakes, "sea"], carrier="water")
            self._add_source("sea", "sea", -UNLIMITED_MW, 0)
        for plant in case.all("plant"):
            if "reservoir" not in plant:
                limit_mw, cost = plant["generation_max_mw"], plant["generation_cost"]
                self._add_source(plant["id"], plant["area"], 0, limit_mw, cost)
            elif is_cascade:
                self._add_cascade_step(plant, lakes[plant["reservoir"]])
            else:
                self._add_storage_unit(plant, lakes[plant["reservoir"]])

    def optimum_eur(self, secure: bool) -> float:
        optimize = self.network.optimize
        if secure:
            status = optimize.optimize_security_constrained(None, self._outages(), **QUIET)
        else:
            status = optimize(**QUIET)
        if status != ("ok", "optimal"):
            raise SystemExit(f"PyPSA ends with {status}")
        return self.network.objective + self._initial_worth_eur

    def roll(self) -> None:
        """Moves the horizon on by one stage at a time."""
        stages = self.case.horizon
        self.network.optimize.optimize_with_rolling_horizon(None, stages, stages - 1, **QUIET)

    def dispatch_cost_eur(self) -> float:
        """Of a cascade that has been solved."""
        network, eur_per_hour = self.network, 0.0
        powers_mw = {
            "Generator": network.generators_t.p,
            "Link": network.links_t.p0,
            "Store": network.stores_t.p,
        }
        for kind, power_mw in powers_mw.items():
            prices = network.get_switchable_as_dense(kind, "marginal_cost")
            eur_per_hour += (prices * power_mw).sum().sum()
        return STAGE_H * eur_per_hour

    def _series(self, item: Item, key: str) -> pd.Series:
        return pd.Series(self.fan(item, key)[:, 0], self.network.snapshots)

    def _add_source(
        self, name: str, bus: str, low: pd.Series, high: pd.Series, cost: pd.Series = 0
    ) -> None:
        limits = {"p_nom": 1, "p_min_pu": low, "p_max_pu": high}
        self.network.add("Generator", name, bus=bus, marginal_cost=cost, **limits)

    def _add_grid(self) -> None:
        """Each circuit is a line of its own. At 1 kV, a reactance is one over the susceptance."""
        add, series = self.network.add, self._series
        for area in self.case.all("area"):
            name = area["id"]
            add("Bus", name, v_nom=1)
            add("Load", f"{name} trains", bus=name, p_set=series(area, "motoring_mw"))
            self._add_source(f"{name} braking", name, 0, series(area, "braking_mw"))
        for line in self.case.all("line"):
            count = line.get("circuits", 1)
            each = {"x": count / line["susceptance_mw_per_rad"], "s_nom": line["limit_mw"] / count}
            for k in range(count):
                add("Line", f"{line['id']} {k}", bus0=line["from"], bus1=line["to"], **each)
        for unit in self.case.all("renewable"):
            self._add_source(unit["id"], unit["area"], 0, series(unit, "available_mw"))
        for unit in self.case.all("converter"):
            name, bus = unit["id"], unit["area"]
            self._add_source(f"{name} in", bus, 0, unit["max_mw"], series(unit, "import_price"))
            self._add_source(f"{name} out", bus, unit["min_mw"], 0, series(unit, "export_price"))

    def _add_storage_unit(self, plant: Item, lake: Item) -> None:
        """The water value is a cost for each hour of storage, which only the last stage has. That
        values all the water that is left, where railwatt values its rise."""
        rating_mw, stages = plant["generation_max_mw"], self.network.snapshots
        end_value = pd.Series(lake["water_value"] / STAGE_H * (stages == stages[-1]), stages)
        self._initial_worth_eur += lake["water_value"] * lake["initial_mwh"]
        self.network.add(
            "StorageUnit",
            plant["id"],
            bus=plant["area"],
            p_nom=rating_mw,
            p_min_pu=-plant["pumping_max_mw"] / rating_mw,
            efficiency_store=plant["pumping_efficiency"],
            marginal_cost=plant["generation_cost"],
            max_hours=lake["max_mwh"] / rating_mw,
            state_of_charge_initial=lake["initial_mwh"],
            inflow=self._series(lake, "inflow_mw"),
            marginal_cost_storage=-end_value,
        )

    def _add_cascade_step(self, plant: Item, lake: Item) -> None:
        """A store on a bus of water, with links for the turbine, the pump and the spillway."""
        add, name, area = self.network.add, lake["id"], plant["area"]
        below, factor = lake.get("downstream", "sea"), lake.get("downstream_factor", 0)
        size = {"e_nom": lake["max_mwh"], "e_initial": lake["initial_mwh"]}
        add("Store", name, bus=name, marginal_cost=lake["water_value"], **size)
        add("Load", f"{name} inflow", bus=name, p_set=-self._series(lake, "inflow_mw"))
        add("Link", f"{name} spill", bus0=name, bus1=below, efficiency=factor, p_nom=UNLIMITED_MW)
        turbine = {"p_nom": plant["generation_max_mw"], "marginal_cost": plant["generation_cost"]}
        add("Link", plant["id"], bus0=name, bus1=area, bus2=below, efficiency2=factor, **turbine)
        lift = plant["pumping_efficiency"]
        pump = {"p_nom": plant["pumping_max_mw"], "efficiency": lift, "efficiency2": -factor * lift}
        add("Link", f"{name} pump", bus0=area, bus1=name, bus2=below, **pump)

    def _outages(self) -> pd.Index:
        """The circuits whose loss cuts nothing off. Buses of water are islands from the start."""
        lines, buses = self.network.lines, self.network.buses.index

        def islands(rest: pd.DataFrame) -> int:
            ends = buses.get_indexer(rest.bus0), buses.get_indexer(rest.bus1)
            graph = sp.coo_matrix((np.ones(len(rest)), ends), shape=(len(buses), len(buses)))
            return connected_components(graph, directed=False)[0]

        intact = islands(lines)
        return lines.index[[islands(lines.drop(name)) == intact for name in lines.index]]
