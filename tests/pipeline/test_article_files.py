"""A chapter in Markdown, as a researcher would edit it."""

import shutil

import pytest

from peerwatt.errors import InputError
from peerwatt.pipeline.article_files import read_chapter
from peerwatt.pipeline.plan import Plan
from peerwatt.pipeline.settings import load_settings
from peerwatt.reporting import blocks
from peerwatt.reporting.figure_index import figure_index
from peerwatt.reporting.prose import PARAGRAPH, written

CHAPTER = """---
authors: Doe
---

# Trade *again*

## Model

Two homes,
one cable.

## Result

<!-- Ask about
this. -->

It saves {{ a.ours * 2 * 3 }}, as in Fig. 3 of Doe et al. Then {{ a.matched }} follows.
{% if a.ours
> 0 %}It **pays**. It really does.{% endif %} See [the `code`](https://example.org/a_b).

- One is <b>{{ a.ours }}</b>.
- Two is {{ b.ours }}.

## Readings

### Eq. 9

It is a misprint.
"""


def result_of(path):
    lacking, paragraphs = set(), read_chapter(path).values["result"]
    text = PARAGRAPH.join(written(each, {"a": {"ours": 5}}, str, lacking.add) for each in paragraphs)
    return blocks.paragraph(text), lacking


def words(block):
    return "".join(run["text"] for run in block["runs"])


@pytest.mark.parametrize(
    "form", [CHAPTER, "\ufeff" + CHAPTER.replace("\n", "\r\n"), CHAPTER.replace("\n", "\r").replace("# ", "#\u00a0")]
)
def test_a_chapter_is_read_and_only_sentences_without_a_value_are_dropped(tmp_path, form):
    (path := tmp_path / "chapter.md").write_bytes(form.encode())
    values = read_chapter(path).values
    assert (values["authors"], values["title"], values["summary"]) == ("Doe", "Trade again", "Two homes, one cable.")
    assert values["readings"] == {"Eq. 9": "It is a misprint."}
    (paragraph, bullets), lacking = result_of(path)
    assert words(paragraph) == "It pays. It really does. See the code."
    assert list(map(words, bullets["entries"])) == ["One is <b>5</b>."] and lacking == {"a.matched", "b"}
    styled = [(run["text"], run["styles"], run["url"]) for run in paragraph["runs"] if run["styles"]]
    assert styled == [("pays", ["strong"], ""), ("code", ["code"], "https://example.org/a_b")]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("It is {{ a.ours * 2 * 3 }}, as in Fig. {{ a.ours }}. Then {{ b.ours }}.", "It is 30, as in Fig. 5."),
        ("{% set x = a.ours + 1 %}Not {{ b.ours }}. But {{ x }}.", "But 6."),
        ("It is set A. Then {{ b.ours }} follows.", "It is set A."),
        ("{{ b.ours }} is it? {{ a.ours }} is. (So it is.) Not {{ b.ours }}!", "5 is. (So it is.)"),
        ("Yes. [One. Not {{ b.ours }}.](https://example.org) No.", "Yes. No."),
    ],
)
def test_where_a_sentence_ends(write, text, said):
    assert words(result_of(write("chapter.md", f"## Result\n\n{text}\n"))[0][0]) == said


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("## Readings", "## Reading", "line 24: 'Reading' is no section.*Readings"),
        ("## Readings", "## Model", "line 24: 'Model' is also on line 7"),
        ("## Readings", "##Readings", "line 24: this would be printed as text"),
        ("## Model", "", "line 9: this text is in no section"),
        ("### Eq. 9", "", "line 28: this text is in no section.*###"),
        ("one cable", "{{ a.ours }}", "line 9: this section cannot use the run's numbers"),
        ("- One is", "![x](x.png)", "line 21: the report cannot show a picture"),
        ("https://example.org/a_b", "notes.md", "line 17: a link must start with https://"),
        ("authors: Doe", "summary: Doe", "line 7: 'Model' is also on line 2"),
    ],
)
def test_what_would_be_lost_is_refused_by_its_line(write, old, new, said):
    with pytest.raises(InputError, match=f"chapter.md, {said}"):
        read_chapter(write("chapter.md", CHAPTER.replace(old, new)))


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("chapter.md", "## Result\n", "## Result\n\n{% if a %}Open.\n", r"chapter.md, line \d+: .*Close each"),
        ("claims.yaml", "kind: finding", "kind: fnding", r"claims.yaml, line \d+: meinke2020.claims.\w+.kind"),
        ("exhibits.yaml", "ours: fig03", "ours: fig3", r"exhibits.yaml, line \d+: .*'fig3' is no figure.*fig03"),
    ],
)
def test_a_wrong_edit_is_named_by_its_file_and_line(root, tmp_path, file, old, new, said):
    for part in ("article", "config"):
        shutil.copytree(root / part, tmp_path / part)
    path = tmp_path / "article" / "meinke2020" / file
    path.write_text(path.read_text(encoding="utf-8").replace(old, new, 1), encoding="utf-8")
    with pytest.raises(InputError, match=said):
        load_settings(tmp_path)


def test_a_config_file_changes_the_article_and_the_index_has_every_figure(settings_with):
    report = {"in_short": ["A *b*."], "figures": {"fig03": None}}
    settings = settings_with(meinke2020={"report": report, "claims": {"peak_falls": {"text": "Mine"}}})
    paper = settings.papers["meinke2020"]
    assert paper.report.in_short == ["A *b*."] and paper.claims["peak_falls"].text == "Mine" and paper.report.result

    index = figure_index(Plan(settings).snapshot).set_index(["paper", "paper_figure"])
    printed = {"alvaro2016": 12, "hutty2021": 9, "luth2018": 5, "meinke2020": 6, "zheng2021": 11}
    assert list(index.index) == [(name, k) for name, last in printed.items() for k in range(1, last + 1)]
    assert index.ours["meinke2020", 4] == "meinke2020/figures/fig04.png" and (index.ours + index.remark).all()
    assert index.loc["meinke2020", 3].tolist() == ["", "This run leaves out our figure fig03."]
