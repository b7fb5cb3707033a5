#!/usr/bin/env bash
# Run the tests on the lowest version of each library that pyproject.toml allows. Arguments go to pytest.
# It needs Python 3.11, for which those versions have wheels, and a package index.
set -euo pipefail
cd "$(dirname "$0")/.."
work="${PEERWATT_LOWEST_ENVIRONMENT:-$(mktemp -d)}"
[ -n "${PEERWATT_LOWEST_ENVIRONMENT:-}" ] || trap 'rm -rf "$work"' EXIT

"${PYTHON:-python3.11}" -m venv "$work"
python="$work/bin/python"
"$python" -m pip install --quiet --disable-pip-version-check uv
"$python" -m uv pip install --quiet --resolution lowest-direct --requirements pyproject.toml --extra cluster
"$python" -m uv pip install --quiet editables hatchling pytest pytest-xdist
"$python" -m uv pip install --quiet --no-deps --no-build-isolation --editable .
"$python" -m pytest --numprocesses=2 --dist=loadfile "$@"
