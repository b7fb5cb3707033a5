import os
import stat
import tempfile
from pathlib import Path

import numba
import pytest

from peerwatt import cache_folders
from peerwatt.cache_folders import provide_cache_folders

pytestmark = pytest.mark.skipif(os.name != "posix", reason="Windows gives every user a folder for caches")
VARIABLES = ["NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "MPLCONFIGDIR", "IPYTHONDIR", "JUPYTER_RUNTIME_DIR"]


@pytest.fixture
def lasting(tmp_path):
    """Leave a user with no home and a read-only package, and yield the folder that should stand in.

    Nothing can be made under a file, even by root.
    """
    (tmp_path / "file").touch()
    (tmp_path / "package").mkdir()
    (tmp_path / "package" / "__init__.py").touch()
    (tmp_path / "package" / "__pycache__").touch()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "environ", {"HOME": str(tmp_path / "file" / "home")})
        patch.setattr(tempfile, "tempdir", str(tmp_path))
        patch.setattr(cache_folders, "__file__", str(tmp_path / "package" / "cache_folders.py"))
        yield tmp_path / f"peerwatt-cache-{os.getuid()}"
    numba.config.reload_config()


def test_a_writable_home_changes_nothing(lasting, tmp_path):
    os.environ["HOME"] = str(tmp_path)
    before = dict(os.environ)
    provide_cache_folders()
    assert os.environ == before and not lasting.exists()


def test_without_a_home_every_cache_is_in_a_private_folder(lasting):
    provide_cache_folders()
    assert {Path(os.environ[name]).parent for name in VARIABLES} == {lasting}
    assert stat.S_IMODE(lasting.stat().st_mode) == 0o700
    assert Path(numba.config.CACHE_DIR).parent == lasting


def test_a_writable_package_and_the_users_own_choice_are_kept(lasting, tmp_path):
    (tmp_path / "package" / "__pycache__").unlink()
    os.environ["MPLCONFIGDIR"] = str(tmp_path / "mine")
    provide_cache_folders()
    assert "NUMBA_CACHE_DIR" not in os.environ and os.environ["MPLCONFIGDIR"] == str(tmp_path / "mine")


@pytest.mark.parametrize("is_inherited", [False, True])
@pytest.mark.parametrize("fault", ["open to all", "a link", "another user's"])
def test_a_folder_that_others_could_fill_is_not_used(lasting, tmp_path, monkeypatch, fault, is_inherited):
    if fault == "another user's":
        other = os.getuid() + 1
        monkeypatch.setattr(os, "getuid", lambda: other)
        lasting = lasting.with_name(f"peerwatt-cache-{other}")
    if fault == "a link":
        lasting.symlink_to(tmp_path / "package")
    else:
        lasting.mkdir()
        lasting.chmod(0o777 if fault == "open to all" else 0o700)
    if is_inherited:
        os.environ.update(PEERWATT_STAND_IN_CACHE=str(lasting), NUMBA_CACHE_DIR=str(lasting / "numba_cache_dir"))
    provide_cache_folders()
    used = Path(os.environ["NUMBA_CACHE_DIR"]).parent
    assert used != lasting and stat.S_IMODE(used.stat().st_mode) == 0o700
