"""The released commits, taken from git history, and a way to run any release."""

import io
import os
import subprocess
import sys
import zipfile

import pytest

RELEASES = ["5535197", "1c09e12"]


@pytest.fixture(scope="session", params=RELEASES)
def released(request, root, tmp_path_factory):
    commit = request.param
    try:
        packed = subprocess.run(["git", "archive", "--format=zip", commit], cwd=root, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"needs commit {commit} in git history: use a full clone")
    folder = tmp_path_factory.mktemp("released")
    zipfile.ZipFile(io.BytesIO(packed.stdout)).extractall(folder)
    return folder


@pytest.fixture(scope="session")
def peerwatt_of():
    """Run the command of the release that lies in a folder."""

    def run(release, *arguments, cwd):
        # These inputs are so small that compiling would take longer than running.
        env = os.environ | {"PYTHONPATH": str(release / "src"), "NUMBA_DISABLE_JIT": "1"}
        command = [sys.executable, "-m", "peerwatt", *map(str, arguments)]
        done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run
