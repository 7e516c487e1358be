"""What is the battery worth in a day? Run as: python battery_worth.py data/three-areas"""

import sys

import pandas as pd

import railwatt

case = railwatt.load(sys.argv[1])
run = case.run()
without = case.changed({"battery.power_mw": 0}).run()

dispatch = pd.DataFrame(run.dispatch).set_index("time")
print(dispatch[["converter.power_mw", "battery.energy_mwh"]].resample("6h").mean().round(1))
saved_eur = without.kpis["dispatch_cost_eur"] - run.kpis["dispatch_cost_eur"]
print(f"The battery saves {saved_eur:.0f} EUR.")
