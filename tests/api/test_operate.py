"""A market that also runs the equipment, on one day in hours."""

import nbformat
import numpy as np
import pandas as pd
import pyomo.environ as pyo
import pytest

import peerwatt as pw

HOURS = pd.date_range("2023-06-05", periods=24, freq="h", tz="UTC")
IDEAL = {"kwh": 4, "kw": 4, "round_trip": 1}
CAR = {"kwh": 20, "kw": 5, "trips": [{"days": "daily", "leave": "08:00", "back": "10:00", "km": 20}]}
PUMP = {"heat_kwh_a_year": 3650, "kw": 3, "store_kwh": 2}


def at(hour, kwh):
    return np.where(HOURS.hour == hour, kwh, 0.0)


def pair(**keys):
    """Sun has 4 kWh to spare at noon. Store has a battery, and needs 4 kWh at 20:00."""
    series = {
        "load": pd.DataFrame({"sun": 0.0, "store": at(20, 4)}, HOURS),
        "generation": pd.DataFrame({"sun": at(12, 4)}, HOURS),
    }
    usual = {"timezone": "UTC", "tariff": {"import": 0.3, "export": 0.1}, "members": {"store": {"battery": IDEAL}}}
    return pw.Community(**series, **usual | keys)


def street(days=1, **keys):
    rng, times = np.random.default_rng(0), pd.date_range("2023-06-05", periods=24 * days, freq="h", tz="UTC")
    sun = np.maximum(np.sin((times.hour.to_numpy() - 6) / 12 * np.pi), 0)
    members = {"a": {"battery": {"kwh": 5, "kw": 2}, "ev": CAR}, "b": {"heat_pump": PUMP}, "c": {"shiftable": {}}}
    usual = {"timezone": "UTC", "tariff": {"import": 0.3, "export": 0.1}, "members": members}
    return pw.Community(
        load=pd.DataFrame(rng.uniform(0.2, 1, (len(times), 4)), times, list("abcd")),
        generation=pd.DataFrame({"d": 6 * sun}, times),
        weather=pd.DataFrame({"temp_c": 0.0}, pd.date_range("2023", periods=8760, freq="h", tz="UTC")),
        **usual | keys,
    )


def costs(community, operate, *others):
    summary = pw.compare(community, [pw.Market("mine", "mid_market", operate), *others]).summary
    return (summary.cost + summary.inconvenience).tolist()


def centrally(homes):
    return homes.solve(homes.model())


def test_a_response_to_a_cheap_noon_stores_the_neighbours_surplus():
    """Sun gets 4 * 0.20 from store, and nothing passes the grid."""

    def cheap_noon(homes):
        return homes.respond(homes.tariff["import"].where(HOURS.hour != 12, 0.2), homes.tariff["export"])

    result = pw.compare(pair(), [pw.Market("mine", lambda net_kwh, tariff: 0.2, cheap_noon), "mid_market"])
    assert result.bills.set_index(["market", "member"]).bill["mine"].to_dict() == pytest.approx(
        {"sun": -0.8, "store": 0.8}
    )
    assert result.summary.saving_coordination.tolist() == pytest.approx([0.8, 0]) and result.recommended == "mine"


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"loss": 0.1, "shared_battery": {"kwh": 3, "kw": 2}},
        {
            "tariff": {"import": 0.2, "export": 0.1, "vat": 0.2, "charges": {"net": 0.05}},
            "sharing": {"vat": 0, "premium": 0.01},
        },
        {"connection_kw": 3.5},
    ],
)
def test_the_unchanged_model_is_the_optimum_and_the_tariff_gives_the_plan_alone(keys):
    community = street(**keys)
    mine, optimum = costs(community, centrally, "optimum")
    assert mine == pytest.approx(optimum, abs=1e-4)

    def no_trade(net_kwh, tariff):
        return pw.Trades(0 * net_kwh, 0 * net_kwh, 0, 0)

    own_tariff = pw.Market("own", no_trade, lambda homes: homes.respond(homes.import_prices, homes.export_prices))
    summary = pw.compare(community.replace(shared_battery=None), [own_tariff]).summary
    assert summary.net_saving[0] == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize(("wear", "cost"), [(0.19, 0), (0.21, 0.8)])
