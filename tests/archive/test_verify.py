import hashlib
import json
import zipfile

import pytest

from peerwatt.archive.rerun import table_difference
from peerwatt.archive.verify import faults, read_manifest, unpack
from peerwatt.errors import InputError


def archive_of(path, listed, present=None, format_version=1):
    """Write format 1 by hand. Every later release must read this."""
    files = {
        name: {"sha256": hashlib.sha256(text.encode()).hexdigest(), "bytes": len(text)} for name, text in listed.items()
    }
    manifest = {"format_version": format_version, "kind": "reproduction", "inputs": [], "request": {}, "packages": {}}
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("manifest.json", json.dumps(manifest | {"files": files}))
        for name, text in (present or listed).items():
            archive.writestr(name, text)
    return path


def test_each_changed_missing_or_added_file_is_named(tmp_path):
    path = archive_of(tmp_path / "a.zip", {"a": "1", "b": "2", "c": "3"}, {"a": "1", "b": "two", "d": "4"})
    assert faults(path, read_manifest(path)) == ["changed: b", "missing: c", "added: d"]


@pytest.mark.parametrize("name", ["../up", "a/../../up", "..\\up", "C:up", "{tmp}/up"])
def test_no_path_leaves_the_folder(tmp_path, name):
    name = name.format(tmp=tmp_path)
    path = archive_of(tmp_path / "a.zip", {name: "x"})
    assert faults(path, read_manifest(path)) == [f"outside the folder: {name}"]
    with pytest.raises(InputError, match="outside the folder"):
        unpack(path, read_manifest(path), tmp_path / "inside")
    assert list(tmp_path.iterdir()) == [path]


def test_a_later_format_or_another_file_is_refused(tmp_path, write):
    with pytest.raises(InputError, match=r"has format 2.*Upgrade"):
        read_manifest(archive_of(tmp_path / "a.zip", {}, format_version=2))
    with pytest.raises(InputError, match="cannot be read as a zip"):
        read_manifest(write("b.zip", "text"))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a,b\n100.001,cost 2.00001\n", None),
        ("a,b\n100.1,cost 2\n", "row 2, column 1 is 100.1, and was 100"),
        ("a,b\n100,gain 2\n", "row 2, column 2 is gain 2, and was cost 2"),
        ("a,b\n", "row 2 has 0 cells, and had 2"),
    ],
)
def test_tables_are_compared_within_the_tolerance(write, text, said):
    assert table_difference(write("old.csv", "a,b\n100,cost 2\n"), write("new.csv", text)) == said
