"""Sentences whose numbers and verdicts come from the run. One that needs what the run lacks is dropped."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any, NoReturn, Self

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment

_LINK = re.compile("\ue000(.*?)\ue001(.*?)\ue002")


def number(value: float, decimals: int = 0) -> str:
    return f"{round(value, decimals) + 0.0:,.{decimals}f}".replace("-", "−")


def with_unit(figure: str, unit: str) -> str:
    return f"{figure}\u00a0{unit}" if unit else figure


class Quantity(float):
    """A number that compares as one, and prints with its decimals and its unit."""

    text: str

    def __new__(cls, value: float, decimals: int, unit: str = "") -> Self:
        quantity = super().__new__(cls, value)
        quantity.text = with_unit(number(value, decimals), unit)
        return quantity

    def __str__(self) -> str:
        return self.text


def counted(count: int, thing: str, plural: str = "") -> str:
    return f"{count:,} {thing if count == 1 else plural or thing + 's'}"


def share(part: int, whole: int, thing: str, plural: str = "") -> str:
    """Return "3 of the 5 studies", or the words for all or none of them."""
    things = plural or f"{thing}s"
    if whole == 1:
        return f"the one {thing}" if part else f"no {thing}"
    if part == whole:
        return f"both {things}" if whole == 2 else f"all {whole:,} {things}"
    return f"{f'{part:,}' if part else 'none'} of the {whole:,} {things}"


def listed(names: Iterable[str]) -> str:
    words = list(names)
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def link(anchor: str, words: str) -> str:
    """Mark some words as a cross-reference, with characters that no text holds."""
    return f"\ue000{anchor}\ue001{words}\ue002"


def runs(text: str) -> list[dict[str, str]]:
    """Split a text into plain words and cross-references, so that a template never has to read markup."""
    first, *rest = _LINK.split(text)
    parts = [{"text": first, "anchor": ""}]
    for anchor, words, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        parts += [{"text": words, "anchor": anchor}, {"text": after, "anchor": ""}]
    return [part for part in parts if part["text"]]


def _rounded(value: float, decimals: int = 0) -> str:
    return number(float(value), decimals)


class _Absent(jinja2.StrictUndefined):
    """Jinja's own would end the run with a TypeError under the filters `abs` and `round`."""

    __slots__ = ()

    def _refuse(self, *_: Any) -> NoReturn:
        raise jinja2.UndefinedError("This run lacks the value.")

    __abs__ = __round__ = _refuse


@cache
def _environment() -> jinja2.Environment:
    environment = ImmutableSandboxedEnvironment(undefined=_Absent)
    environment.filters["n"] = _rounded
    return environment


def checked_sentence(sentence: str) -> str:
    if "{" in sentence:
        try:
            parsed = _environment().parse(sentence)
        except jinja2.TemplateSyntaxError as error:
            raise ValueError(f"{error.message} Close each {{{{ }}}} and {{% if %}}, as docs/report.md shows") from None
        for used in parsed.find_all(jinja2.nodes.Filter):
            if used.name not in _environment().filters:
                raise ValueError(f"'{used.name}' is no filter. Use one of Jinja's, or |n as docs/report.md shows")
    return sentence


def written(sentences: Iterable[str], names: Mapping[str, Any], refer: Callable[[str], str]) -> str:
    """Return the sentences that this run can fill in, as one paragraph."""
    kept = []
    for sentence in sentences:
        try:
            kept.append(_environment().from_string(sentence).render({**names, "see": refer}))
        except (jinja2.UndefinedError, ZeroDivisionError):
            continue
    return re.sub(r"[ \n]+", " ", " ".join(kept)).strip()
