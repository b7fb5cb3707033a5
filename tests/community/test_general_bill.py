"""Charges, taxes, peaks, caps and premiums, each in a case that is published or worked out by hand."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from peerwatt import Market
from peerwatt.arrays import random_stream
from peerwatt.community.description.community import AssembledCommunity, notes_table
from peerwatt.community.description.keys import Setup, TermKeys
from peerwatt.community.description.rates import by_the_clock
from peerwatt.community.results import steps
from peerwatt.community.results.comparison import accounts_of, compare_designs
from peerwatt.community.settlement.markets import CATALOGUE
from peerwatt.community.settlement.own_market import design_of
from peerwatt.markets.settlement import double_auction
from peerwatt.scheduling.costs import Prices

from .small_communities import noon

TARIFF = {"import": 0.3, "export": 0.1}
TAXED = TARIFF | {"charges": {"network": {"rate": 0.1, "on_shared": 0.5}}, "vat": 0.2}
IDEAL = {"kwh": 10, "kw": 10, "round_trip": 1}


def accounts(drawn, roof=None, tariff=TARIFF, minutes=60, start="2023-06-05", timezone="UTC", **keys):
    """`drawn` has each member's kWh in each step. What is negative is generated."""
    kwh = np.array(list(drawn.values()), dtype=float)
    times = pd.date_range(start, periods=kwh.shape[1], freq=f"{minutes}min", tz="UTC")
    setup, no_cars = Setup(timezone=timezone, tariff=tariff, **keys), np.zeros((0, len(times)))
    grid = Prices(
        *(by_the_clock(each, times, timezone) for each in (setup.tariff.import_price, setup.tariff.export_price))
    )
    community = AssembledCommunity(
        setup, list(drawn), times, grid, kwh.clip(0), (-kwh).clip(0), no_cars, no_cars, notes_table([])
    )
    if roof is not None:
        community = replace(community, shared_generation_kwh=np.array([roof], dtype=float))
    return accounts_of(community, TermKeys())


def bills(of, market="grid"):
    return of.outcome(CATALOGUE[market]).bills.tolist()


def at(hour, kwh):
    return np.roll(noon(kwh), hour - 12)


@pytest.mark.parametrize(
    ("market", "expected_kwh"),
    [
        ("key_pro_rata", [0.769, 3.077, 6.154]),
        ("key_static", [1, 3, 4]),
        ("key_rounds", [1, 3.78, 5.04]),
        ("key_rescaled", [1, 3.857, 5.143]),
        ("key_hybrid", [1, 3.4, 5.6]),
        ("key_equal", [1, 4, 5]),
        ("key_priority", [0, 2, 8]),
    ],
)
def test_each_key_shares_a_roof(market, expected_kwh):
    members = {"a": {"share": 0.3}, "b": {"share": 0.3, "priority": 2}, "c": {"share": 0.4, "priority": 1}}
    block = accounts({"a": noon(1), "b": noon(4), "c": noon(8)}, noon(10), members=members)
    received_kwh = steps.flows(block, CATALOGUE[market]).groupby("member").received_kwh.sum().to_numpy()
    assert received_kwh == pytest.approx(expected_kwh, abs=5e-4)
    income = 0.2 * received_kwh.sum() + 0.1 * (10 - received_kwh.sum())
    paid = 0.3 * ([1, 4, 8] - received_kwh) + 0.2 * received_kwh
    assert bills(block, market) == pytest.approx(paid - income * np.array([0.3, 0.3, 0.4]))


def test_a_key_shares_even_at_a_loss_and_the_optimum_does_not():
    tariff = TARIFF | {"charges": {"wheeling": {"rate": 0, "shared_rate": 0.25}}}
    pair = accounts({"a": noon(-1), "b": noon(1)}, tariff=tariff)
    assert [sum(bills(pair, each)) for each in ("key_pro_rata", "mid_market", "optimum")] == pytest.approx(
        [0.25, 0.2, 0.2]
    )


def test_schwertbergs_grid_and_shared_kwh():
    charges = {
        "network": {"rate": 6.23, "on_shared": 0.72},
        "losses": 0.554,
        "renewables": {"rate": 0.796, "on_shared": 0},
        "levy": {"rate": 1.5, "on_shared": 0},
    }
    tariff = {"import": 15, "charges": charges, "vat": 0.2}
    pair = accounts({"a": noon(-1), "b": noon(1)}, tariff=tariff, sharing={"price": 15})
    assert bills(pair) == pytest.approx([0, 28.896])
    assert bills(pair, "key_pro_rata") == pytest.approx([-15, 24.048], abs=5e-4)
    assert steps.prices(pair, CATALOGUE["grid"]).buy.tolist() == pytest.approx([28.896] * 24)
    assert steps.prices(pair, CATALOGUE["key_pro_rata"]).buy[12] == pytest.approx(24.048, abs=5e-4)


