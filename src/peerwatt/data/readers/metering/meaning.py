"""What a heading, or a register's label, says of its values."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from peerwatt.data.cells.table import normalise
from peerwatt.data.cells.units import is_unit_word, split_energy_unit, stated_energy_unit
from peerwatt.data.readers.metering import words

Direction = Literal["import", "export", "consumption", "generation"]
"""Import and export cross the grid's meter. Consumption and generation may lie behind it."""
LOADS, GENERATIONS = ("consumption", "import"), ("generation", "export")

_LISTS = {
    "filler": words.FILLER,
    "subject": words.SUBJECT,
    "quantity": words.QUANTITY,
    "cumulative": words.CUMULATIVE,
    "total": words.TOTAL,
    "net": words.NET,
    "grid": words.GRID,
    "part": words.PART,
    "controlled": words.CONTROLLED,
    "import": words.IMPORT,
    "export": words.EXPORT,
    "consumption": words.CONSUMPTION,
    "generation": words.GENERATION,
    **words.OTHER_FLOWS,
    **words.OTHER_FACTS,
}
_SENSES = {word: sense for sense, listed in _LISTS.items() for word in listed.split()}
_IN_COMPOUNDS = {word for word in _SENSES if len(word) > 3} | {
    "pv",
    "el",
    "net",
    "use",
    "gas",
    "yo",
    "dag",
    "dal",
    "tag",
}
_TELLING = [word for word, sense in _SENSES.items() if len(word) > 8 and sense in (*LOADS, *GENERATIONS)]
_NUMBERED, _ADDRESS = set(words.NUMBERED_PART.split()), set(words.ADDRESS.split())
_OF_A_QUANTITY = {"quantity", "cumulative", "net", "grid", *LOADS, *GENERATIONS}
_COUNTRIES = {"at", "de", "in", "la", "el"}
"""Small words that are places when written in capitals."""
CONTROLLED = "controlled"
_LONGEST_WORD, _LONGEST_TEXT = 40, 300

_TOKEN = re.compile(r"(?i:[km]?(?:wh|varh?|vah?)|kwp|m[3³]|ft3|co2)(?![a-z])|[A-Z]?[^\W\dA-Z_]+|[^\W\d_]+|\d+")
_OBIS = re.compile(r"(?<![\d.])(?:\d-\d+:)?([1-8])\.(?:5|7|8|9|29)\.(\d)(?:[.*]255)?(?![\d.])")
_SIGNED_LETTER = re.compile(r"(?<![\w+-])(?:([APRQ])[ic]?([+-])|([+-])([APRQ])[ic]?)(?![\w+-])")
_MONEY = re.compile("[£€$]")
_PER_ENERGY = re.compile(r"(?i)(/|(?<![a-z])per[\s_])\s*[km]wh")
_IN_BRACKETS = re.compile(r"[(\[]([^)\]]+)[)\]]\s*$")
_OTHER_UNIT = re.compile(r"%|°|/\s*m[2²]|[(\[](V|m/s)[)\]]")
_PLAIN_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l", "đ": "d"})


@dataclass(frozen=True)
class Meaning:
    direction: Direction | None = None
    other: str | None = None
    """What it is, if it is no member's electricity."""
    part: str = ""
    """The tariff period or phase, if it is one of several that add up."""
    owner: str = ""
    """The text without the words for a direction, which may be a member's name."""
    unknown: tuple[str, ...] = ()
    """The words that are in no list."""
    is_quantity: bool = False
    """Whether it names a quantity and nothing else, and so no member."""
    is_net: bool = False
    is_cumulative: bool = False


def folded(text: str) -> str:
    """Reduce a text to the spelling of the word lists."""
    letters = unicodedata.normalize("NFKD", normalise(text)).translate(_PLAIN_LETTERS)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=4096)
def _compound(word: str) -> tuple[str, ...]:
    """Return the senses of the listed words that make up a word, or none if something is left over."""
    if word in _IN_COMPOUNDS:
        return (_SENSES[word],)
    for cut in range(min(len(word), _LONGEST_WORD) - 2, 1, -1):
        head, tail = word[:cut], word[cut:]
        if head in _IN_COMPOUNDS and (rest := _compound(tail) or _compound(tail.removeprefix("s"))):
            return (_SENSES[head], *rest)
    return ()


def _next_senses(tokens: list[str]) -> tuple[int, tuple[str, ...]]:
    """Return how many tokens the first word or phrase has, and its senses."""
    first, second = tokens[0], "".join(tokens[1:2])
    if second in _ADDRESS:
        return 2, ("unknown",)
    if first in _NUMBERED and re.fullmatch("[1-6abc]", second):
        return 2, ("part",)
    if first.isdigit() and second in ("min", "minute", "minutes", "minuten"):
        return 2, ("filler",)
    for count in (3, 2, 1):
        if count <= len(tokens) and (sense := _SENSES.get("".join(tokens[:count]))):
            return count, (sense,)
    if is_unit_word(first) or first in _NUMBERED - {"t", "l", "zone"}:
        return 1, ("filler",)
    if len(first) > _LONGEST_WORD:
        return 1, ("unknown",)
    return 1, _compound(first) or ("unknown", *(_SENSES[word] for word in _TELLING if word in first))


