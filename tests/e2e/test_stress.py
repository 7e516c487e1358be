"""Quick slices of ./dev stress."""

import pytest

from bench.cases.features import FEATURES
from bench.stress.random_cases import try_seed
from bench.stress.year import check_year

REGULARISED_WITH_A_COST_NEAR_ZERO = 641
COSTS_THAT_ALMOST_CANCEL = 758
A_SCARCITY_PRICE_BEHIND_A_RAMP = 377
RELAXED_WITH_MANY_EQUALLY_GOOD_PLANS = [261, 799, 927, 940]


@pytest.mark.usefixtures("program")
@pytest.mark.parametrize("seed", [*range(45), REGULARISED_WITH_A_COST_NEAR_ZERO])
def test_a_random_case_has_a_dispatch_or_a_clear_refusal(seed, tmp_path):
    trial = try_seed(seed, tmp_path)
    assert trial.faults == [], trial.story


@pytest.mark.usefixtures("program")
@pytest.mark.parametrize(
    "seed", [*range(45), COSTS_THAT_ALMOST_CANCEL, A_SCARCITY_PRICE_BEHIND_A_RAMP]
)
def test_a_random_case_beyond_the_paper_has_one_too(seed, tmp_path):
    trial = try_seed(seed, tmp_path, list(FEATURES))
    assert trial.faults == [], trial.story


@pytest.mark.usefixtures("program")
@pytest.mark.parametrize("seed", RELAXED_WITH_MANY_EQUALLY_GOOD_PLANS)
def test_supplied_losses_settle_where_constraints_give_way(seed, tmp_path):
    trial = try_seed(seed, tmp_path, list(FEATURES))
    assert (trial.ending, trial.faults) == ("relaxed", []), trial.story


@pytest.mark.usefixtures("program")
def test_ten_days_on_real_prices(shared, tmp_path):
    prices = shared / "data" / "smard" / "prices_2024_hour_de.csv"
    assert check_year(10 * 96, 3, prices, tmp_path).faults == []
