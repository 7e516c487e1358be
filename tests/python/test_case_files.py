from datetime import datetime

from pytest import approx

import railwatt


def test_a_change_reaches_an_item_in_a_table(depot):
    (depot / "plants.csv").write_text("id,area,generation_max_mw\nhydro,depot,5\n")
    case = railwatt.load(depot).changed({"tables.plant": "plants.csv"})
    assert case.run().dispatch["hydro.generation_mw"] == approx([5] * 4, abs=0.02)
    run = case.changed({"hydro.generation_max_mw": [1, 2, 3, 4, 5]}).run()
    assert run.dispatch["hydro.generation_mw"] == approx([1, 2, 3, 4], abs=0.02)


def test_a_changed_series_from_0015_to_midnight_has_start_stamps(depot):
    start = datetime.fromisoformat("2024-05-13T00:15+02:00")
    case = railwatt.load(depot).changed(
        {"time.start": start, "link.import_price": 50, "store.power_mw": 0}
    )
    run = case.changed({"depot.motoring_mw": [10 + k / 4 for k in range(96)]}).run()
    assert run.dispatch["link.power_mw"] == approx([10, 10.25, 10.5, 10.75], abs=0.02)
