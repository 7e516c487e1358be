"""Quick slices of ./dev stress."""

import pytest

from bench.stress.random_cases import try_seed
from bench.stress.year import check_year


@pytest.mark.usefixtures("program")
@pytest.mark.parametrize("seed", [*range(60), 641])  # 641 is strongly regularised
def test_a_random_case_has_a_dispatch_or_a_clear_refusal(seed, tmp_path):
    trial = try_seed(seed, tmp_path)
    assert trial.faults == [], trial.story


@pytest.mark.usefixtures("program")
def test_a_month_on_real_prices(shared, tmp_path):
    prices = shared / "data" / "smard" / "prices_2024_hour_de.csv"
    assert check_year(31 * 96, 3, prices, tmp_path).faults == []
