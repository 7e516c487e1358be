"""The total cost of a run and each of its parts, worked by hand."""

import pytest
from yard import Yard, near

from bench.reference.costs import PARTS_OF_TOTAL_COST


def lossy(**network):
    """At 10 MW the line loses 0.1 MW, and one of the tangents touches there."""
    case = Yard().set("link", resistance_ohm=12.1, limit_mw=30)
    return case.set("network", loss_price=80, **network)


def draining(**keys):
    return Yard().with_battery(max_mwh=10, initial_mwh=8, power_mw=2, **keys)


CASES = {
    "import": (Yard(), {"grid": 1000}),
    "export": (
        Yard().with_gas(20, generation_max_mw=14).set("grid", min_mw=-9, export_price=60),
        {"grid": -4 * 60, "plant": 14 * 20},
    ),
    "wear": (draining(throughput_cost=3), {"grid": 800, "wear": 2 * 3}),
    "energy used": (draining(energy_value=60), {"grid": 800, "stored": 2 * 60}),
    "water gained": (
        Yard().with_lake(inflow_mw=3, water_value=120),
        {"grid": 1000, "stored": -3 * 120},
    ),
    "tracking is no cost": (draining(setpoint_mwh=0, tracking_weight=1), {"grid": 800}),
    "priced losses": (lossy(), {"grid": 1000, "losses": 0.1 * 80}),
    "supplied losses": (lossy(losses="supplied"), {"grid": 1010.1}),
    "peak": (
        Yard().set("grid", peak_target_mw=6).set("costs", peak_price=20),
        {"grid": 1000, "peak": 4 * 20},
    ),
    "spill": (Yard().set("west", braking_mw=14, spill_cost=5), {"spill": 4 * 5}),
    "curtailment": (
        Yard().add("renewable", "sun", available_mw=13, curtailment_cost=10),
        {"curtailment": 3 * 10},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_parts_add_up_to_the_total(planner, name):
    case, parts = CASES[name]
    kpis = planner.run(case, "--tolerance=1e-6").summary
    assert kpis["costs"] == near(dict.fromkeys(PARTS_OF_TOTAL_COST, 0) | parts)
    assert kpis["total_cost_eur"] == pytest.approx(sum(kpis["costs"].values()))
    assert kpis["dispatch_cost_eur"] == near(parts.get("grid", 0) + parts.get("plant", 0))


@pytest.mark.parametrize(("keys", "price"), [({}, 10_000), ({"unserved_price": 30}, 30)])
def test_shed_load_has_the_scarcity_price_and_is_still_shed_last(planner, keys, price):
    ran = planner.run(Yard().set("grid", max_mw=6).set("costs", **keys), expect=3)
    assert ran["west.unserved_mw"] == near([4] * 4)
    assert ran["west.price_eur_mwh"] == near([price] * 4)
    assert ran.summary["total_cost_eur"] == near(6 * 100 + 4 * price)


def test_a_negative_scarcity_price_is_refused(planner):
    planner.assert_refuses(Yard(), "costs", "unserved_price", -1, "negative")


def test_the_total_is_the_headline_of_the_summary_and_of_compare(planner, railwatt, tmp_path):
    """Only the peak tells the two runs apart."""
    case = Yard(10).set("grid", peak_target_mw=6)
    free = planner.run(case, "--tolerance=1e-7").folder.rename(tmp_path / "free")
    charged = planner.run(case, "--tolerance=1e-7", "--set=costs.peak_price=20")
    for text in charged.printed, railwatt("compare", free, charged.folder).stdout:
        first_cost = next(line for line in text.lower().splitlines()[1:] if " cost" in f" {line}")
        assert "total cost" in first_cost and "180" in first_cost
