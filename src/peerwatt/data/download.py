"""Downloading one file, with patience for a busy server or a dropped connection."""

from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from math import ceil
from pathlib import Path
from time import sleep

import pooch
import requests

from peerwatt.errors import InputError
from peerwatt.progress import MARKER

_PAUSES_S = (2, 4, 8, 16, 32)
_LONGEST_WAIT_S = 600
_PASSING_STATUSES = {408, 429, 500, 502, 503, 504}
_BROKEN_CONNECTION = (requests.ConnectionError, requests.Timeout, requests.exceptions.ChunkedEncodingError)


def _asked_wait_s(response: requests.Response) -> int:
    """Read Retry-After, which is a number of seconds or a date (RFC 9110, section 10.2.3)."""
    text = response.headers.get("Retry-After", "").strip()
    if text.isdecimal():
        return int(text)
    try:
        until = parsedate_to_datetime(text)
    except ValueError:
        return 0
    return ceil((until.replace(tzinfo=until.tzinfo or UTC) - datetime.now(UTC)).total_seconds())


def download(url: str, target: Path, remedy: str) -> None:
    """Write the file to `target`. A failure that may pass is tried again after each of the pauses."""
    for pause_s in (*_PAUSES_S, None):
        try:
            pooch.HTTPDownloader(timeout=60)(url, str(target), None)
            return
        except requests.RequestException as error:
            failure = f"{url}: could not be downloaded ({error})."
            if isinstance(error, _BROKEN_CONNECTION):
                reason, asked_s = "the connection failed", 0
            elif error.response is not None and error.response.status_code in _PASSING_STATUSES:
                reason, asked_s = f"the server answered {error.response.status_code}", _asked_wait_s(error.response)
            else:
                raise InputError(f"{failure} {remedy}") from error
            if asked_s > _LONGEST_WAIT_S:
                raise InputError(f"{failure} The server asks for a wait of {asked_s:,} s. {remedy}") from error
            if pause_s is None:
                raise InputError(f"{failure} It was tried {len(_PAUSES_S) + 1} times. {remedy}") from error
        wait_s = max(pause_s, asked_s)
        print(f"{MARKER}{url}: {reason}; trying again in {wait_s} s", flush=True)
        sleep(wait_s)
