"""Somewhere for libraries to keep their caches, for a user who cannot write to the usual places.

Importing peerwatt calls `provide_cache_folders`. Every job does that, so the usual case imports nothing slow.
"""
# os.path stands in for pathlib, which is slow to import.
# ruff: noqa: PTH100, PTH102, PTH103, PTH101, PTH111, PTH112, PTH118, PTH120

import os
import stat
import sys

_STAND_IN = "PEERWATT_STAND_IN_CACHE"
"""Tells a job which folder its parent chose."""


def _can_write(folder: str) -> bool:
    """Say whether a folder can be written to, or else made."""
    folder = os.path.abspath(folder)
    while not os.path.lexists(folder):
        folder = os.path.dirname(folder)
    return os.path.isdir(folder) and os.access(folder, os.W_OK | os.X_OK)


def _usual_folders() -> dict[str, list[str]]:
    """Return the folders that libraries write to, by the variable that names another."""
    home = os.path.expanduser("~")
    if home == "~":  # A container's user may have no home at all.
        home = os.devnull
    if sys.platform == "darwin":
        cache, data, matplotlib = f"{home}/Library/Caches", f"{home}/Library/Jupyter", [f"{home}/.matplotlib"]
    else:
        cache = os.environ.get("XDG_CACHE_HOME") or f"{home}/.cache"
        config = os.environ.get("XDG_CONFIG_HOME") or f"{home}/.config"
        data = (os.environ.get("XDG_DATA_HOME") or f"{home}/.local/share") + "/jupyter"
        matplotlib = [f"{cache}/matplotlib", f"{config}/matplotlib"]
    return {
        "NUMBA_CACHE_DIR": [f"{cache}/numba"],
        "XDG_CACHE_HOME": [f"{cache}/snakemake"],
        "MPLCONFIGDIR": matplotlib,
        "IPYTHONDIR": [f"{home}/.ipython"],
        "JUPYTER_RUNTIME_DIR": [(os.environ.get("JUPYTER_DATA_DIR") or data) + "/runtime"],
    }


def _can_cache_beside_the_source() -> bool:
    folders = (folder for folder, _, names in os.walk(os.path.dirname(__file__)) if "__init__.py" in names)
    return all(_can_write(f"{folder}/__pycache__") for folder in folders)


def _lacking() -> list[str]:
    """Return the variables whose libraries have nowhere to write."""
    lacking = []
    for variable, usual in _usual_folders().items():
        named = os.environ.get(variable)
        if not all(map(_can_write, [os.path.expanduser(named)] if named else usual)):
            lacking.append(variable)
    if "NUMBA_CACHE_DIR" in lacking and _can_cache_beside_the_source():
        lacking.remove("NUMBA_CACHE_DIR")
    return lacking


def _claim(folder: str) -> bool:
    """Make a folder private, unless someone else could have put files in it: numba runs what its cache holds."""
    try:
        if not os.path.lexists(folder):
            os.mkdir(folder, 0o700)
        found = os.lstat(folder)
        is_shared = found.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
        if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.getuid() or is_shared:
            return False
        os.chmod(folder, 0o700)
    except OSError:
        return False
    return True


def _private_folder() -> str:
    """Return a folder that lasts from run to run, or else one for this run alone."""
    import atexit
    import shutil
    import tempfile

    lasting = os.path.join(tempfile.gettempdir(), f"peerwatt-cache-{os.getuid()}")
    if _claim(lasting):
        return lasting
    passing = tempfile.mkdtemp(prefix="peerwatt-cache-")
    atexit.register(shutil.rmtree, passing, ignore_errors=True)
    return passing


def provide_cache_folders() -> None:
    """Point each library that has nowhere to write at a private temporary folder, here and in child processes."""
    if os.name != "posix":  # Windows gives every user a folder for caches.
        return
    folder, variables = os.environ.get(_STAND_IN), []
    if folder and not _claim(folder):  # On another node of a cluster, that name may be someone else's.
        variables = [name for name in _usual_folders() if os.environ.get(name) == f"{folder}/{name.lower()}"]
        folder = None
    variables += _lacking()
    if not variables:
        return
    folder = os.environ[_STAND_IN] = folder or _private_folder()
    for variable in variables:
        os.environ[variable] = f"{folder}/{variable.lower()}"
        os.makedirs(os.environ[variable], exist_ok=True)
    if "numba" in sys.modules:
        sys.modules["numba"].config.reload_config()
