"""What a heading, or a line above the table, says about time."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from peerwatt.data.clock import time_words as known
from peerwatt.text import unaccented

Mark = Literal["start", "end"]
_CORE = known.STAMP | known.DAY | known.HOUR | known.INTERVAL | known.START | known.END
_CORE |= known.SHORT_START | known.SHORT_END
_ALL = _CORE | known.FILLER
_IN_COMPOUNDS = sorted((w for w in _ALL if len(w) > 2 or w in {"to", "s", "at", "of", "ts", "dt"}), key=len)[::-1]
_LONGEST_HEADING = 60
_LONGEST_LINE = 400
_DATE_OR_CLOCK = re.compile(r"(?<![\d+-])\d{1,2}:\d\d|\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}")


@lru_cache(maxsize=4096)
def _compound(word: str) -> tuple[str, ...] | None:
    """Split a word like `intervallende` into known words, if it is made of nothing else."""
    if word in _ALL:
        return (word,)
    for first in _IN_COMPOUNDS if len(word) < _LONGEST_HEADING else ():
        if word.startswith(first) and (rest := _compound(word[len(first) :])):
            return (first, *rest)
    return None


def words_of(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unaccented(text[:_LONGEST_LINE]))
    return [part for word in re.findall(r"[^\W_]+", spaced.lower()) for part in _compound(word) or (word,)]


def bare_words(heading: str) -> list[str]:
    """Return the words outside brackets."""
    return words_of(re.sub(r"\(.*?\)|\[.*?\]", " ", heading[:_LONGEST_LINE]))


def is_time_heading(heading: str) -> bool:
    """Say whether a heading speaks of time and of nothing else."""
    words = set(bare_words(heading))
    return len(heading) < _LONGEST_HEADING and words <= _ALL and bool(words & _CORE)


def mark_in_heading(heading: str) -> Mark | None:
    words, bare = set(words_of(heading)), [word for word in bare_words(heading) if word not in ("utc", "gmt", "local")]
    outer = {bare[0], bare[-1]} if bare and is_time_heading(heading) else set()
    starts, ends = words & known.START or outer & known.SHORT_START, words & known.END or outer & known.SHORT_END
    if bool(starts) == bool(ends):
        return None
    return "start" if starts else "end"


def remarks(preamble: Sequence[str]) -> list[str]:
    """Return the lines that may describe the stamps. One with a date or a time is about that moment instead."""
    return [line[:_LONGEST_LINE] for line in preamble if not _DATE_OR_CLOCK.search(line[:_LONGEST_LINE])]


def mark_in_preamble(preamble: Sequence[str]) -> Mark | None:
    """Find a remark like "Times are the end of the interval"."""
    found: set[Mark] = set()
    for line in remarks(preamble):
        words = set(words_of(line))
        is_about_stamps = words & known.STAMP - {"date", "data", "datum"} and words & (known.INTERVAL | known.HOUR)
        is_row_of_headings = len(re.findall(r"[^,;\t]+", line)) > 2
        if is_about_stamps and not is_row_of_headings:
            found |= {"start"} if words & known.START - {"from", "von"} else set()
            found |= {"end"} if words & known.END - {"alle", "final"} else set()
    return found.pop() if len(found) == 1 else None


def dayfirst_in_heading(heading: str) -> bool | None:
    """Read a pattern like DD.MM.YYYY or MM/DD/YYYY."""
    if re.search(r"(?i)\b(dd|tt|jj|gg|pp)[./-](mm|kk)[./-]", heading):
        return True
    return False if re.search(r"(?i)(?<![./-])\bmm[./-]dd[./-]", heading) else None
