"""Advice on communities that are small enough to work out by hand."""

import numpy as np
import pandas as pd
import pytest

import peerwatt as pw
from peerwatt.community.results.advice import words

TARIFF = {"import": 0.3, "export": 0.1}


def at(hour, **kwh):
    times = pd.date_range("2023-06-05", periods=24, freq="h", tz="UTC")
    return pd.DataFrame({name: np.where(times.hour == hour, float(amount), 0) for name, amount in kwh.items()}, times)


def compared(markets=("key_pro_rata",), **keys):
    return pw.compare(pw.Community(timezone="UTC", **{"tariff": TARIFF, **keys}), markets=list(markets)).tables


def three(markets=("key_pro_rata",), **keys):
    return compared(markets, load=at(12, A=0, B=5, C=3), generation=at(12, A=5), **keys)


def savings(tables, market):
    return tables["members"].grid_bill.to_numpy() - tables["bills"].query("market == @market").bill.to_numpy()


@pytest.fixture
def roof(write):
    """10 kWh at noon."""
    return {"file": str(write("roof.csv", at(12, roof=10).add_suffix(" (kWh)").rename_axis("time").to_csv()))}


def test_the_splits_of_three_and_who_would_leave():
    tables = three(["shapley", "key_pro_rata", "equilibrium"])
    assert tables["members"].grid_bill.tolist() == pytest.approx([-0.5, 1.5, 0.9])
    assert savings(tables, "shapley") == pytest.approx([0.6, 0.3, 0.1])
    assert savings(tables, "key_pro_rata") == pytest.approx([0.5, 0.3125, 0.1875])
    assert savings(tables, "equilibrium") == pytest.approx([1, 0, 0])
    assert tables["excess"].excess.tolist() == pytest.approx([0.1, 0.1875, 0])
    assert tables["groups"].least_excess[0] == pytest.approx(0)
    assert "'A' and 'B' would gain 0.10 GBP" in words.on_leaving(tables, "shapley")[0]
    assert "no group would gain" in words.on_leaving(tables, "equilibrium")[0]
    assert "from 0.10 GBP to 0.60 GBP" in words.on_shapley(tables)[0]


def test_groups_serve_the_dearest_tariff_first():
    """With C at 0.50: v(AB) = 1, v(AC) = 1.2, and v(ABC) = 1.2 + 0.4."""
    tables = three(["shapley"], members={"C": {"tariff": {"import": 0.5}}})
    assert savings(tables, "shapley") == pytest.approx([0.9, 0.3, 0.4])


def test_members_bring_their_part_of_the_roof(roof):
    """Alone, A uses 2 of its 5 kWh and B all 5. Together they use 10."""
    tables = compared(["shapley"], load=at(12, A=2, B=9), shared_generation=roof)
    assert savings(tables, "shapley") == pytest.approx([0.2 * (2 + 1.5), 0.2 * (5 + 1.5)])


def test_beyond_twelve_members_the_results_are_labelled():
    load = at(12, A=0, **{f"m{number}": number for number in range(1, 14)})
    tables = compared(load=load, generation=at(12, A=20))
    assert "lower bound" in words.on_leaving(tables, "key_pro_rata")[1]
    assert "standard errors" in words.on_shapley(tables)[1]


def test_the_best_shares_follow_the_need(roof):
    members = {"A": {"share": 0.6}, "B": {"share": 0.4}}
    tables = compared(["key_static"], load=at(12, A=2, B=8), shared_generation=roof, members=members)
    assert tables["best_shares"].share.tolist() == pytest.approx([0.2, 0.8])
    assert "save 2.00 GBP, against 1.20 GBP with the agreed shares and 1.40 GBP" in words.on_shares(tables)[0]


def test_the_price_range_with_a_charge_and_vat():
    """A buyer saves 0.36 and half of a charge of 0.12, and pays 1.2 times the price."""
    tariff = TARIFF | {"vat": 0.2, "charges": {"network": {"rate": 0.1, "on_shared": 0.5}}}
    tables = three(tariff=tariff)
    assert "from 0.1000 GBP to 0.3500 GBP a kWh" in words.on_price(tables)[0]
    for price, losers in {0.099: 1, 0.1: 0, 0.35: 0, 0.351: 2}.items():
        assert (savings(three(tariff=tariff, sharing={"price": price}), "key_pro_rata") < -1e-9).sum() == losers


