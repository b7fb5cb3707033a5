"""The building blocks of typed configuration."""

import datetime as dt
from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field


def _refuse_yes_and_no(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("expected a number, but this reads as true or false")
    return value


def _refuse_numbers(value: Any) -> Any:
    if isinstance(value, int | float):
        raise ValueError("expected a date, like 2013-06-04")
    return value


def _drop_nulls(value: Any) -> Any:
    return {key: item for key, item in value.items() if item is not None} if isinstance(value, dict) else value


without_removed = BeforeValidator(_drop_nulls)
"""For a mapping of named entries, so that an override can remove one by setting it to null."""
Date = Annotated[dt.date, BeforeValidator(_refuse_numbers)]
Number = Annotated[float, BeforeValidator(_refuse_yes_and_no)]
Whole = Annotated[int, BeforeValidator(_refuse_yes_and_no)]
Count = Annotated[Whole, Field(ge=1)]
Positive = Annotated[Number, Field(gt=0)]
NonNegative = Annotated[Number, Field(ge=0)]
Share = Annotated[Number, Field(ge=0, le=1)]
Efficiency = Annotated[Number, Field(gt=0, le=1)]
Name = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_-]*$", max_length=60)]
Clock = Annotated[
    str,
    BeforeValidator(lambda text: text.zfill(5) if isinstance(text, str) else text),
    Field(pattern=r"^([01]\d|2[0-3]):[0-5]\d$"),
]
Label = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) is int else value), Field(min_length=1)]
"""Any name. One that YAML read as a whole number is text too."""
Engine = Literal["fast", "reference"]
Extend = Callable[[Any], None] | None
"""A function that changes a Pyomo model in place before its solve, if there is one."""


def minutes_of(clock: str) -> int:
    """Return the minutes since midnight of a `Clock`."""
    return 60 * int(clock[:2]) + int(clock[3:])


class Section(BaseModel):
    """A frozen group of settings that refuses unknown keys, infinities and NaN."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True)


def refuse_arbitrage(section: Section, export_key: str, import_key: str) -> None:
    if getattr(section, export_key) > getattr(section, import_key):
        raise ValueError(f"{export_key} is above {import_key}, so one could buy from the grid to sell to it. Lower it")
