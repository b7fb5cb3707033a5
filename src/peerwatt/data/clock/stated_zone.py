"""The zone that a file names for its stamps, in a heading or above the table."""

import datetime as dt
import re
from collections.abc import Sequence
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.data.clock import time_words as known
from peerwatt.data.clock.time_headings import remarks, words_of
from peerwatt.data.clock.zones import both_readings

_NAMED = re.compile(
    r"(?P<place>[A-Z][a-z]+(?:/[A-Z][A-Za-z_-]+)+)"
    r"|(?i:utc|gmt)\s*(?P<sign>[+−-])\s*(?P<hours>\d{1,2})(?::?(?P<minutes>\d\d))?(?P<city>\)\s*[A-Z][a-z])?"
    rf"|(?<![A-Z])(?P<short>{'|'.join(known.ZONES)})(?![A-Za-z])"
    r"|(?:[Uu]tc|UTC|[Gg]mt|GMT)(?![a-z])"
)
_places = cache(available_timezones)


def zone_in(text: str) -> str | int | None:
    """Return the first zone that a text names, or a fixed offset in seconds."""
    text = re.sub(r"(?i)(gmt|utc)\W{1,3}bst", "BST", text)
    for found in _NAMED.finditer(text):
        if found["place"]:
            if found["place"] in _places():
                return found["place"]
        elif found["city"]:  # In "(UTC+01:00) Amsterdam", the offset is that of winter alone.
            return None
        elif found["sign"]:
            offset_s = int(found["hours"]) * 3600 + int(found["minutes"] or 0) * 60
            return offset_s if found["sign"] == "+" else -offset_s
        else:
            return known.ZONES[found["short"]] if found["short"] else "UTC"
    return None


def zone_in_preamble(preamble: Sequence[str]) -> str | int | None:
    """Find a remark like "All times in UTC", or failing that one like "Time zone: Europe/Oslo"."""
    of_stamps, of_site = [], []
    for line in remarks(preamble):
        if (zone := zone_in(line)) is not None and (named := _NAMED.search(line)):
            before = set(words_of(line[: named.start()])[-6:])
            if before & known.ZONE:
                of_site.append(zone)
            elif before & (known.STAMP | known.HOUR | {"zeiten", "tijden", "tider", "ajat"}):
                of_stamps.append(zone)
    zones = of_stamps or of_site
    return zones[0] if len(set(zones)) == 1 else None


def same_in_winter(zone: str, other: str) -> bool:
    def standard_offset(name: str) -> dt.timedelta:
        return min(ZoneInfo(name).utcoffset(dt.datetime(2020, month, 1)) or dt.timedelta() for month in (1, 7))

    return standard_offset(zone) == standard_offset(other)


def shows_clock_change(clock_s: Floats, zone: str) -> bool:
    """Say whether stamps skip or repeat an hour where this zone's clocks do."""
    distinct, counts = np.unique(clock_s, return_counts=True)
    early, late = both_readings(distinct, zone)
    if np.isnan(early).any():
        return False
    if (repeated := early < late).any():
        return bool(counts[repeated].min() > np.median(counts))
    return bool(np.ptp(distinct - early) > 0)


def stated_zone(headings: str, preamble: Sequence[str], asked: str | None, clock_s: Floats) -> str | int | None:
    """Return the zone, or the offset in seconds, that a file names for its stamps, or None if `asked` stands.

    What the file says outranks the zone that was asked for, which may be a community's.
    """
    stated, is_local = zone_in(headings), bool(set(words_of(headings)) & known.LOCAL)
    if stated == "UTC" and is_local:
        return None
    if stated is None and not is_local:
        stated = zone_in_preamble(preamble)
    if isinstance(stated, str):
        is_more_exact = asked and stated != "UTC" and stated in known.ZONES.values() and same_in_winter(stated, asked)
        return asked if is_more_exact else stated
    if stated is not None and asked and shows_clock_change(clock_s, asked):  # The offset was that of the day of export.
        return None
    return stated