def _codes_as_words(text: str) -> str:
    """Spell out OBIS codes such as 1.8.0, and the signs in A+ and A-."""

    def obis(found: re.Match[str]) -> str:
        flow = {"1": "import", "2": "export"}.get(found[1], "reactive")
        return f" {flow} " if found[2] == "0" else f" {flow} tariff {found[2]} "

    def signed(found: re.Match[str]) -> str:
        if (found[1] or found[4]) in "RQ":
            return " reactive "
        return " import " if "+" in found[0] else " export "

    return _SIGNED_LETTER.sub(signed, _OBIS.sub(obis, text))


def _direction(senses: set[str]) -> Direction | None:
    if {"import", "export"} <= senses:
        return None
    if "export" in senses:
        return "export"
    if "import" in senses or {"consumption", "grid"} <= senses:
        return "import"
    if "consumption" in senses:
        return "consumption"
    return "generation" if "generation" in senses else None


def _other(text: str, senses: set[str]) -> str | None:
    ends_in_energy_unit = split_energy_unit(text)[1] is not None
    if _PER_ENERGY.search(text) or (_MONEY.search(text) and not ends_in_energy_unit):
        return "money"
    if _OTHER_UNIT.search(text) and not ends_in_energy_unit:
        return "no energy"
    if {"consumption", "generation"} <= senses and not senses & {"unknown", "import", "export"}:
        return "a flow within the home"
    is_statistic = folded(split_energy_unit(text)[0]) in words.STATISTICS.split()
    is_name = stated_energy_unit(text) and not is_statistic and not senses & _OF_A_QUANTITY  # As in "Price (kWh)".
    kinds = [*words.OTHER_FLOWS] if is_name else [*words.OTHER_FLOWS, *words.OTHER_FACTS]
    return next((kind for kind in kinds if kind in senses), None)


@lru_cache(maxsize=4096)
def meaning_of(text: str) -> Meaning:
    name = split_energy_unit(text[:_LONGEST_TEXT])[0]
    spelled = split_energy_unit(_codes_as_words(unicodedata.normalize("NFKC", text[:_LONGEST_TEXT])))[0]
    found = list(_TOKEN.finditer(spelled))
    tokens = [folded(token[0]) for token in found]
    senses, parts, unknown, owner, at = set[str](), [], [], list(spelled), 0
    while at < len(tokens):
        count, own = _next_senses(tokens[at : at + 3])
        word, start, end = "".join(tokens[at : at + count]), found[at].start(), found[at + count - 1].end()
        if own == ("controlled",):
            own, word = ("consumption", "part"), CONTROLLED
        if own == ("filler",) and re.fullmatch("[A-Z]{2}", found[at][0]) and word in _COUNTRIES and not text.isupper():
            own = ("unknown",)
        senses.update(own)
        if "part" in own:
            parts.append(word)
        if "unknown" in own:
            unknown.append(word)
        elif own != ("subject",):
            owner[start:end] = " " * (end - start)
        at += count
    direction = _direction(senses)
    names_quantity = bool(senses & _OF_A_QUANTITY) or (senses <= {"filler"} and any(map(is_unit_word, tokens)))
    return Meaning(
        direction,
        _other(text, senses),
        " ".join(parts),
        " ".join("".join(owner).split()).strip(" _-.,:|/()[]") if direction else " ".join(name.split()),
        tuple(unknown),
        is_quantity=not unknown and (names_quantity or not name),
        is_net="net" in senses or {"import", "export"} <= senses or ("grid" in senses and not direction),
        is_cumulative="cumulative" in senses,
    )


def has_other_unit(heading: str) -> bool:
    """Say whether a heading states a unit that is not of energy or power, as "Gas (m3)" and "p/kWh" do."""
    if _PER_ENERGY.search(heading):
        return True
    if split_energy_unit(heading)[1]:
        return False
    bracketed = _IN_BRACKETS.search(heading)
    last_word = folded(re.split(r"[\s_]", heading)[-1])
    is_symbol = last_word in words.OTHER_UNITS.split() or any(map(_MONEY.fullmatch, heading.split()))
    return is_symbol or bool(_OTHER_UNIT.search(heading) or (bracketed and meaning_of(heading).other))


def is_total(heading: str) -> bool:
    return _SENSES.get(folded(split_energy_unit(heading)[0])) == "total"
