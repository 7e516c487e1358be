"""The parts of the model. Each has `formulate`, which adds it to the QP, and `check`, which
measures its violations and costs in finished results without using the QP."""

from bench.reference.subjects import (
    areas,
    balance_groups,
    batteries,
    converters,
    free_supply,
    lines,
    losses,
    peaks,
    plants,
    reserves,
    reservoirs,
    schedules,
    security,
)

# A subject may use what those before it have added.
SUBJECTS = (
    free_supply,
    lines,
    converters,
    batteries,
    plants,
    reservoirs,
    losses,
    security,
    reserves,
    schedules,
    balance_groups,
    peaks,
    areas,
)
