"""Checking an archive against its manifest, and unpacking it."""

import hashlib
import re
import shutil
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import Any, Literal

from pydantic import BaseModel, ValidationError

from peerwatt.archive.deposit import FORMAT_VERSION, MANIFEST, Input
from peerwatt.data.cells.sources import MAX_ZIP_BYTES, check_size
from peerwatt.errors import InputError

_DAMAGED = (OSError, EOFError, zipfile.BadZipFile, zlib.error, NotImplementedError, RuntimeError)


@dataclass(frozen=True)
class Listed:
    sha256: str
    bytes: int


class _Versioned(BaseModel):
    format_version: int


class Manifest(_Versioned):
    kind: Literal["reproduction", "comparison"]
    files: dict[str, Listed]
    inputs: list[Input]
    request: dict[str, Any]
    packages: dict[str, str]


@contextmanager
def _opened(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            unpacked = sum(info.file_size for info in archive.infolist())
            check_size(str(path), unpacked, path.stat().st_size, MAX_ZIP_BYTES)
            yield archive
    except _DAMAGED as error:
        raise InputError(f"{path}: cannot be read as a zip ({error}). Check the path, or copy it again.") from error


def read_manifest(path: Path) -> Manifest:
    with _opened(path) as archive:
        if MANIFEST not in archive.namelist():
            raise InputError(f"{path}: has no {MANIFEST}. Name a zip that peerwatt archive wrote.")
        text = archive.read(MANIFEST)
    try:
        if (found := _Versioned.model_validate_json(text).format_version) > FORMAT_VERSION:
            raise InputError(f"{path}: has format {found}, and this peerwatt reads up to {FORMAT_VERSION}. Upgrade it.")
        return Manifest.model_validate_json(text)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        raise InputError(f"{path}: {MANIFEST} is damaged ({place} {first['msg']}). Get a fresh copy.") from None


def _hash(archive: zipfile.ZipFile, name: str) -> str | None:
    try:
        with archive.open(name) as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()  # type: ignore[call-overload]
    except _DAMAGED:
        return None


def _stays_inside(name: str) -> bool:
    path = PureWindowsPath(name)  # It splits at either slash, and knows drives.
    return not path.anchor and ".." not in path.parts


def faults(path: Path, manifest: Manifest) -> list[str]:
    """Name each file that is changed, missing or added, or that would be unpacked outside the folder."""
    with _opened(path) as archive:
        present = Counter(info.filename for info in archive.infolist() if not info.is_dir())
        hashes = {name: listed.sha256 for name, listed in manifest.files.items()}
        if own := re.fullmatch(rb"manifest.json sha256 (\w+)", archive.comment):
            hashes[MANIFEST] = own[1].decode()
        names = dict.fromkeys([*present, *hashes, *(each.path for each in manifest.inputs)])
        return [
            *(f"changed: {name}" for name, its in hashes.items() if name in present and _hash(archive, name) != its),
            *(f"missing: {name}" for name in hashes if name not in present),
            *(f"added: {name}" for name, count in present.items() if count > (name in hashes or name == MANIFEST)),
            *(f"outside the folder: {name}" for name in names if not _stays_inside(name)),
        ]


def unpack(path: Path, manifest: Manifest, folder: Path) -> None:
    """Write the listed files of an archive that has no faults. Each becomes a plain file, never a link."""
    with _opened(path) as archive:
        for name in [*manifest.files, MANIFEST]:
            if not _stays_inside(name):
                raise InputError(f"{path}: {name} would lie outside the folder. Do not use this archive.")
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            with archive.open(name) as source, (folder / name).open("wb") as target:
                shutil.copyfileobj(source, target)
