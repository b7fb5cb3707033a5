"""Workbooks, Parquet and R files, turned into CSV so that one reader serves all. A sheet's rows keep their numbers."""

import csv
import datetime as dt
import io
import sys
import zipfile
from collections.abc import Iterator
from functools import partial

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from peerwatt.data.cells.r_files import content_of, tables_as_csv
from peerwatt.data.cells.sources import Source, check_size
from peerwatt.errors import InputError

MAX_CELLS = 2 * 10**9
_MAX_WORKBOOK_BYTES = 2**31
_HALF_SECOND = dt.timedelta(seconds=0.5)


def _cell_text(value: object) -> object:
    if isinstance(value, dt.datetime):  # A spreadsheet's times are floats, so 00:30 may be 00:29:59.9996.
        return (value + _HALF_SECOND).replace(microsecond=0)
    if isinstance(value, dt.timedelta):
        minutes = round(value.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02d}"
    return value


def _sheets(source: Source, content: bytes) -> Iterator[Source]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_size(source.name, sum(info.file_size for info in archive.infolist()), len(content), _MAX_WORKBOOK_BYTES)
    workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    for sheet in workbook.worksheets:
        sheet.reset_dimensions()  # Some writers state a wrong size, which would cut rows off.
        text = io.StringIO()
        csv.writer(text).writerows(map(_cell_text, row) for row in sheet.iter_rows(values_only=True))
        name = sheet.title if len(workbook.worksheets) > 1 else None
        yield Source(source.path, partial(io.BytesIO, text.getvalue().encode()), name)


def _parquet(source: Source, content: bytes) -> Source:
    file = pq.ParquetFile(io.BytesIO(content))
    if file.metadata.num_rows * file.metadata.num_columns > MAX_CELLS:
        raise InputError(f"{source.name}: holds more than the limit of {MAX_CELLS:,} cells. Split it up.")
    columns = {}
    for name, column in zip(file.schema_arrow.names, file.read(use_threads=False).columns, strict=True):
        if not name.startswith("__index_level_"):
            columns[name] = column
        elif pa.types.is_timestamp(column.type):  # The unnamed index of a pandas table.
            columns["time"] = column
    text = io.BytesIO()
    pa.csv.write_csv(pa.table(columns), text)
    return Source(source.path, partial(io.BytesIO, text.getvalue()))


def _r_tables(source: Source, content: bytes) -> list[Source]:
    tables = tables_as_csv(source, content, partial(print, file=sys.stderr))
    return [
        Source(source.path, partial(io.BytesIO, text), name if len(tables) > 1 else None)
        for name, text in tables.items()
    ]


def in_utf8(source: Source, encoding: str | None) -> Source:
    """Turn a text from the encoding that the user names, if any, into UTF-8."""
    if encoding is None:
        return source
    with source.open() as stream:
        try:
            content = stream.read().decode(encoding).encode()
        except UnicodeError as error:
            raise InputError(f"{source.name}: is not in {encoding}. Correct --encoding, or leave it out.") from error
    return Source(source.path, partial(io.BytesIO, content))


def as_text(source: Source, encoding: str | None = None) -> list[Source]:
    """Return the source if it is text, turned from any given encoding into UTF-8; else a text for each table in it."""
    if r_content := content_of(source):
        return _r_tables(source, r_content)
    with source.open() as stream:
        magic = stream.read(4)
        if magic == b"\xd0\xcf\x11\xe0":
            raise InputError(
                f"{source.name}: is an old or locked Excel file. Save it as .xlsx or CSV, with no password."
            )
        if magic not in (b"PAR1", b"PK\x03\x04"):
            return [in_utf8(source, encoding)]
        content = magic + stream.read(_MAX_WORKBOOK_BYTES)
    try:
        return [_parquet(source, content)] if magic == b"PAR1" else list(_sheets(source, content))
    except InputError:
        raise
    except Exception as error:  # Both libraries raise many kinds for a damaged file.
        kind = "a Parquet table" if magic == b"PAR1" else "a workbook"
        raise InputError(f"{source.name}: cannot be read as {kind} ({error}). Unpack it, or save it as CSV.") from error
