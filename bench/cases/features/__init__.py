"""Changes to a drafted case that bring in the railway beyond the paper, with random values.

They are applied after the variations and troubles, in the order of FEATURES.
"""

from bench.cases.features import assets, knowledge, money, network
from bench.cases.variations import Change

FEATURES: dict[str, Change] = {
    change.__name__: change
    for change in (
        assets.water,
        assets.plant_limits,
        assets.battery_values,
        assets.reserves,
        network.outages,
        network.other_loads,
        network.converter_losses,
        network.supplied_losses,
        network.security,
        network.zones,
        money.balance_groups,
        money.trading,
        money.billing,
        money.unserved_price,
        knowledge.delay,
        knowledge.history,
    )
}