def test_wear_stops_the_battery_once_it_costs_more_than_the_gap_between_the_prices(wear, cost):
    def with_wear(homes):
        model = homes.model()
        model.cost.expr += wear * sum(model.discharge_kwh.values())
        return homes.solve(model)

    assert costs(pair(), with_wear) == pytest.approx([cost], abs=1e-6)


def test_a_constraint_and_a_square_can_be_added():
    """With x kWh stored, the bills are 0.8 - 0.2 x. Adding 0.05 x**2 makes x = 2 the best."""

    def squared(homes):
        model = homes.model()
        model.cost.expr += 0.05 * model.charge_kwh["store", "battery", 12] ** 2
        return homes.solve(model)

    def half_full(homes):
        model = homes.model()
        model.half = pyo.Constraint(model.steps, rule=lambda m, t: m.level_kwh["store", "battery", t] <= 1)
        return homes.solve(model)

    assert costs(pair(), squared) + costs(pair(), half_full) == pytest.approx([0.4, 0.6], abs=1e-5)


def test_a_proximal_term_is_half_the_weight_times_the_square():
    """Storing x kWh at noon gains 0.1 x, and moves two steps by x. So x = 0.1 / (2 * weight)."""

    def operate(homes):
        prices = pd.Series(0.3 - at(12, 0.1), HOURS)
        buy, sell = prices.where(HOURS.hour.isin([12, 20]), 9), prices.where(HOURS.hour.isin([12, 20]), 0)
        plan = homes.respond(buy, sell, near=homes.alone, weight=0.05)
        assert plan.level_kwh["store", "battery"].iloc[12] == pytest.approx(1, abs=1e-3)
        return plan

    assert costs(pair(), operate) == pytest.approx([0.6], abs=1e-3)


def test_a_table_of_net_energy_is_a_plan_even_for_members_with_two_assets():
    def halfway(homes):
        return (centrally(homes).net_kwh + homes.alone.net_kwh) / 2

    mine, alone, optimum = costs(street(), halfway, "mid_market", "optimum")
    assert optimum < mine <= (alone + optimum) / 2 + 1e-3


def changed(member, equipment, hour, kwh):
    def operate(homes):
        plan = homes.alone
        table, column = (plan.equipment_kwh, (member, equipment)) if equipment else (plan.net_kwh, member)
        table.loc[HOURS[hour], column] = kwh
        return plan

    return operate


def overfilled(homes):
    model = homes.model()
    model.storage.deactivate()
    return homes.solve(model)


@pytest.mark.parametrize(
    ("operate", "said"),
    [
        (changed("a", "battery", 3, 2.5), "03:00 UTC, the battery of 'a' would take 2.5 kWh, and can take at most 2 "),
        (
            changed("a", "battery", 0, -1),
            r"00:00 UTC, the battery of 'a' would hold -1.\d+ kWh, and must hold at least 0",
        ),
        (changed("a", "ev", 9, 1), "09:00 UTC, the car of 'a' would take 1 kWh, and can take at most 0 "),
        (changed("b", "heat_pump", 0, 0), r"00:00 UTC, the heat pump of 'b' would hold -0.\d+ kWh of heat"),
        (changed("b", "heat_pump", 5, 3), "05:00 UTC, the heat pump of 'b' would hold .* and can hold at most 2"),
        (changed("c", "shiftable", 5, 1e-3), "23:00 UTC, the shiftable load of 'c' would end the day with its total"),
        (changed("d", "", 2, 5), "02:00 UTC, the net_kwh of 'd' is 5, but it has no equipment"),
        (changed("a", "", 2, 9), "02:00 UTC, the net_kwh of 'a' is 9, but the limits of its ev and battery allow"),
        (changed("a", "", 2, np.nan), "net_kwh is nan for 'a' at 2023-06-05 02:00"),
        (overfilled, "the battery of 'a' would hold -"),
        (lambda homes: None, "a value of type NoneType is no plan"),
        (lambda homes: homes.respond(homes.tariff, 0), "buy has nothing for a, b, c"),
        (lambda homes: homes.respond(0.3, 0.1, near=homes.alone), "near has no effect"),
        (lambda homes: homes.solve(homes.model().clone()), "no copy"),
    ],
)
def test_a_breach_names_the_member_the_step_and_the_limit(operate, said):
    with pytest.raises(pw.InputError, match=f"Market 'mine': .*{said}"):
        costs(street(), operate)


def test_the_remedy_for_a_breach_works():
    costs(street(), lambda homes: homes.respond(0, 0, near=changed("a", "", 2, 9)(homes), weight=1))


