"""Running the source of a project from `peerwatt init`, when Python has loaded an installed peerwatt.

The project may be of an earlier release, whose workflow suits only its own source. So another Python does the work.
"""

import os
import re
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from peerwatt.errors import InputError
from peerwatt.pipeline.step import StepError


def python_path(source: Path) -> str:
    """Return PYTHONPATH with the source first."""
    others = [path for path in os.environ.get("PYTHONPATH", "").split(os.pathsep) if path and path != str(source)]
    return os.pathsep.join([str(source), *others])


def run_with_source(source: Path, *arguments: str) -> list[str]:
    """Run Python on that source, and return the lines that it prints. They are shown too, as they come."""
    environment, lines = os.environ | {"PYTHONPATH": python_path(source), "PYTHONUTF8": "1"}, list[str]()
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as errors:
        command = [sys.executable, "-P", "-u", *arguments]
        with subprocess.Popen(
            command, env=environment, stdout=subprocess.PIPE, stderr=errors, encoding="utf-8"
        ) as process:
            try:
                for line in process.stdout or ():
                    print(line, end="", flush=True)
                    lines.append(line.rstrip("\n"))
            except BaseException:
                with suppress(subprocess.TimeoutExpired):  # An interrupt from a terminal has reached it already.
                    process.wait(1)
                process.send_signal(signal.SIGTERM)
                process.communicate()
                raise
        errors.seek(0)
        said = errors.read().strip()
    if process.returncode:
        message = re.split(r"(?m)^Error: ", said, maxsplit=1)[-1]
        raise (InputError if process.returncode == 2 else StepError)(message)
    if said:
        print(said, file=sys.stderr)
    return lines
