"""Presets, shared generation, prices from files, and keys that contradict each other."""

import numpy as np
import pandas as pd
import pytest

import peerwatt as pw
from peerwatt.archive.comparison import comparison_deposit
from peerwatt.community.description.assemble import assemble
from peerwatt.community.description.community import AssembledCommunity
from peerwatt.community.description.rates import Rates
from peerwatt.community.description.read_file import read_community_file
from peerwatt.community.description.schemes import PRESETS, scheme_of
from peerwatt.yaml_file import merged

from .small_communities import noon, wide

HOURS = pd.date_range("2023-06-05", periods=24, freq="h", tz="UTC")
LOAD = pd.DataFrame({"a": 1.0, "b": 2.0}, HOURS)
AUSTRIAN = {"network": 0.0623, "losses": 0.00554, "renewables": 0.00796, "electricity_levy": 0.015}


def built(**keys):
    return pw.Community(**{"timezone": "UTC", "load": LOAD, "tariff": {"import": 0.15}} | keys)


def needed(scheme):
    keys = {"scheme": scheme, "tariff": {"import": 0.15}}
    for dotted in scheme_of(scheme).needs:
        value = 0.1
        for part in reversed(dotted.split(".")):
            value = {part: value}
        keys = merged(keys, value)
    return keys


def contracts(community):
    return Rates(community._assembled, True).contracts


@pytest.mark.parametrize("scheme", PRESETS)
def test_a_preset_asks_for_its_rates_by_name_and_then_needs_no_more(scheme):
    with pytest.raises(pw.InputError) as refusal:
        built(scheme=scheme)
    assert [problem.split(": ")[1] for problem in refusal.value.problems] == list(scheme_of(scheme).needs)
    assert built(**needed(scheme))._assembled.setup.scheme == scheme


def test_the_austrian_preset_gives_the_published_cost_of_a_kwh():
    """Schwertberg in 2025: 28.896 ct from the grid, and 24.048 ct shared, with energy at 15 ct from either."""
    (contract,) = contracts(built(scheme="austria_regional", tariff={"import": 0.15, "charges": AUSTRIAN}))
    assert contract.import_cost[0] == pytest.approx(0.28896, abs=5e-6)
    assert contract.charges_on_shared[0] + 0.15 * 1.2 == pytest.approx(0.24048, abs=5e-6)


def test_the_files_keys_win_and_a_members_own_charge_follows_the_scheme():
    tariff = {"import": 0.1, "vat": 0, "charges": {"network": {"rate": 0.1, "on_shared": 0.36}}}
    members = {"a": {"tariff": {"charges": {"network": 0.2, "renewables": 0.5}}}}
    community = built(scheme="austria_regional", tariff=tariff, members=members)
    assert [each.charges_on_shared[0] for each in contracts(community)] == pytest.approx([0.072, 0.036])
    assert community.notes.text.str.contains("left out.*electricity_levy").any()


def test_the_schemes_step_is_used_on_finer_data_and_coarser_data_is_warned_of():
    quarters = pd.DataFrame({"a": 0.25}, pd.date_range("2023-06-05 00:15", periods=200, freq="15min", tz="UTC"))
    spanish = built(load=quarters, **needed("spain"))
    assert list(spanish.load.index[:2]) == list(HOURS[1:3]) and spanish.load.a.iloc[0] == pytest.approx(1)
    assert not spanish.notes.text.str.contains("settles every").any()
    assert built(**needed("france")).notes.text.str.contains("every 15 minutes, and the steps here are of 60").any()


@pytest.mark.parametrize(
    ("keys", "problem"),
    [
        ({"scheme": "austria"}, "'austria' is no scheme"),
        ({"members": {"a": {"share": 0.6}, "b": {"share": 0.5}}}, "add up to 110 %"),
        (needed("spain") | {"members": {"a": {"share": 0.6}}}, "asks for 100 %"),
        (needed("czechia") | {"sharing": {"rounds": 6}}, "allows 5 at most"),
        ({"tariff": {"import": 1, "contracted_kw": 3}}, "has no price"),
        ({"tariff": {"import": 1, "charges": {"x": {"rate": 1, "on_shared": 0, "shared_rate": 1}}}}, "Keep one"),
        ({"shared_generation": {}}, "give {pv"),
        ({"shared_generation": {"pv": {"kw": 3}}}, "modelled from weather"),
    ],
)
def test_contradictions_are_refused(keys, problem):
    with pytest.raises(pw.InputError, match=problem):
        built(**keys)


def test_a_share_may_pass_from_one_who_left_to_one_who_joins():
    members = {"a": {"share": 1, "left": "2023-06-05"}, "b": {"share": 1, "joined": "2023-06-06"}}
    assert built(members=members).load.sum().tolist() == [24, 0]


def test_a_shared_roof_is_modelled_as_a_members_is():
    weather = pd.DataFrame({"ghi_w_m2": noon(600.0), "temp_c": 15.0, "wind_m_s": 6.0}, HOURS)
    plant = {"pv": {"kw": 3}, "wind": {"kw": 2}}
    site = {"latitude": 50, "longitude": 0}
    community = built(weather=weather, site=site, shared_generation=plant, members={"b": plant})._assembled
    assert community.names == ["a", "b"] and community.generation_kwh[1].sum() > 0
    np.testing.assert_allclose(community.shared_generation_kwh, community.generation_kwh[1:])


def test_series_stand_for_any_price_and_for_the_roof():
    """Without trading, the roof's 4 kWh earn 0.05 each, which the two split. b pays 0.3 and 0.02 on 48 kWh."""
    community = built(
        tariff={"import": 0.15, "export": 0.05, "charges": {"network": pd.Series(0.02, HOURS)}},
        members={"b": {"tariff": {"import": pd.Series(0.3, HOURS)}}},
        shared_generation=pd.Series(noon(4.0), HOURS),
    )
    assert pw.compare(community, "grid").bills.bill.tolist() == pytest.approx([24 * 0.17 - 0.1, 48 * 0.32 - 0.1])


def test_every_file_is_read_kept_and_archived(community, write, tmp_path):
    def prices(name, price):
        return {
            "file": write(name, pd.DataFrame({"price": price}, HOURS.rename("time")).to_csv()).name,
            "unit": "EUR/kWh",
        }

    sharing = {"premium": prices("p.csv", 0.01), "zonal_premium": {"base": 0.08, "cap": 0.12}}
    sharing["zonal_premium"]["zonal_price"] = prices("z.csv", 0.15)
    roof = write("roof.csv", wide({"roof": noon(4)})).name
    path = community(wide({"a": [1] * 24}), scheme="italy", sharing=sharing, shared_generation=roof)
    kept = AssembledCommunity.from_tables(assemble(read_community_file(path)).tables())
    assert Rates(kept, True).premium == pytest.approx(0.01 + 0.08 + 0.03) and kept.shared_generation_kwh.sum() == 4

    (scratch := tmp_path / "scratch").mkdir()
    deposit = comparison_deposit(path, tmp_path / "out", True, scratch)
    assert len(deposit.inputs) == 4
    for each in deposit.inputs:
        (scratch / each.path).parent.mkdir(parents=True)
        (scratch / each.path).write_bytes(deposit.files[each.path].read_bytes())
    assert Rates(assemble(read_community_file(scratch / "community.yaml")), True).premium == pytest.approx(0.12)
