import pytest

from peerwatt.reporting.prose import Quantity, checked_sentence, link, number, runs, share, written

NAMES = {"saving": {"ours": Quantity(1234.56, 1, "GBP")}, "nothing": {"ours": Quantity(0, 0)}}


def say(*sentences, names=NAMES):
    return written(sentences, names, lambda name: link(name, "Figure 2"))


def test_numbers_print_with_their_unit_a_true_minus_and_no_negative_zero():
    assert say("{{ saving.ours }}, or {{ saving.ours|n }}.") == "1,234.6\u00a0GBP, or 1,235."
    assert (number(-2.5, 1), number(-0.04, 1)) == ("−2.5", "0.0")


@pytest.mark.parametrize(("ours", "expected"), [(1, "It pays."), (-1, "It costs.")])
def test_a_verdict_follows_the_run(ours, expected):
    sentence = "It {% if saving.ours > 0 %}pays{% else %}costs{% endif %}."
    assert say(sentence, names={"saving": {"ours": Quantity(ours, 0)}}) == expected


@pytest.mark.parametrize(
    "needs",
    [
        *("other.ours", "saving.matched", "saving.matched|n(1)", "saving.matched|abs", "saving.matched|round"),
        *("saving.ours > saving.matched", "saving.ours / nothing.ours"),
    ],
)
def test_only_the_sentence_that_needs_what_the_run_lacks_is_dropped(needs):
    assert say("Before.", f"It is {{{{ {needs} }}}}.", "After.") == "Before. After."


@pytest.mark.parametrize("sentence", ["{{ saving.ours", "{% if saving.holds %}Yes.", "{{ saving.ours|percent }}"])
def test_a_broken_sentence_is_refused_with_the_config(sentence):
    with pytest.raises(ValueError, match=r"docs/report\.md"):
        checked_sentence(sentence)


def test_a_reference_is_kept_apart_from_text_that_looks_like_markup():
    assert runs(say('<b>#x *y* {{ see("fig") }}')) == [
        {"text": "<b>#x *y* ", "anchor": "", "url": "", "styles": []},
        {"text": "Figure 2", "anchor": "fig", "url": "", "styles": []},
    ]


def test_shares_read_as_english():
    assert [share(*each, "day") for each in [(0, 1), (1, 1), (2, 2), (3, 3), (0, 3), (1, 3)]] == [
        *("no day", "the one day", "both days", "all 3 days", "none of the 3 days", "1 of the 3 days")
    ]
