"""One study of a run, as the report sees it. Paths are relative to the results folder, which is the current one."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from peerwatt.files import read_json
from peerwatt.reporting.claim_words import for_sentences
from peerwatt.reporting.judged import Judged, variant_results
from peerwatt.reporting.prose import Quantity
from peerwatt.reporting.verdicts import IN_BAND


@dataclass(frozen=True)
class Tally:
    """Counts of the claims that test something."""

    tested: int
    in_band: int
    tested_matched: int
    """Those with a value on matched inputs, to which the inputs were not fitted."""
    in_band_matched: int
    lost_by_matching: int
    """Those that are confirmed as described, and differ on matched inputs."""
    explained: Counter[str]

    @classmethod
    def of(cls, claims: Iterable[Judged]) -> "Tally":
        tested = [claim for claim in claims if claim.counted]
        matched = [claim.matched.verdict for claim in tested if claim.matched and claim.matched.verdict != "calibrated"]
        return cls(
            tested=len(tested),
            in_band=sum(claim.verdict in IN_BAND for claim in tested),
            tested_matched=len(matched),
            in_band_matched=sum(verdict in IN_BAND for verdict in matched),
            lost_by_matching=sum(claim.is_lost_by_matching for claim in tested),
            explained=Counter(claim.explained for claim in tested if claim.explained),
        )


@dataclass(frozen=True)
class Reported:
    name: str
    config: Mapping[str, Any]
    claims: list[Judged]

    @property
    def authors(self) -> str:
        return str(self.config["authors"] or self.config["title"])

    @property
    def is_paper(self) -> bool:
        return bool(self.config["claims"])

    @property
    def in_article(self) -> bool:
        return bool(self.config.get("in_article", True))

    @property
    def headlines(self) -> list[Judged]:
        return [claim for claim in self.claims if claim.headline and claim.counted]

    @property
    def saving(self) -> Judged | None:
        return next((claim for claim in self.claims if claim.id == self.config["saving"]), None)

    @cached_property
    def variants(self) -> dict[str, Any]:
        return variant_results(self.config)

    @cached_property
    def names(self) -> dict[str, Any]:
        """What its sentences can name: each claim, and each further value that its notebook saved."""

        def plain(found: Mapping[str, Any]) -> Quantity | bool:
            return found["value"] if isinstance(found["value"], bool) else Quantity(found["value"], 1)

        names = {name: {"ours": plain(found)} for name, found in read_json(Path(self.config["values"][0])).items()}
        for name, found in self.variants.get("matched", {}).get("values", {}).items():
            if name in names:
                names[name]["matched"] = plain(found)
        return names | {claim.id: for_sentences(claim) for claim in self.claims}


def reported_chapters(snapshot: Mapping[str, Any], judged: list[Judged]) -> list[Reported]:
    chapters = [
        Reported(name, config, [claim for claim in judged if claim.paper == name])
        for name, config in snapshot["papers"].items()
    ]
    return sorted(chapters, key=lambda chapter: (not chapter.is_paper, chapter.config["order"]))
