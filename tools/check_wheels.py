"""Check that the locked packages install without a compiler wherever `run` says that they do.

    python tools/check_wheels.py                               every Python and platform that `run` accepts
    python tools/check_wheels.py --python 3.14 --platform x86_64-apple-darwin      any others

It needs uv, and asks the index that uv is configured with. It installs nothing, and exits with 1 if a wheel is missing.
"""

import argparse
import itertools
import os
import re
import runpy
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SOURCE_ONLY = {"connection-pool"}
"""Pure Python, published with no wheel. pip builds these without a compiler."""


def dry_run(pins: list[str], python: str, platform: str, macos: str) -> str:
    """Return what uv's resolver objects to when it may use only wheels, or nothing."""
    with tempfile.TemporaryDirectory() as empty:
        command = ["uv", "pip", "install", "--dry-run", "--no-deps", "--only-binary=:all:", "--requirements=-"]
        command += [f"--target={empty}", f"--python={sys.executable}"]
        command += [f"--python-version={python}", f"--python-platform={platform}"]
        environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": macos, "NO_COLOR": "1"}
        done = subprocess.run(command, input="\n".join(pins), env=environment, capture_output=True, encoding="utf-8")
    return done.stderr if done.returncode else ""


def without_wheels(pins: list[str], python: str, platform: str, macos: str) -> list[str]:
    """The resolver names one package at a time, so leave that one out and ask again."""
    missing = []
    while objection := dry_run(pins, python, platform, macos):
        found = re.search(r"([\w.-]+)(?:\{[^}]*\})?==(\S+) has no (?:usable )?wheels", " ".join(objection.split()))
        others = [pin for pin in pins if not (found and pin.startswith(f"{found[1]}=="))]
        if not found or others == pins:
            sys.exit(f"Python {python} on {platform} could not be checked:\n{objection}")
        missing.append(f"{found[1]} {found[2]}")
        pins = others
    return missing


def main() -> int:
    claimed = runpy.run_path(str(ROOT / "run"))
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--python", nargs="+", default=claimed["PYTHONS"])
    parser.add_argument("--platform", nargs="+", default=list(claimed["PLATFORMS"].values()), help="as uv names it")
    parser.add_argument("--macos", default=claimed["OLDEST_MACOS"], help="the version of macOS")
    asked = parser.parse_args()
    if not shutil.which("uv"):
        sys.exit("This needs uv: python -m pip install uv")

    pins = [pin for lock in claimed["LOCKS"] for pin in lock.read_text(encoding="utf-8").splitlines()]
    pins = [pin for pin in pins if pin.partition("==")[0] not in SOURCE_ONLY]
    print(f"Not checked, being pure Python with only a source archive: {', '.join(sorted(SOURCE_ONLY))}")
    status = 0
    for platform, python in itertools.product(asked.platform, asked.python):
        if missing := without_wheels(pins, python, platform, asked.macos):
            status = 1
        print(f"{platform:<26} {python}  {'no wheel: ' + ', '.join(missing) if missing else 'covered'}", flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main())
