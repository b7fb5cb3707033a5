"""Fetching the files of the data register, each checked against its SHA-256."""

import csv
import shutil
from dataclasses import dataclass
from pathlib import Path

from peerwatt.errors import InputError
from peerwatt.files import atomic, sha256
from peerwatt.progress import MARKER

_COLUMNS = ["dataset", "path", "url", "sha256", "bytes", "publisher", "licence", "redistribute"]


@dataclass(frozen=True)
class Entry:
    dataset: str
    path: str
    """Where the file lies in a mirror."""
    url: str
    sha256: str
    bytes: int
    publisher: str
    licence: str
    redistribute: bool


def read_register(path: Path) -> list[Entry]:
    with path.open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.reader(stream))
    if not rows or rows[0] != _COLUMNS:
        raise InputError(f"{path}, line 1: the header must be {','.join(_COLUMNS)}.")
    entries = []
    for line, row in enumerate(rows[1:], start=2):
        if not row:
            continue
        if len(row) != len(_COLUMNS) or len(row[3]) != 64 or not row[4].isdecimal() or row[7] not in ("yes", "no"):
            raise InputError(
                f"{path}, line {line}: give all eight cells, with a 64-digit sha256, "
                "the size in bytes, and yes or no under redistribute."
            )
        dataset, name, url, digest, size, publisher, licence, redistribute = row
        entries.append(Entry(dataset, name, url, digest.lower(), int(size), publisher, licence, redistribute == "yes"))
    return entries


def _check(file: Path, entry: Entry, origin: str, remedy: str) -> None:
    if sha256(file) == entry.sha256:
        return
    size = file.stat().st_size
    with file.open("rb") as stream:
        start = stream.read(200).lstrip().lower()
    if start.startswith((b"<!doctype", b"<html", b"<?xml")):
        problem = "is a web page, not the data"
    elif size < entry.bytes:
        problem = f"is cut short: {size:,} of {entry.bytes:,} bytes"
    else:
        problem = "has other contents than the register's"
    raise InputError(f"{origin}: {problem}, so its SHA-256 is not {entry.sha256}. {remedy}")


def _download(entry: Entry, target: Path) -> None:
    from peerwatt.data.download import download  # Its libraries are slow to import, and most runs need none.

    remedy = (
        "Run the same command again, which keeps the files that have arrived, "
        f"or put the file at DIR/{entry.path} and pass --mirror DIR."
    )
    print(f"{MARKER}downloading {entry.path} ({entry.bytes / 1000:,.0f} kB)", flush=True)
    download(entry.url, target, remedy)
    _check(target, entry, entry.url, remedy)


def fetch(entry: Entry, cache: Path, mirror: Path | None) -> Path:
    """Return a checked copy of the file in the cache. With a mirror, no address is ever contacted."""
    target = cache / entry.path
    if target.is_file() and sha256(target) == entry.sha256:
        return target
    with atomic(target) as partial:
        if mirror is None:
            _download(entry, partial)
        else:
            remedy = f"Put a fresh copy there, from {entry.url}"
            try:
                shutil.copyfile(mirror / entry.path, partial)
            except OSError as error:
                raise InputError(f"{mirror / entry.path}: {error.strerror}. {remedy}") from error
            _check(partial, entry, str(mirror / entry.path), remedy)
    return target
