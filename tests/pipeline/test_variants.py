"""What a user's overrides do to a paper's matched inputs, experiments and control."""

import pytest

from peerwatt.errors import InputError


@pytest.fixture
def zheng(settings_with):
    return lambda **changes: settings_with(papers=["zheng2021"], zheng2021=changes).papers["zheng2021"]


def test_a_users_value_reaches_every_variant_that_does_not_set_it(zheng):
    variants = zheng(parameters={"tariff": {"feed_in": 0.3}, "network": {"root_voltage": 1.02}}).variants
    assert {variant.scenarios["benchmark"].tariff.feed_in for variant in variants.values()} == {0.3}
    assert variants["control"].scenarios["benchmark"].network.root_voltage == 1.02
    assert variants["experiments/root_at_1_pu"].scenarios["benchmark"].network.root_voltage == 1


def test_a_standard_experiment_that_does_not_suit_the_users_settings_is_left_out(zheng):
    paper = zheng(parameters={"network": {"units": {"G3": None}}}, scenarios={"units_at_1_2_3": None})
    assert paper.variants_left_out == {"experiments/units_from_bus_1": "It does not suit the settings of this run."}
    assert "matched" in paper.variants and "experiments/units_from_bus_1" not in paper.variants


def test_an_experiment_is_left_out_when_the_user_removes_its_scenarios(zheng):
    paper = zheng(scenarios={"benchmark": None}, analysis={"main": "units_at_1_2_3"})
    assert paper.variants_left_out["experiments/default_precision"] == "This run has none of its scenarios."
    assert list(paper.variants["control"].scenarios) == ["units_at_1_2_3"]


def test_a_users_experiment_is_laid_over_the_matched_settings(zheng):
    mine = {"title": "Mine", "why": "To see.", "base": "matched", "parameters": {"big_m": 70}, "claims": ["day_b1_*"]}
    variant = zheng(experiments={"mine": mine}).variants["experiments/mine"]
    assert variant.is_matched and variant.claims and all(claim.startswith("day_b1_") for claim in variant.claims)
    assert (variant.scenarios["benchmark"].big_m, variant.scenarios["benchmark"].placements) == (70, 0)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ({"scenarios": ["benchmrk"]}, "'benchmrk' is no scenario"),
        ({"claims": ["prize"]}, "'prize' fits no claim"),
        ({"parameters": {"tradng": False}}, "tradng"),
    ],
)
def test_a_mistake_in_the_users_own_experiment_is_refused(zheng, mistake, message):
    with pytest.raises(InputError, match=message):
        zheng(experiments={"mine": {"title": "Mine", "why": "To see.", "claims": ["price"]} | mistake})


def test_explain_false_turns_them_all_off(settings_with):
    assert settings_with(papers=["zheng2021"], explain=False).papers["zheng2021"].variants == {}