@pytest.mark.parametrize(("zonal_price", "premium"), [(0.1, 0.13), (0.15, 0.12), (0.2, 0.09)])
def test_italys_premium_comes_on_top_of_the_whole_bill(zonal_price, premium):
    zonal = {"zonal_price": zonal_price, "base": 0.08, "cap": 0.12, "pivot": 0.18, "extra": 0.01}
    sharing = {"virtual": True, "zonal_premium": zonal, "premium": 0.01057}
    pair = accounts({"a": noon(-3), "b": noon(2)}, tariff=TAXED, sharing=sharing)
    assert bills(pair) == pytest.approx([-0.3, 0.96])
    assert bills(pair, "key_pro_rata") == pytest.approx(np.array([-0.3, 0.96]) - (premium + 0.01057))


def test_antwerps_capacity_tariff():
    hours = pd.date_range("2025-01-01", periods=8760, freq="h")
    kwh = np.zeros(8760)
    kwh[hours.is_month_start & (hours.hour == 18)] = [0.632, 4.6, 0, 1.028, 3.444, 4.164, 4.564, 6, 9.2, 5, 4.12, 4.88]
    tariff = {"import": 0, "per_kw_year": 49.4, "least_kw": 2.5}
    for timezone in ("UTC", "Europe/Brussels"):  # There, the last hour is in a thirteenth month.
        home = accounts({"a": kwh}, kwh, tariff, start="2025-01-01", timezone=timezone)
        assert bills(home) + bills(home, "key_pro_rata") == pytest.approx([220.13] * 2, abs=0.005)


