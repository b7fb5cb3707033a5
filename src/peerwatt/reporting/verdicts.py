"""Verdicts: our values against the published ones, in bands that are fixed for all papers."""

from decimal import Decimal

VERDICTS = ("reproduced", "close", "differs", "calibrated")
IN_BAND = ("reproduced", "close")
_RELATIVE_BAND = 0.25
_PERCENT_BAND = 5
_ROUNDING = 1 + 1e-9


def last_digit(published: Decimal) -> float:
    return 10.0 ** int(published.as_tuple().exponent)


def half_band(kind: str, published: Decimal, unit: str) -> float:
    """Return how far a value may lie from the published one."""
    if kind == "exact":
        return last_digit(published)
    return _PERCENT_BAND if unit == "%" else _RELATIVE_BAND * abs(float(published))


def verdict(kind: str, published: Decimal | None, unit: str, ours: float | bool, calibrated: bool = False) -> str:
    if calibrated:
        return "calibrated"
    if published is None:
        return "reproduced" if ours else "differs"
    if abs(ours - float(published)) > half_band(kind, published, unit) * _ROUNDING:
        return "differs"
    return "reproduced" if kind == "exact" else "close"
