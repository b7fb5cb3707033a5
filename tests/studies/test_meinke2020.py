import warnings

import numpy as np
import pandas as pd
import pytest

from peerwatt.assets import chp
from peerwatt.errors import InputError
from peerwatt.studies.meinke2020 import analysis, scenario
from peerwatt.studies.meinke2020.claims import computations
from peerwatt.studies.meinke2020.profiles_model import standard_loads


@pytest.fixture(scope="module")
def paper(settings_with):
    return settings_with(quick=True).papers["meinke2020"]


@pytest.fixture(scope="module")
def model(paper, models_of):
    return models_of("meinke2020", paper)["profiles"]


@pytest.fixture(scope="module")
def results(paper, model):
    return analysis.combine(
        paper.scenarios, model, {name: scenario.run(model, each) for name, each in paper.scenarios.items()}
    )


def test_chp_follows_heat_up_to_its_rating(model):
    assert chp.output_per_kw(np.array([0, 1, 2, 4.0]), 0.5).tolist() == [0, 0.5, 1, 1]
    by_day = model["shapes"].chp_apartment.to_numpy().reshape(-1, 24).mean(axis=1)
    assert by_day[:31].mean() > 3 * by_day[181:212].mean()


def test_loads_and_original_bills_are_the_papers(results):
    hours = results.chosen("hours").query("scenario == 'scenario1'").groupby("peer", sort=False)
    assert hours.demand_kwh.sum().tolist() == pytest.approx([218.2, 179.8, 27.4, 24.1, 20.2])
    assert hours.shifted_kwh.sum().tolist() == pytest.approx([218.2, 179.8, 27.4, 24.1, 20.2])
    assert analysis.bills_table(results).query("peer == 'Community'").original.tolist() == pytest.approx([75.22, 62.12])


def test_pricing_alone_harms_nobody_on_any_day(results):
    assert analysis.methods_table(results, "year").query("method == 'pricing only'").days_nobody_loses.tolist() == [
        365,
        365,
    ]


def test_a_users_distances_decide_the_matching(paper, model):
    far_from_first = [[0, *[9] * 5], *([9, *[1] * 5] for _ in range(5))]
    trades = scenario.run(model, paper.scenarios["scenario2"].model_copy(update={"distances": far_from_first}))[
        "trades"
    ]
    assert trades.distance.tolist() == np.ravel(far_from_first).tolist()
    assert trades.eval("kwh * distance").sum() <= trades.eval("pro_rata_kwh * distance").sum() + 1e-6


def test_distances_of_the_wrong_size_are_refused(settings_with):
    with pytest.raises(InputError, match="6 rows of 6: CB, AB"):
        settings_with(meinke2020={"parameters": {"distances": [[0, 1], [1, 0]]}})


def test_every_claim_has_a_computation(paper, results):
    assert set(computations(results)) == set(paper.claims)


def test_standard_loads_survive_a_warning_from_pandas(monkeypatch):
    sort_index, filters = pd.DataFrame.sort_index, list(warnings.filters)

    def deprecated(*arguments, **options):
        warnings.warn("inplace is deprecated", DeprecationWarning, stacklevel=2)
        return sort_index(*arguments, **options)

    monkeypatch.setattr(pd.DataFrame, "sort_index", deprecated)
    shares = standard_loads(2013)
    assert len(shares) == 8760
    assert shares.sum().tolist() == pytest.approx([1, 1, 1], abs=0.01)
    assert warnings.filters == filters
