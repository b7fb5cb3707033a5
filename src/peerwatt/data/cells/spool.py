"""A temporary file of objects filed by name, so that reading many files needs the memory of one."""

import pickle
import tempfile
from collections.abc import Iterator
from typing import Generic, TypeVar

Item = TypeVar("Item")
_IN_MEMORY_BYTES = 2**25


class Spool(Generic[Item]):
    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115 (it lives as long as the spool)
        self.names: dict[str, list[int]] = {}

    def __del__(self) -> None:
        self._file.close()

    def add(self, name: str, item: Item) -> None:
        self.names.setdefault(name, []).append(self._file.seek(0, 2))
        pickle.dump(item, self._file, pickle.HIGHEST_PROTOCOL)

    def under(self, name: str) -> list[Item]:
        items = []
        for place in self.names[name]:
            self._file.seek(place)
            items.append(pickle.load(self._file))
        return items

    def __iter__(self) -> Iterator[Item]:
        return (item for name in self.names for item in self.under(name))
