"""The chapter on one street: its homes, its spells and its break-even charge."""

import numpy as np
import pandas as pd
import pytest

import peerwatt as pw
from peerwatt.community.description.community import AssembledCommunity
from peerwatt.pipeline.contents import Contents
from peerwatt.pipeline.recipes import Job, Recipes
from peerwatt.studies.street.break_even import break_even_charge
from peerwatt.studies.street.spells import spread_spells


def test_the_street_is_that_on_which_every_market_is_run(settings_with, models_of):
    papers = settings_with().papers
    ours = papers["street"].inputs.model_dump() | papers["street"].scenarios["ideal"].model_dump()
    theirs = papers["compare"].inputs.model_dump(exclude={"shares", "shiftable", "shared_battery", "feeder"})
    assert {key: ours[key] for key in theirs} == theirs

    small = {"inputs": {"homes": 10, "days": 2}}
    papers = settings_with(street=small, compare=small).papers
    homes = models_of("street", papers["street"])["homes"]
    other = AssembledCommunity.from_tables(models_of("compare", papers["compare"])["street"])
    assert np.array_equal(homes["load_kwh"][other.names].T, other.demand_kwh)
    assert np.array_equal(homes["generation_kwh"][other.names].T, other.generation_kwh)
    for kind in ("pv", "battery", "ev"):
        assert list(homes["owns"][kind]) == [getattr(member, kind) is not None for member in other.members]


def test_spells_are_whole_local_days_in_the_middle_of_each_quarter():
    times = pd.date_range("2013-01-01", periods=48 * 365, freq="30min", tz="UTC").tz_convert("Europe/London")
    spells = [times[spell] for spell in spread_spells(times, 4, 14)]
    assert [f"{spell[0]:%m-%d %H:%M}" for spell in spells] == [
        f"{day} 00:00" for day in ("02-08", "05-10", "08-09", "11-08")
    ]
    assert {len(spell) for spell in spells} == {14 * 48}
    assert spread_spells(times, None, 14) == spread_spells(times, 30, 14) == [slice(0, len(times))]


def test_a_key_gains_nothing_at_the_break_even_charge_and_loses_above_it():
    times, rng = pd.date_range("2013-06-03", periods=72, freq="h", tz="UTC"), np.random.default_rng(1)
    load = pd.DataFrame(rng.uniform(0, 1, (72, 2)), times, ["roof", "flat"])
    generation = pd.DataFrame({"roof": rng.uniform(0, 3, 72)}, times)
    price = pd.Series(np.where(times.hour >= 16, 0.3, 0.15), times)

    def key_under(charge):
        street = pw.Community(
            timezone="UTC",
            load=load,
            generation=generation,
            tariff={"import": price - charge, "export": 0.05, "charges": {"network": charge}},
            members={"roof": {"battery": {"kwh": 2, "kw": 1}}},
            rules={"foresight": "yesterday"},
        )
        return pw.compare(street, "key_pro_rata").summary.iloc[0]

    first = key_under(0.03)
    charge = break_even_charge(0.03, first.saving, first.shared_kwh)
    assert 0.15 - 0.05 < charge < 0.3 - 0.05
    assert key_under(charge).saving == pytest.approx(0, abs=1e-6)
    assert key_under(charge + 0.01).saving == pytest.approx(-0.01 * first.shared_kwh)
    assert np.isnan(break_even_charge(0.03, 0, 0))


def test_an_edit_behind_the_public_names_reruns_the_scenarios(root):
    job = Job("street", "street", "notebook", {}, [], code=["notebooks/street/scenario.ipynb"])
    sources = Recipes(Contents(root, root / "results")).of(job)["code"]
    assert "src/peerwatt/community/operation/bidding.py" in sources
    assert "src/peerwatt/api/studies.py" not in sources


def test_a_chapter_with_claims_cannot_leave_the_article(settings_with):
    with pytest.raises(pw.InputError, match="in_article"):
        settings_with(luth2018={"report": {"in_article": False}})
