"""`railwatt import` of PyPSA's CSV export, against sums by hand and against PyPSA itself."""

import numpy as np
import pytest
from by_hand import read_json, read_rows
from pytest import approx

# Two hours with 10 MW of load, at 20 and at 100 EUR/MWh.
FILES = {
    "snapshots": ",snapshot,objective,stores,generators\n"
    "0,2025-05-14 08:00:00,1.0,1.0,1.0\n1,2025-05-14 09:00:00,1.0,1.0,1.0",
    "buses": "name\nbern",
    "loads": "name,bus,p_set\nbern,bern,10",
    "generators": "name,bus,p_nom\nbern,bern,inf",
    "generators-marginal_cost": ",bern\n0,20\n1,100",
}


@pytest.fixture
def import_files(railwatt, tmp_path):
    def run(changes, expect=0):
        (tmp_path / "export").mkdir()
        for stem, text in (FILES | changes).items():
            (tmp_path / "export" / f"{stem}.csv").write_text(text + "\n")
        return railwatt("import", tmp_path / "export", "--out", tmp_path / "case", expect=expect)

    return run


@pytest.fixture
def optimum(railwatt, tmp_path):
    """Of the case that has been imported."""

    def run():
        railwatt("solve", tmp_path / "case", "--out", tmp_path / "plan")
        return read_json(tmp_path / "plan" / "result.json")["objective_eur"]

    return run


@pytest.mark.parametrize(
    ("changes", "cost"),
    [
        ({}, 1200),
        ({"snapshots": ",snapshot,objective,stores\n0,a,3,3\n1,b,0.5,0.5"}, 600 + 500),
        ({"snapshots": ",snapshot,objective,stores\n0,1,7,1\n1,0,1,1"}, 1400 + 1000),
        (
            {
                "snapshots": "name,weightings\n2011-01-01 00:00,1\n2011-01-01 01:00,2",
                "generators-marginal_cost": "name,bern\n2011-01-01 01:00,100\n2011-01-01 00:00,20",
            },
            200 + 2000,
        ),
        ({"loads": "name,bus,p_set,active\na,bern,10,True\nb,bern,99,False"}, 1200),
        ({"generators": "name,bus,p_nom,sign\nbern,bern,1e5,0.5"}, 2400),
        ({"storage_units": "name,bus,p_nom,efficiency_store\ns,bern,5,0.8"}, 15 * 20 + 6 * 100),
        (
            {
                "storage_units": "name,bus,p_nom,p_min_pu,inflow,efficiency_dispatch\n"
                "s,bern,9,0,4,0.5"
            },
            1200 - 4 * 100,
        ),
        ({"stores": "name,bus,e_nom,e_min_pu,e_initial\ns,bern,8,0.25,3"}, 15 * 20 + 4 * 100),
    ],
)
def test_each_attribute_counts_as_in_pypsa(import_files, optimum, changes, cost):
    assert import_files(changes).stderr == ""
    assert optimum() == approx(cost, rel=3e-4)


def test_names_stay_text_and_become_unique(import_files, optimum, tmp_path):
    import_files(
        {
            "buses": 'name\nbern\nBern\n"#1 ""a\\b"""',
            "generators": "name,bus,p_nom\n=g,bern,50\nbern,bern,0",
            "generators-marginal_cost": ",=g\n0,20\n1,100",
        }
    )
    assert optimum() == approx(1200, rel=3e-4)
    columns = set(read_rows(tmp_path / "plan" / "plan.csv")[0])
    assert {"Bern area.angle_rad", '#1 "a\\b".angle_rad', "bern plant.generation_mw"} <= columns


def test_what_is_left_out_is_named(import_files):
    done = import_files(
        {
            "generators": "name,bus,p_nom,committable,p_nom_extendable,ramp_limit_up,carrier\n"
            "bern,bern,50,True,True,0.5,gas",
            "buses": "name,novel\nbern,1",
            "storage_units": "name,bus,p_nom,standing_loss,cyclic_state_of_charge\n"
            "s,bern,1,0.1,True",
            "links": "name,bus0,bus1\ncable,bern,bern",
            "global_constraints": "name,constant\nco2,5",
            "generators-stand_by_cost": ",bern\n0,1\n1,2",
            "generators-p": ",bern\n0,10\n1,10",
        }
    )
    for words in (
        *("commitment", "expansion", "ramp", '"novel"', '"standing_loss"', "cycle"),
        *('"cable"', '"co2"', "generators-stand_by_cost.csv"),
    ):
        assert words in done.stderr
    assert "generators.csv: carrier" in done.stdout
    assert "generators-p.csv" in done.stdout


