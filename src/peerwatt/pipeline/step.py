"""The frame round every workflow script: its arguments, its log and how it fails."""

import json
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr
from pathlib import Path
from typing import Any

from peerwatt.errors import InputError
from peerwatt.files import read_json, write_json

FAILURE_SUFFIX = ".failed.json"


class StepError(Exception):
    """A failure whose message already says what went wrong and where."""


def run_step(work: Callable[..., None]) -> None:
    """Call `work` with the JSON object that follows the log's path on the command line, or is in the file named there.

    On failure the traceback goes to the log, and a short account beside it, for `peerwatt reproduce` to show.
    """
    log = Path(sys.argv[1])
    told = sys.argv[2]
    arguments: dict[str, Any] = json.loads(told) if told.startswith("{") else read_json(Path(told))
    failure = log.with_suffix(FAILURE_SUFFIX)
    failure.unlink(missing_ok=True)
    with log.open("w", encoding="utf-8", buffering=1) as stream, redirect_stderr(stream):
        try:
            work(**arguments)
            return
        except Exception as error:
            traceback.print_exc()
            mistake = isinstance(error, InputError)
            message = str(error) if mistake or isinstance(error, StepError) else f"{log.stem} failed: {error!r}"
    if not mistake:
        message += f"\nThe traceback is in {log.resolve()}"
    write_json(failure, {"mistake": mistake, "message": message})
    print(message, file=sys.stderr)
    sys.exit(2 if mistake else 1)
