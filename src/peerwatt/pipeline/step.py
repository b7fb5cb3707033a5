"""The frame round every workflow script: its arguments, its log, its record and how it fails."""

import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr
from pathlib import Path

from peerwatt.errors import InputError
from peerwatt.files import read_json, write_json

FAILURE_SUFFIX = ".failed.json"


class StepError(Exception):
    """A failure whose message already says what went wrong and where."""


def run_step(work: Callable[..., None]) -> None:
    """Call `work` with the job's settings. The command line has the path of its log, and of the file that describes it.

    On failure the traceback goes to the log, and a short account beside it, for `peerwatt reproduce` to show.
    """
    from peerwatt.pipeline.recording import ChangedError, recording

    log, told = Path(sys.argv[1]), read_json(Path(sys.argv[2]))
    failure = log.with_suffix(FAILURE_SUFFIX)
    failure.unlink(missing_ok=True)
    with log.open("w", encoding="utf-8", buffering=1) as stream, redirect_stderr(stream):
        try:
            with recording(told, Path(sys.argv[0]).resolve().parents[2]):
                work(**told["recipe"]["settings"])
            return
        except Exception as error:
            traceback.print_exc()
            mistake, changed = isinstance(error, InputError), isinstance(error, ChangedError)
            is_worded = mistake or changed or isinstance(error, StepError)
            message = str(error) if is_worded else f"{log.stem} failed: {error!r}"
    if not (mistake or changed):
        message += f"\nThe traceback is in {log.resolve()}"
    write_json(failure, {"mistake": mistake, "changed": changed, "message": message})
    print(message, file=sys.stderr)
    sys.exit(2 if mistake else 1)
