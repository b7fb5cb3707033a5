"""R's data files (.rds, .rda and .RData), turned into CSV. They are parsed by `rdata`, and no R code is run.

That library is pure Python, and takes about a minute for two million cells. So the workflow converts each file once,
in a job of its own, and every conversion reports its progress.
"""

import gc
import re
import struct
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd

from peerwatt.data.cells.sources import Source
from peerwatt.errors import InputError

_START = re.compile(rb"(RD[XAB][23]\n)|X\n\x00\x00\x00[\x02\x03]")
_EVERY_S = 10
_MOST_BYTES = 2**31


def content_of(source: Source) -> bytes:
    """Return all of a file that R saved, unpacked. For any other file, return nothing."""
    with source.open() as stream:
        head = stream.read(8)
        return head + stream.read(_MOST_BYTES) if _START.match(head) else b""


def has_name(content: bytes, name: str) -> bool:
    """Say, without parsing the file, whether it holds this name in lower or upper case, as a heading for example."""
    return any(struct.pack(">i", len(name)) + spelling.encode() in content for spelling in (name.lower(), name.upper()))


def _times(seconds: Any, attributes: Mapping[str, Any]) -> pd.DatetimeIndex:
    """R keeps a time as seconds since 1970, with the zone in which to show it."""
    zone = str(next(iter(attributes.get("tzone", [])), "")) or "UTC"
    return pd.to_datetime(np.ma.filled(seconds.astype(float), np.nan), unit="s", utc=True).tz_convert(zone)


def _dates(days: Any, attributes: Mapping[str, Any]) -> pd.DatetimeIndex:
    return pd.to_datetime(np.ma.filled(days.astype(float), np.nan), unit="D")


@contextmanager
def _reporting(say: Callable[[str], None], doing: str) -> Iterator[None]:
    """Say every ten seconds that the work goes on. The parser cannot tell how far it is."""
    started, done = time.monotonic(), threading.Event()

    def report() -> None:
        while not done.wait(_EVERY_S):
            say(f"{doing} ({time.monotonic() - started:.0f} s so far)")

    reporter = threading.Thread(target=report, daemon=True)
    reporter.start()
    try:
        yield
    finally:
        done.set()
        reporter.join()


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """The parser makes objects for every cell and frees none, so searching them for garbage only costs time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def tables_as_csv(source: Source, content: bytes, say: Callable[[str], None]) -> dict[str, bytes]:
    """Return each data frame of an R file as CSV, by its name. `say` is given the lines on progress."""
    import rdata

    constructors = {**rdata.conversion.DEFAULT_CLASS_MAP, "POSIXct": _times, "Date": _dates}
    name, size = source.file_name, f"{len(content) / 1e6:.0f} MB"
    try:
        with warnings.catch_warnings(), _without_garbage_collection():
            warnings.simplefilter("ignore")  # Of each class that it reads as its parent: a tibble as a data frame.
            with _reporting(say, f"{name}: step 1 of 2, parsing {size} of R data"):
                parsed = rdata.parser.parse_data(content)
            with _reporting(say, f"{name}: step 2 of 2, making its tables"):
                found = rdata.conversion.convert(parsed, constructor_dict=constructors)
            del parsed
    except Exception as error:  # The library raises many kinds for a damaged file.
        raise InputError(
            f"{source.name}: cannot be read as an R file ({error!r}). Copy it again, or save it with write.csv in R."
        ) from error
    objects = found if isinstance(found, dict) else {source.stem: found}
    tables = {str(key): table for key, table in objects.items() if isinstance(table, pd.DataFrame)}
    if not tables:
        raise InputError(f"{source.name}: holds no data frame. Save the table with write.csv in R.")
    return {key: table.to_csv(index=False, lineterminator="\n").encode() for key, table in tables.items()}
