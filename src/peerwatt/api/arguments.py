"""Python's values as a settings file would give them, so that both are checked by the same code."""

import datetime as dt
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from peerwatt.errors import InputError


def as_path(value: Any, argument: str, wanted: str = "a path") -> Path:
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"{argument}: is of type {type(value).__name__}. Give {wanted}.")
    return Path(value).expanduser()


def plain(value: Any) -> Any:
    """Return a copy made of dicts, lists, text and numbers. A DataFrame or Series stays one."""
    if isinstance(value, pd.DataFrame | pd.Series):
        return value.copy()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    if isinstance(value, os.PathLike | dt.tzinfo):
        return str(value)
    if isinstance(value, dt.date):
        return value.isoformat()
    return value


def given(**arguments: Any) -> dict[str, Any]:
    """Return the arguments that are not None."""
    return {name: plain(value) for name, value in arguments.items() if value is not None}
