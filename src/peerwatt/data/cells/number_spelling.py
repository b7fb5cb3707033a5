"""How one cell spells a number."""

import re

import numpy as np

_MISSING = {"", "null", "na", "n/a", "#n/a", "nan", "none", "-", "n/e"}
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", re.ASCII)
GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(\{other}\d*)?") for mark, other in (",.", ".,")}
_SPACED = re.compile(r"[+-]?\d{1,3}([\s'’]\d{3})+([.,]\d*)?")


def clean(text: str) -> str:
    text = text.replace("\u2212", "-")
    return re.sub(r"[\s'’]", "", text) if _SPACED.fullmatch(text) else text


def value_of(text: str, decimal: str) -> float | None:
    """Return the number that a text spells with this decimal mark, NaN if it is missing, or None."""
    if text.lower() in _MISSING:
        return np.nan
    thousands = "," if decimal == "." else "."
    if thousands in text:
        if not GROUPED[thousands].fullmatch(text):
            return None
        text = text.replace(thousands, "")
    text = text.replace(decimal, ".")
    return float(text) if _PLAIN.fullmatch(text) else None


def shows_decimal(text: str, mark: str) -> bool:
    """Say whether a text is a number with this decimal mark, and not with the other."""
    if mark not in text:
        return False
    text = clean(text)
    return value_of(text, mark) is not None and value_of(text, "," if mark == "." else ".") is None
