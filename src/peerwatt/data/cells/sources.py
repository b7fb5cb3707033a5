"""From what a user names (a file, a folder, a glob, a zip, or a gz, bz2 or xz) to streams of bytes."""

import bz2
import glob
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, cast

from peerwatt.errors import InputError

MAX_FILE_BYTES = 16 * 2**30
"""Unpacked. The whole London release, as one file, is 8.5 GB."""
MAX_ZIP_BYTES = 64 * 2**30
MAX_FILES = 100_000
MAX_RATIO = 200
"""Of unpacked to packed size, past the first 16 MiB. Meter data packs about 10 to 1."""
_RATIO_GRACE_BYTES = 16 * 2**20
_NOT_DATA = {".md", ".pdf", ".png", ".jpg", ".html", ".doc", ".docx", ".rtf", ".yaml", ".yml", ".json"}
R_SUFFIXES = (".rds", ".rda", ".rdata")
"""R packs these with gzip, bzip2 or xz."""
_UNPACKERS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]1AY&SY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_MAGIC_BYTES = 10


@dataclass(frozen=True)
class Source:
    path: str
    opener: Callable[[], IO[bytes]]
    sheet: str | None = None

    @property
    def name(self) -> str:
        """As shown in messages."""
        return self.path if self.sheet is None else f"{self.path}, sheet '{self.sheet}'"

    @property
    def file_name(self) -> str:
        return re.sub(r"(?i)\.(gz|bz2|xz)$", "", PurePosixPath(self.path.replace("\\", "/")).name)

    @property
    def stem(self) -> str:
        return PurePosixPath(self.file_name).stem

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        try:
            with self.opener() as stream:
                yield stream
        except (OSError, EOFError, zipfile.BadZipFile, zlib.error, lzma.LZMAError, NotImplementedError) as error:
            raise InputError(f"{self.name}: cannot be read ({error}). Copy or download it again.") from error


class _Limited(io.RawIOBase):
    """An unpacking stream that stops at a limit, because these formats do not state their unpacked size reliably."""

    def __init__(self, packed: Source, size: int, unpacker: Callable[[IO[bytes]], Any]) -> None:
        self._file = packed.opener()
        self._stream = unpacker(self._file)
        self._name, self._packed = packed.name, size

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        count = self._stream.readinto(buffer)
        check_size(self._name, self._stream.tell(), self._packed)
        return count

    def close(self) -> None:
        self._stream.close()
        self._file.close()
        super().close()


def check_size(name: str, unpacked: int, packed: int, limit: int = MAX_FILE_BYTES) -> None:
    if unpacked > limit:
        raise InputError(f"{name}: holds more than the limit of {limit // 2**30} GiB. Split it up.")
    if unpacked > max(_RATIO_GRACE_BYTES, MAX_RATIO * packed):
        raise InputError(
            f"{name}: unpacks to over {MAX_RATIO} times its size, far more than real data does. "
            "If you trust it, unpack it yourself and name the files."
        )


def _is_data(name: str) -> bool:
    path = PurePosixPath(name)
    hidden = any(part.startswith((".", "~$", "__MACOSX")) for part in path.parts)
    return not hidden and path.suffix.lower() not in _NOT_DATA and path.stem.lower() != "readme"


def _magic(source: Source) -> bytes:
    with source.open() as stream:
        return stream.read(_MAGIC_BYTES)


def _unpacked(source: Source, magic: bytes, size: int) -> Source:
    """Return the source itself, or what it holds if it is packed with gzip, bzip2 or xz."""
    for start, unpacker in _UNPACKERS.items():
        if re.match(start, magic):
            return Source(source.path, partial(_open_limited, source, size, unpacker))
    return source


def _open_member(path: Path, member: str) -> IO[bytes]:
    with zipfile.ZipFile(path) as archive:  # The member keeps the file open.
        return archive.open(member)


def _zip_members(path: Path) -> list[Source]:
    try:
        with zipfile.ZipFile(path) as archive:
            members = [info for info in archive.infolist() if not info.is_dir()]
    except zipfile.BadZipFile as error:
        raise InputError(f"{path}: is a damaged zip ({error}). Copy or download it again.") from error
    check_size(str(path), sum(info.file_size for info in members), path.stat().st_size, MAX_ZIP_BYTES)
    if any(info.filename == "[Content_Types].xml" for info in members):  # A workbook is a zip too.
        return [Source(str(path), partial(_open_plain, path))]
    members = [info for info in members if _is_data(info.filename)]
    for info in members:
        check_size(f"{path}/{info.filename}", info.file_size, info.compress_size)
        if info.flag_bits & 1:
            raise InputError(f"{path}: has a password. Unpack it yourself and name the files.")
    found = []
    for info in sorted(members, key=lambda info: _natural(info.filename)):
        member = Source(f"{path}/{info.filename}", partial(_open_member, path, info.filename))
        # Opening a member reads the zip's whole index, so only those named as R files are looked into.
        is_r = info.filename.lower().endswith(R_SUFFIXES)
        found.append(_unpacked(member, _magic(member), info.compress_size) if is_r else member)
    return found


def _natural(name: object) -> list[tuple[int, str]]:
    """Sort part_2 before part_10."""
    return [(int(part), "") if part.isdecimal() else (-1, part) for part in re.split(r"(\d+)", str(name))]


def files_named(path: Path) -> list[Path]:
    """Return the file itself, the data files in a folder and below it, or the matches of a glob."""
    if path.is_dir():
        found = [file for file in path.rglob("*") if _is_data(file.relative_to(path).as_posix())]
    elif path.exists():
        return [path]
    else:
        fixed = next(parent for parent in path.parents if parent.is_dir() or parent == parent.parent)
        pattern = str(path.relative_to(fixed))
        found = [fixed / name for name in glob.glob(pattern, root_dir=fixed, recursive=True)]  # noqa: PTH207
    files = sorted((file for file in found if file.is_file()), key=_natural)
    if not files:
        problem = "holds no data files" if path.is_dir() else "no such file"
        raise InputError(f"{path}: {problem}. Check the path.")
    return files


def sources(paths: Iterable[Path]) -> list[Source]:
    """Return every table that the paths name, in a stable order. Packing is told by content, not by name."""
    found: list[Source] = []
    for file in (file for path in paths for file in files_named(path)):
        plain = Source(str(file), partial(_open_plain, file))
        if not file.is_file():
            raise InputError(f"{file}: is not a regular file. Save the data to a file and name that.")
        magic = _magic(plain)
        check_size(str(file), file.stat().st_size, file.stat().st_size)
        if magic[:4] in (b"PK\x03\x04", b"PK\x05\x06"):
            members = _zip_members(file)
            if not members:
                raise InputError(f"{file}: holds no data files. Check the archive.")
            found += members
        else:
            found.append(_unpacked(plain, magic, file.stat().st_size))
        if len(found) > MAX_FILES:
            raise InputError(f"{file}: takes the count past the limit of {MAX_FILES:,} files. Join some.")
    return found


def _open_plain(path: Path) -> IO[bytes]:
    return path.open("rb")


def _open_limited(packed: Source, size: int, unpacker: Callable[[IO[bytes]], Any]) -> IO[bytes]:
    return cast(IO[bytes], io.BufferedReader(_Limited(packed, size, unpacker)))