def test_under_forecasts_it_plans_each_midnight_and_sees_only_the_past():
    community, seen = street(3, rules={"foresight": "yesterday"}), []

    def operate(homes):
        seen.append(homes.alone.net_kwh["d"])
        return homes.alone

    mine, alone = costs(community, operate, "mid_market")
    assert mine == pytest.approx(alone) and [len(each) for each in seen] == [48, 48, 24]
    real = (community.generation - community.load)["d"]
    assert seen[2].index[0].day == 7 and seen[2].tolist() == pytest.approx(real.iloc[24:48].tolist())


def test_under_forecasts_the_unchanged_model_is_carried_out_as_the_optimum_is():
    """The neighbour's need comes an hour early. The battery meets it only if it watches all meters."""
    times = pd.date_range("2023-06-05", periods=48, freq="h", tz="UTC")
    load = pd.DataFrame({"sun": np.append(at(20, 4), at(19, 4)), "store": 0.0}, times)
    keys = {"timezone": "UTC", "load": load, "generation": pd.DataFrame({"sun": np.tile(at(12, 4), 2)}, times)}
    members, tariff = {"store": {"battery": IDEAL | {"round_trip": 0.9}}}, {"import": 0.3, "export": 0.1}
    community = pw.Community(**keys, members=members, tariff=tariff, rules={"foresight": "yesterday"})
    mine, optimum, alone = costs(community, centrally, "optimum", "mid_market")
    assert mine == pytest.approx(optimum, abs=1e-4) and mine < alone - 0.5


def test_a_market_can_ask_what_a_plan_costs():
    def operate(homes):
        assert homes.costs_without_trading(homes.alone).to_dict() == pytest.approx({"sun": -0.4, "store": 1.2})
        assert [homes.cost(homes.alone), homes.cost(centrally(homes))] == pytest.approx([0.8, 0], abs=1e-6)
        return homes.alone

    costs(pair(), operate)
    with pytest.raises(pw.InputError, match=r"settle must take \(net_kwh, tariff\)"):
        pw.Market("mine", operate)


def test_without_plans_it_is_refused_with_the_reason():
    result = pw.compare(pair(rules={"foresight": "self_consumption"}), [pw.Market("mine", "sdr", centrally)])
    assert "nothing follows a plan" in result.not_applicable["mine"]


def test_members_can_trade_at_prices_of_their_own():
    """Two buyers take 1 kWh each, at 0.12 and 0.28, and owe 20 % of VAT on that."""
    load = pd.DataFrame({"a": at(12, 1), "b": at(12, 1), "sun": 0.0}, HOURS)
    generation, tariff = pd.DataFrame({"sun": at(12, 2)}, HOURS), {"import": 0.3, "vat": 0.2}

    def settle(net_kwh, tariff):
        buy = pd.DataFrame({"b": 0.28, "a": 0.12, "sun": np.nan}, net_kwh.index)
        return pw.Trades((-net_kwh).clip(lower=0), net_kwh.clip(lower=0), buy, 0.2)

    result = pw.compare(
        pw.Community(timezone="UTC", load=load, generation=generation, tariff=tariff), pw.Market("m", settle)
    )
    assert result.bills.bill.tolist() == pytest.approx([0.144, 0.336, -0.4])
    assert result.prices("m").buy[12] == pytest.approx(0.24)


def test_the_notebook_runs_and_its_remarks_on_the_scores_hold(root):
    names = {}
    for cell in nbformat.read(root / "notebooks" / "own_market.ipynb", 4).cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
    names["plt"].close("all")
    assert names["above"].iloc[-1] < names["above"].iloc[0] / 100
    assert names["table"].given_kwh[1] < names["table"].given_kwh[0]
    card = names["card"].set_index(["market", "testbed"])
    share, losers = card.share_of_optimum, card.members_worse_off
    assert share["admm", "hutty2021"] > 0.98 and share["mid_market", "hutty2021"] < 1 / 3
    assert losers["admm", "hutty2021"] > 0 and not losers[["continuous auction", "double_auction"]].any()
    assert (share["double_auction"] < share["continuous auction"]).all()
    assert (share["continuous auction"] <= share["mid_market"] + 1e-9).all()
    assert share["admm", "luth2018"] < 0.9 and share["central with wear", "hutty2021"] < 0.9