@pytest.mark.parametrize(("minutes", "step", "peak_kw"), [(5, 1, 4), (10, 0, 4), (10, 1, 2), (12, 1, 3), (30, 1, 2)])
def test_a_peak_is_a_quarter_hours_mean(minutes, step, peak_kw):
    """1 kWh in one step, which the clock's quarter-hours may cut in two."""
    kwh = np.eye(1440 // minutes)[step]
    assert bills(accounts({"a": kwh}, tariff={"import": 0, "per_kw_year": 365}, minutes=minutes)) == pytest.approx(
        [peak_kw]
    )


def test_spain_credits_an_unused_share_to_its_holder_up_to_its_energy_cost():
    tariff = TARIFF | {"credit_cap": "energy_cost", "credit_before_vat": True, "vat": 0.1}
    keys = {"members": {"a": {"share": 0.5}, "b": {"share": 0.5}}, "sharing": {"unused": "receiver", "price": 0}}
    block = accounts({"a": noon(1) + at(20, 1), "b": noon(4) + at(20, 2)}, noon(10), tariff, **keys)
    # a leaves 4 kWh, worth 0.40, but buys only 0.30 of energy. b leaves 1 kWh, and buys 0.60.
    assert bills(block, "key_static") == pytest.approx([0, (0.6 - 0.1) * 1.1])


def test_the_cap_on_credit_is_for_each_month():
    home = accounts({"a": [*noon(-10), *noon(-2)]}, tariff=TARIFF | {"credit_cap": 0.5}, start="2023-06-30")
    assert bills(home) == pytest.approx([-0.5 - 0.2])


def test_a_bill_item_by_item():
    own = {"import": 0.4, "vat": 0.1, "per_kw_year": 36.5, "contracted_kw": 5}
    sharing = {"price": 0.2, "per_day": 0.05, "premium": 0.02}
    pair = accounts(
        {"a": noon(-1), "b": noon(3)}, None, TAXED | {"per_day": 0.5}, members={"b": {"tariff": own}}, sharing=sharing
    )
    table = compare_designs(pair, TermKeys(), {name: CATALOGUE[name] for name in ("grid", "key_equal")})["bill_items"]
    items = table.set_index(["market", "member", "item"]).amount.sort_index()
    taxed = {
        "energy": 0.8,
        "charge: network": 0.25,
        "standing charge": 0.5,
        "power charge": 0.5,
        "fee for sharing": 0.05,
        "bought locally": 0.2,
    }
    assert items["key_equal", "b"].to_dict() == pytest.approx(
        taxed | {"VAT": 0.23, "premium": -0.01, "sold locally": 0}
    )
    assert "fee for sharing" not in items["grid", "b"]


def test_the_optimum_does_not_pay_a_fee_that_is_more_than_the_gain():
    pair = accounts({"a": noon(-1), "b": noon(1)}, sharing={"per_day": 0.5})
    assert sum(bills(pair, "key_equal")) == pytest.approx(1) and bills(pair, "optimum") == pytest.approx([-0.1, 0.3])


def test_who_has_not_joined_takes_nothing_and_is_credited_nothing():
    members = {"a": {"share": 0.5}, "b": {"share": 0.5, "joined": "2023-06-06"}}
    drawn, sharing = {"a": [*noon(8), *noon(0)], "b": np.zeros(48)}, {"unused": "receiver", "price": 0}
    block = accounts(drawn, [*noon(10), *noon(0)], members=members, sharing=sharing)
    assert bills(block, "key_static") == pytest.approx([3 * 0.3 - 5 * 0.1, 0])


@pytest.mark.parametrize(("on_shared", "stored_kwh", "cost"), [(0, 4, 1.1), (1, 0, 1.8)])
def test_a_battery_stores_a_neighbours_surplus_only_if_the_charge_allows(on_shared, stored_kwh, cost):
    """A kWh of a's gives b half a kWh later, worth 0.55 / 2. It forgoes 0.10, and any charge of 0.25."""
    tariff = TARIFF | {"charges": {"network": {"rate": 0.25, "on_shared": on_shared}}}
    members = {"b": {"battery": IDEAL | {"round_trip": 0.5}}}
    pair = accounts({"a": noon(-4), "b": at(20, 4)}, tariff=tariff, members=members)
    for market in ("flexi_user", "optimum"):
        outcome = pair.outcome(CATALOGUE[market])
        assert outcome.schedule.added_kwh[0, 12] == pytest.approx(stored_kwh, abs=1e-6)
        assert outcome.bills.sum() == pytest.approx(cost)


@pytest.mark.parametrize("minutes", [60, 10])
@pytest.mark.parametrize("market", ["grid", "sdr", "optimum"])
def test_a_battery_shaves_a_charged_peak(market, minutes):
    """1 kW, and 5 kW at 20:00, with a kW costing 1 a day. 2 kWh stored leave 3 kW."""
    drawn = {"a": (1 + at(20, 4)), "b": noon(-9)}
    drawn = {name: np.repeat(kwh, 60 // minutes) * minutes / 60 for name, kwh in drawn.items()}
    members = {"a": {"battery": IDEAL | {"kwh": 2}}}
    pair = accounts(drawn, tariff=TARIFF | {"per_kw_year": 365}, minutes=minutes, members=members)
    assert pair.outcome(CATALOGUE[market]).items["power charge"] == pytest.approx([3, 0], abs=1e-5)


def test_bidding_for_cheap_energy_raises_no_charged_peak():
    members = {"a": {"battery": IDEAL}}
    pair = accounts({"a": np.ones(24), "b": noon(-9)}, tariff=TARIFF | {"per_kw_year": 365}, members=members)
    assert pair.outcome(CATALOGUE["sdr"]).items["power charge"] == pytest.approx([1, 0], abs=1e-5)


def test_an_auctions_seed_gives_one_bid_to_each_member():
    pair = accounts({"a": noon(-1), "b": noon(1)})
    trades = double_auction(np.array([noon(1.0), noon(-1.0)]), pair.plant.tariff, 1, random_stream(0, "auction"))
    assert pair.outcome(CATALOGUE["double_auction"]).local_prices.buy[12] == trades.prices.buy[12]


def test_one_bill_shares_charges_and_vat_too():
    """b imports 1 kWh at 0.48, and c owes 0.06 on each of 2 shared."""
    street = accounts({"a": noon(-2), "b": at(20, 1), "c": noon(2)}, tariff=TAXED | {"per_day": 1})
    assert bills(street, "bill_sharing") == pytest.approx([1.2, 1.2 + 0.2, 1.2 + 0.4])


@pytest.mark.parametrize(("roof", "columns"), [(None, ["a", "b"]), (noon(3), ["a", "b", "shared generation"])])
def test_a_users_rule_sees_any_shared_generation_and_sets_whole_bills(roof, columns):
    def settle(net_kwh, tariff):
        assert list(net_kwh) == columns and tariff["import"].iloc[0] == pytest.approx(0.35)
        return pd.Series({"b": 5.0, "a": 2.0})

    pair = accounts({"a": noon(-1), "b": noon(2)}, roof, TAXED | {"per_day": 1, "per_kw_year": 40})
    assert pair.outcome(design_of(Market("mine", settle), pair.community)).bills == pytest.approx([2, 5])


def test_self_sufficiency_is_unknown_behind_two_registers():
    registers = replace(accounts({"a": noon(1)}).community, both_ways_kwh=np.zeros((1, 24)))
    tables = compare_designs(accounts_of(registers, TermKeys()), TermKeys(), {"grid": CATALOGUE["grid"]})
    assert tables["summary"].self_sufficiency.isna().all()