def test_months_are_dispatched_step_by_step(import_files, railwatt, tmp_path):
    done = import_files({"snapshots": ",stores,objective\n0,744,744\n1,24,24"})
    assert "outlast one horizon" in done.stderr
    assert "steps = 3072\nhorizon = 96" in (tmp_path / "case" / "case.toml").read_text()
    railwatt("check", tmp_path / "case")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"loads": "name,bus\nl,thun"}, 'loads.csv:2: "l": bus "thun" is not in buses.csv'),
        ({"loads": "name,bus,p_set\nl,bern,much"}, 'loads.csv:2: "much" in column "p_set"'),
        ({"loads": "name;bus;p_set\nl;bern;1"}, "commas"),
        ({"loads-p_set": ",bern\n0,1"}, "1 rows for 2 snapshots"),
        ({"loads-p_set": ",bern\n0,1\n1,"}, "has no value"),
        ({"loads-p_set": ",thun\n0,1\n1,2"}, 'column "thun" is not a name in loads.csv'),
        ({"lines": "name,bus0,bus1,type\nl,bern,bern,wire"}, "calculate_dependent_values"),
        ({"snapshots": ",stores\n0,1e8"}, "limit"),
    ],
)
def test_a_bad_export_is_refused_with_its_cause(import_files, tmp_path, changes, words):
    assert words in import_files(changes, expect=2).stderr
    assert not (tmp_path / "case").exists()


def invented_network(pypsa, minutes, seed):
    """A ring of five buses and a sixth behind two transformers, with all that a case can hold."""
    draw = np.random.default_rng(seed)
    n = pypsa.Network()
    n.set_snapshots(
        np.datetime64("2025-05-14T06:00") + np.arange(12) * np.timedelta64(minutes, "m")
    )
    n.snapshot_weightings = n.snapshot_weightings * (minutes / 60)

    def series(least, most):
        return draw.uniform(least, most, 12)

    for k in range(6):
        n.add("Bus", str(k), v_nom=132 if k < 5 else 66, x=7 + k / 10, y=47)
        n.add("Load", str(k), bus=str(k), p_set=series(5, 45))
        quadratic = draw.uniform(0.1, 0.4)
        costs = {"marginal_cost": 150 + 10 * k, "marginal_cost_quadratic": quadratic}
        n.add("Generator", str(k), bus=str(k), p_nom=90, p_min_pu=0.02, **costs)
    for k in range(5):
        ends = {"bus0": str(k), "bus1": str((k + 1) % 5)}
        n.add("Line", str(k), x=draw.uniform(5, 20), r=2, s_nom=45, s_max_pu=series(0.7, 1), **ends)
    n.add("Line", "typed", bus0="0", bus1="2", type="149-AL1/24-ST1A 110.0", length=60, s_nom=30)
    n.add("Transformer", "a", bus0="1", bus1="5", x=0.1, s_nom=25, tap_ratio=1.05)
    n.add("Transformer", "b", bus0="3", bus1="5", x=0.12, s_nom=20, phase_shift=2)

    ramps = {"ramp_limit_up": 0.05, "ramp_limit_down": 0.05} if minutes == 15 else {}
    market = {"p_nom": 200, "p_min_pu": -0.3, "marginal_cost": series(20, 190)}
    n.add("Generator", "market", bus="0", **market, **ramps)
    n.add("Generator", "sun", bus="4", p_nom=30, p_max_pu=series(0, 1))
    n.add("Generator", "held", bus="2", p_nom=9, p_set=series(1, 5), marginal_cost=300)
    losses = {"efficiency_store": 0.9, "efficiency_dispatch": 0.85}
    n.add("StorageUnit", "cell", bus="2", p_nom=10, cyclic_state_of_charge=True, **losses)
    lake = {"max_hours": 2, "inflow": series(0, 6), "state_of_charge_initial": 20}
    n.add(
        "StorageUnit", "lake", bus="3", p_nom=30, p_min_pu=-0.5, marginal_cost=3, **lake, **losses
    )
    n.add("Store", "tank", bus="5", e_nom=12, e_min_pu=0.25, e_initial=5)
    return n


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("minutes", "seed"), [(15, 1), (60, 2), (180, 3)])
def test_a_network_that_pypsa_exports_reaches_its_optimum(
    railwatt, optimum, tmp_path, minutes, seed
):
    network = invented_network(pytest.importorskip("pypsa"), minutes, seed)
    assert network.optimize(log_to_console=False) == ("ok", "optimal")
    network.export_to_csv_folder(tmp_path / "export")
    assert railwatt("import", tmp_path / "export", "--out", tmp_path / "case").stderr == ""
    assert optimum() == approx(network.objective, rel=1e-4)
