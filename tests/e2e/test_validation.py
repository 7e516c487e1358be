"""Quick slices of ./dev bench pypsa and ./dev bench study."""

from argparse import Namespace

import pytest

from bench import study
from bench.reference.results import GAP


@pytest.mark.usefixtures("program")
@pytest.mark.filterwarnings("ignore")
def test_pypsa_finds_the_same_optimum_with_a_cascade_and_security(tmp_path):
    pytest.importorskip("pypsa", reason="needs requirements/pypsa.txt")
    from bench.pypsa.__main__ import Family, compare_optima

    family = Family("small", areas=6, horizon=8, water=True, cascade=True, secure=True)
    difference, _ = compare_optima(family, 1, tmp_path)
    assert difference <= GAP


@pytest.mark.usefixtures("program")
def test_in_the_study_perfect_foresight_beats_one_forecast(tmp_path):
    options = Namespace(days=1, scenarios=4, short_premium=100, long_premium=30, trading_cost=3)
    folder = study.draft_case(1, options).write(tmp_path)
    total_eur = {name: study.costs_eur(folder, name)[0] for name in study.CONTROLLERS}
    assert total_eur["Perfect foresight"] < total_eur["One forecast"]
