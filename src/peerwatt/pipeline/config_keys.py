"""The settings of config/config.yaml, and the parts that every paper's file shares."""

from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from peerwatt.data.cells.options import Location, OwnFiles
from peerwatt.reporting.prose import checked_sentence
from peerwatt.schema import Count, Name, Number, Section, Whole, without_removed

Sentence = Annotated[str, AfterValidator(checked_sentence)]
"""Prose whose numbers and verdicts come from the run. docs/report.md says how."""
Kind = Literal["exact", "approximate", "finding"]
Surveyed = Literal["trips", "schedules"]
"""The data sets that come from travel surveys."""


class Sample(Section):
    homes: Annotated[Count, Field(le=2000)]
    cars: Annotated[Count, Field(ge=100, le=10**6)]
    vehicles: Annotated[Count, Field(le=5 * 10**7)]
    zones: Annotated[Count, Field(le=9999)]
    years: tuple[Annotated[Whole, Field(ge=1971)], Annotated[Whole, Field(le=2100)]]
    """The first and last year of generated load and of repeated weather."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.years[0] > self.years[1]:
            raise ValueError("years must give the first year first")
        return self


class Measured(Section):
    """Your own files, in place of the register's. They are read only with `data: measured`."""

    load: OwnFiles | None = None
    households: OwnFiles | None = None
    prices_gb: OwnFiles | None = None
    prices_be: OwnFiles | None = None
    prices_ie: OwnFiles | None = None
    schedules: OwnFiles | None = None
    """One day of trips with zones: a trip table, VISTA's, or the folder of a French survey (EDGT)."""
    weather: OwnFiles | None = None
    trips: OwnFiles | None = None
    """The folder of the UK National Travel Survey, or of the US National Household Travel Survey."""
    site: Location | None = None
    """Where the weather was observed, if its files do not say."""
    most_homes: Count
    """Reading stops after this many homes."""
    survey_years: tuple[Whole, Whole]


class Run(Section):
    data: Literal["sample", "measured"]
    quick: bool
    papers: list[str] | None
    """None means all."""
    seed: Annotated[Whole, Field(ge=0)]
    replicates: Annotated[Count, Field(le=1000)] = 1
    """How many draws of homes and cars, on the seeds from `seed` upwards."""
    explain: bool = True
    """Whether to run each paper's matched inputs, experiments and control."""
    out: Path | None
    mirror: Path | None
    generated: list[Surveyed] | None = None
    """The surveys in whose place a run on measured data generates trips. None means those that the mirror lacks."""
    sample: Sample
    measured: Measured
    quick_settings: dict[str, Any]
    """Laid over this file when `quick` is true."""


class Exhibit(Section):
    caption: str
    notebook: Name | None = None
    """The notebook that saves it, in the chapter's folder. By default a figure is saved by `figures`."""
    see: Sentence = ""
    """What to see in it, after the caption."""
    main: bool = False
    """Whether it stands in the article. The others are in the appendix."""
    inputs: list[str] | None = None
    """The data sets behind it. None means all that the chapter uses."""
    per_household: bool = False
    """Whether it shows single homes or cars. If they are the user's own, an archive leaves it out."""
    inline: bool = True
    """Whether a table is printed in the report, or only linked."""
    only_measured: bool = False
    """Whether it is left out of a run in which any of its inputs is generated."""


class ExhibitLists(Section):
    figures: Annotated[dict[Name, Exhibit], without_removed]
    tables: Annotated[dict[Name, Exhibit], without_removed]


class Cause(Section):
    claims: list[Name]
    text: str


class PaperFigure(Section):
    """One of the paper's own figures."""

    ours: Name | None = None
    """Our version of it, among the chapter's `figures`."""
    remark: str = ""
    """How ours differs, or why we have none."""

    @model_validator(mode="after")
    def _has_ours_or_says_why(self) -> Self:
        if not (self.ours or self.remark):
            raise ValueError("name our figure in `ours`, or say in `remark` why there is none")
        return self