def test_an_empty_price_range_names_who_would_lose():
    """With a fee of 0.45, A needs 0.1 + 0.45 / 5, and C can pay 0.3 - 0.45 / 1.875. D gets nothing for its fee."""
    tables = compared(load=at(12, A=0, B=5, C=3, D=0), generation=at(12, A=5), sharing={"per_day": 0.45})
    assert words.on_price(tables)[:3] == [
        "Under Pro rata key, there is no local price at which no member loses.",
        "'D' would lose at any price.",
        "'A' would lose below 0.1900 GBP a kWh, and 'C' above 0.0600 GBP.",
    ]


def test_a_roof_pays_back_and_a_smaller_one_is_better(roof):
    """Each day 5 kWh replace imports and 5 are exported: 2.00. At half the size, 1.50."""
    costs = {"cost": 3650, "lifetime_years": 10, "discount_rate": 0.05, "sizes": [{"scale": 0.5, "cost": 2000}]}
    members = {"A": {"share": 0.9}, "B": {"share": 0.1}}
    tables = compared(load=at(12, A=1, B=4), shared_generation=roof | costs, members=members)
    whole, today = tables["investments"], sum(1.05**-year for year in range(1, 11))
    assert whole.payback_years[0] == pytest.approx(5)
    assert whole.net_present_value.tolist() == pytest.approx([730 * today - 3650, 547.5 * today - 2000])
    assert whole.is_best.tolist() == [False, True]
    owners = tables["investment_owners"][:2]  # The roof earns 1.50 a day, and a buyer saves 0.10 on a kWh.
    assert owners.cost.tolist() == pytest.approx([3285, 365])
    assert owners.saving_a_year.tolist() == pytest.approx([365 * 1.45, 365 * 0.55])
    assert any("scaled to a year from 1 day" in line for line in words.on_investment(tables))


def test_a_battery_is_worth_the_surplus_that_it_moves_to_the_evening():
    battery = {"kwh": 2, "kw": 5, "round_trip": 1, "cost": 2000, "lifetime_years": 10, "discount_rate": 0}
    battery["sizes"] = [{"kwh": 4, "cost": 2500}, {"kwh": 8, "cost": 3000}]
    tables = compared(load=at(19, A=0, B=4), generation=at(12, A=5), shared_battery=battery)
    assert tables["investments"].net_present_value.tolist() == pytest.approx([1460 - 2000, 2920 - 2500, 2920 - 3000])
    lines = words.on_investment(tables)
    assert "does not pay back" in lines[0] and "4 kWh, 10 kW has the highest" in lines[2]


def test_there_is_no_advice_where_nothing_can_be_shared():
    tables = compared(load=at(12, A=1))
    assert not any(each(tables) for each in (words.on_shares, words.on_price, words.on_investment, words.on_shapley))
    assert not words.on_leaving(tables, "key_pro_rata")


@pytest.mark.parametrize(
    ("keys", "remedy"),
    [
        ({"cost": 1}, "Add lifetime_years"),
        ({"lifetime_years": 9}, "Add cost or sizes"),
        ({"cost": 1, "lifetime_years": 9, "discount_rate": 4}, "discount_rate"),
        ({"lifetime_years": 9, "sizes": [{"kw": 5, "cost": 1}]}, "a scale instead"),
        ({"lifetime_years": 9, "sizes": [{"cost": 1}]}, "either kw or scale"),
    ],
)
def test_costs_that_cannot_be_weighed_are_refused(roof, keys, remedy):
    with pytest.raises(pw.InputError, match=remedy):
        compared(load=at(12, A=1), shared_generation=roof | keys)


@pytest.mark.parametrize("sharing", [{"premium": 0.02}, {"virtual": True, "premium": 0.11}, {"unused": "receiver"}])
def test_the_shapley_values_are_what_the_full_bills_save(roof, sharing):
    tariff = TARIFF | {"vat": 0.2, "charges": {"network": {"rate": 0.1, "on_shared": 0.5}}}
    members = {"A": {"share": 0.2}, "B": {"share": 0.7, "tariff": {"import": 0.4}}, "C": {"tariff": {"export": 0.35}}}
    series = {"load": at(12, A=4, B=9, C=0), "generation": at(12, C=6), "shared_generation": roof}
    tables = compared(["shapley"], tariff=tariff, members=members, sharing=sharing, loss=0.05, **series)
    assert savings(tables, "shapley") == pytest.approx(tables["shapley"].value.to_numpy())
    assert tables["shapley"].value.sum() > 1
