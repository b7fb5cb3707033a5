"""Reading the London release's layout: rows a second, and memory as the number of files grows.

Usage: .venv/bin/python benchmarks/ingest.py
"""

import tempfile
from pathlib import Path

from measure import in_own_process, timed

from peerwatt.data.cells.options import Options
from peerwatt.data.read import energy_series
from peerwatt.data.sample import load


def read(files: list[Path]) -> str:
    seconds, found = timed(energy_series, "load", files, Options())
    rows = sum(map(len, found.values))
    return f"{rows / 1e6:.0f} million rows, {rows / seconds / 1e6:.1f} million a second"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        load.write_raw(Path(scratch), homes=30, years=(2012, 2013), seed=1)  # A million rows, as in a real file.
        text = next(Path(scratch).iterdir()).read_bytes()
        start = text.splitlines()[1][:3]
        files = [Path(scratch) / f"part{number}.csv" for number in range(32)]
        for number, file in enumerate(files):
            file.write_bytes(text.replace(b"\n" + start, b"\nH%02d" % number))
        for count in (2, 8, 32):
            in_own_process(f"{count} files", read, files[:count])