class PaperReport(ExhibitLists):
    paper_figures: Annotated[dict[Count, PaperFigure], without_removed] = Field(default_factory=dict)
    """By the paper's numbers. A figure of ours that is named like `fig03` needs no entry."""
    title: str
    citation: str
    authors: str = ""
    """As the text cites the paper. By default, its title."""
    order: Number = 100
    """Chapters with lower numbers come first."""
    in_article: bool = True
    """If false, the whole chapter stands in the appendix. That is only for a chapter without claims."""
    question: str = ""
    summary: str
    """The paper's model, in a paragraph."""
    saving: Name | None = None
    """The claim that is the paper's main saving from trading."""
    in_short: list[Sentence] = Field(default_factory=list)
    """For the first page."""
    errors: list[Sentence] = Field(default_factory=list)
    """Also for the first page: where the paper conflicts with its own numbers or equations."""
    result: list[list[Sentence]] = Field(default_factory=list)
    """Paragraphs."""
    source_of_saving: list[Sentence] = Field(default_factory=list)
    who_gains: list[Sentence] = Field(default_factory=list)
    claims_notebook: Name = "figures"
    """The notebook that computes our side of the claims. It also saves each table that names no other."""
    likely_cause: str = ""
    """An author's guess. It is noted, as untested, for a difference that no run explains and `causes` lacks."""
    causes: list[Cause] = Field(default_factory=list)
    readings: dict[str, str]
    """Where the paper is silent or misprinted: what was adopted, and why."""


class Claim(Section):
    kind: Kind
    section: str
    text: str
    published: Decimal | None = None
    """As printed; quote it to keep a trailing zero. A finding has none."""
    unit: str = ""
    headline: bool = False
    not_counted: str = ""
    """Why it tests nothing: it repeats another claim, is true by construction, or is arithmetic on printed inputs."""

    @model_validator(mode="after")
    def _numbers_have_a_value(self) -> Self:
        if (self.published is None) != (self.kind == "finding"):
            raise ValueError("an exact or approximate claim needs a published value, and a finding has none")
        return self


def _names_alone(value: Any) -> Any:
    return {name: {} for name in value} if isinstance(value, list) and all(type(n) is str for n in value) else value


class Changes(Section):
    """A variant of a study: what it changes, which scenarios it runs again, and which claims it can judge."""

    inputs: dict[str, Any] = Field(default_factory=dict)
    parameters: dict[str, Any] = Field(default_factory=dict)
    """Laid over each scenario that is run again."""
    analysis: dict[str, Any] = Field(default_factory=dict)
    scenarios: Annotated[dict[Name, dict[str, Any]] | None, BeforeValidator(_names_alone)] = None
    """Those to run again: a list, or each with changes of its own. None means all. The others keep their results."""
    claims: list[str] = Field(default_factory=lambda: ["*"])
    """Every claim that those runs have the cases for. A `*` stands for any letters."""


class Baseline(Section):
    """A figure of the paper on its inputs, or on its case without trading."""

    value: Number
    unit: str = ""
    section: str
    text: str
    claims: list[Name] = Field(default_factory=list)
    """Those that state this figure, or follow from it. On matched inputs they are `calibrated`."""


class Matched(Changes):
    summary: str
    """What is fitted to what, in a sentence or two."""
    figures: Annotated[dict[Name, Baseline], without_removed]
    """All that the paper's `fit.py` is told of the paper."""


class Experiment(Changes):
    title: str
    why: str
    """Why the text allows this reading, or leaves this parameter open."""
    base: Literal["described", "matched"] = "described"
    """The inputs that it starts from."""
    explains: bool = True
    """False for a test of sensitivity, which the text does not allow as a reading."""
    generated: list[Surveyed] = Field(default_factory=list)
    """The surveys in whose place it generates trips. A run whose own are generated does not have this experiment."""


class PaperFile(Section):
    """The outline of a paper's file. The paper's own schema checks the first four sections."""

    inputs: dict[str, Any] = Field(default_factory=dict)
    parameters: dict[str, Any]
    scenarios: Annotated[dict[Name, dict[str, Any]], without_removed, Field(min_length=1)]
    """Each is laid over `parameters`. Null removes one."""
    analysis: dict[str, Any] = Field(default_factory=dict)
    quick_settings: dict[str, Any] = Field(default_factory=dict)
    matched: Matched | None = None
    experiments: Annotated[dict[Name, Experiment], without_removed] = Field(default_factory=dict)
    control: Changes | None = None
    """The study with the market switched off. Its `claims` are those about trading."""
    report: PaperReport
    claims: Annotated[dict[Name, Claim], without_removed] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _claims_are_in_the_article(self) -> Self:
        if self.claims and not self.report.in_article:
            raise ValueError("report.in_article is false, but the article judges this chapter's claims. Set it to true")
        return self
