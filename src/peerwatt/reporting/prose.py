"""Sentences whose numbers and verdicts come from the run. One that needs what the run lacks is dropped."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any, NoReturn, Self

import jinja2
from jinja2 import meta
from jinja2.sandbox import ImmutableSandboxedEnvironment

# Text carries its markup as characters of Unicode's private area, so that a user's own words never become markup.
EMPHASIS, STRONG, CODE, BULLET, PARAGRAPH = "\ue003\ue004\ue005\ue006\ue007"
_STYLES = {EMPHASIS: "emphasis", STRONG: "strong", CODE: "code"}
"""Each of these switches its style on, or off again."""
_MARK = re.compile("(\ue000.*?\ue001|[\ue002-\ue006])")
_SENTENCE_END = re.compile("[.!?][)”’\"'\ue002-\ue005]*$")
_ABBREVIATION = re.compile(r"\b(Figs?|Eqs?|al|e\.g|i\.e|cf|vs|St|Dr)\.$")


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


def is_web_address(target: str) -> bool:
    return target.startswith(("https://", "http://"))


def runs(text: str) -> list[dict[str, Any]]:
    """Split a text into runs of one style and one link each, so that a template never has to read markup."""
    found, target, styles = [], "", set[str]()
    for part in _MARK.split(text.replace(PARAGRAPH, " ")):
        if part in _STYLES:
            styles ^= {_STYLES[part]}
        elif _MARK.fullmatch(part):
            target = target if part == BULLET else part[1:-1]
        elif part:
            anchor, url = ("", target) if is_web_address(target) else (target, "")
            found.append({"text": part, "anchor": anchor, "url": url, "styles": sorted(styles)})
    return found


def plain(text: str) -> str:
    return "".join(run["text"] for run in runs(text))


def _rounded(value: float, decimals: int = 0) -> str:
    return number(float(value), decimals)


class _Absent(jinja2.StrictUndefined):
    """Jinja's own would end the run with a TypeError under the filters `abs` and `round`."""

    __slots__ = ()

    def _refuse(self, *_: Any) -> NoReturn:
        raise jinja2.UndefinedError(str(self))  # Printing it raises the error that names it.

    __abs__ = __round__ = _refuse


class _Names(dict[str, Any]):
    """What a sentence can name under one name. Anything else is absent, and knows its whole name."""

    def __init__(self, names: Mapping[str, Any], prefix: str = "") -> None:
        inner = {name: _Names(each, f"{prefix}{name}.") for name, each in names.items() if isinstance(each, Mapping)}
        super().__init__({**names, **inner})
        self._prefix = prefix

    def __missing__(self, name: str) -> _Absent:
        return _Absent(hint=f"{self._prefix}{name}")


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


def _has_open_markup(text: str) -> bool:
    return any(text.count(mark) % 2 for mark in _STYLES) or text.count("\ue000") > text.count("\ue002")


def _split_sentences(paragraph: str) -> list[str]:
    sentences, depth, last_words, in_tag, tag = [""], 0, "", False, ""
    for _, token, text in _environment().lex(paragraph):
        for piece in re.split("(?<= )", text) if token == "data" else [text]:
            is_open = depth or in_tag or _has_open_markup(sentences[-1])
            has_ended = _SENTENCE_END.search(last_words) and not _ABBREVIATION.search(last_words)
            if piece.strip() and has_ended and not is_open and sentences[-1].endswith(" ") and not piece[0].islower():
                sentences.append("")
                last_words = ""
            sentences[-1] += piece
            if token == "data" and piece.strip():
                last_words = piece.strip()
        if token in ("variable_begin", "block_begin", "variable_end", "block_end"):
            in_tag, tag = token.endswith("begin"), token
            last_words = "" if token == "variable_end" else last_words
        elif token == "name" and tag == "block_begin":
            depth, tag = depth + (text in ("if", "for", "with")) - (text in ("endif", "endfor", "endwith")), ""
    return [sentence.strip() for sentence in sentences]


def sentences_of(paragraph: str) -> list[str]:
    """Split a paragraph at each full stop outside Jinja's conditions. What `set` names lasts to the paragraph's end."""
    try:
        checked_sentence(paragraph)
    except ValueError:
        return [paragraph]  # The settings' check refuses it, with its file and line.
    sentences, assigned = [], dict[str, str]()
    for sentence in _split_sentences(paragraph.removeprefix(BULLET)):
        whole = sentence
        for name, assignment in reversed(assigned.items()):
            whole = assignment + whole if name in meta.find_undeclared_variables(_environment().parse(whole)) else whole
        sentences.append(whole)
        assigned |= {found[1]: found[0] for found in re.finditer(r"\{% *set (\w+) *=.*?%\}", sentence)}
    return [BULLET, *sentences] if paragraph.startswith(BULLET) else sentences


def written(
    sentences: Iterable[str],
    names: Mapping[str, Any],
    refer: Callable[[str], str],
    note_lacking: Callable[[str], object] = lambda name: None,
) -> str:
    """Return the sentences that this run can fill in, as one paragraph."""
    kept, known = [], _Names({**names, "see": refer})
    for sentence in sentences:
        parsed = _environment().parse(sentence)
        used = {name: known[name] for name in meta.find_undeclared_variables(parsed)}
        try:
            kept.append(_environment().from_string(parsed).render(used))
        except jinja2.UndefinedError as error:
            note_lacking(str(error))
        except ZeroDivisionError:
            continue
    return re.sub(r"[ \n]+", " ", " ".join(kept)).strip()
