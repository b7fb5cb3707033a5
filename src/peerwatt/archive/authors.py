"""The authors that a CITATION.cff names (Citation File Format 1.2)."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from peerwatt.errors import InputError
from peerwatt.yaml_file import read_yaml

_ORCID = re.compile(r"(?:(?:https?://)?orcid\.org/)?((?:\d{4}-){3}\d{3}[\dX])/?")


@dataclass(frozen=True)
class Author:
    name: str
    is_person: bool
    given_name: str
    family_name: str
    """With its particle, as in "van Beethoven"."""
    orcid: str
    """As an address, or empty."""
    affiliation: str


def _author(entry: Any, place: str) -> Author:
    if not isinstance(entry, dict):
        raise InputError(f"{place}: give an author as given-names and family-names, or an organisation as name.")

    def text(*keys: str) -> str:
        for key in keys:
            if isinstance(entry.get(key), list | dict):
                raise InputError(f"{place}: this author's {key} must be one piece of text. Join its parts.")
        return " ".join(str(entry[key]).strip() for key in keys if entry.get(key))

    name = text("name") or text("given-names", "name-particle", "family-names", "name-suffix") or text("alias")
    if not name:
        raise InputError(f"{place}: this author has no name. Give given-names and family-names, or name.")
    orcid = _ORCID.fullmatch(text("orcid"))
    if text("orcid") and not orcid:
        raise InputError(f"{place}: this author's orcid must look like https://orcid.org/0000-0002-1825-0097.")
    return Author(
        name=name,
        is_person=not text("name"),
        given_name=text("given-names"),
        family_name=text("name-particle", "family-names"),
        orcid=f"https://orcid.org/{orcid[1]}" if orcid else "",
        affiliation=text("affiliation"),
    )


def read_authors(citation: Path) -> list[Author]:
    if not citation.is_file():
        return []
    layer = read_yaml(citation)
    entries = layer.values.get("authors") or []
    if not isinstance(entries, list):
        raise InputError(f"{citation}, line {layer.lines['authors',]}: authors must be a list. Start each with a dash.")
    authors: list[Author] = []
    for number, entry in enumerate(entries):
        place = f"{citation}, line {layer.lines['authors', number]}"
        author = _author(entry, place)
        if author.orcid and author.orcid in (earlier.orcid for earlier in authors):
            raise InputError(f"{place}: an earlier author has the same orcid. Give each their own.")
        authors.append(author)
    return authors
