"""The span of time that is billed: what all series cover, where each need cover only its member's membership."""

import datetime as dt
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from peerwatt.errors import InputError

SPAN_IS_CUT = "only the span that all series cover is billed"
"""The opening of the warning, by which the answer finds it."""
_DAY = dt.timedelta(days=1)


class Span(NamedTuple):
    start: pd.Timestamp
    end: pd.Timestamp

    def within(self, other: "Span") -> "Span":
        return Span(max(self.start, other.start), min(self.end, other.end))

    @property
    def is_empty(self) -> bool:
        return self.end <= self.start


ALWAYS = Span(pd.Timestamp.min.ceil("D").tz_localize("UTC"), pd.Timestamp.max.floor("D").tz_localize("UTC"))


def span_of_days(first: dt.date | None, last: dt.date | None, zone: str, otherwise: Span = ALWAYS) -> Span:
    """Return the span of local days, both included."""

    def midnight(day: dt.date) -> pd.Timestamp:
        return pd.Timestamp(day).tz_localize(zone, ambiguous=True, nonexistent="shift_forward").tz_convert("UTC")

    return Span(
        midnight(first) if first and first > ALWAYS.start.date() else otherwise.start,
        midnight(last + _DAY) if last and last < ALWAYS.end.date() else otherwise.end,
    )


@dataclass(frozen=True)
class Cover:
    """What one series covers, and when it is needed."""

    kind: str
    name: str
    file: str
    span: Span
    membership: Span


def span_of_loads(covers: list[Cover]) -> Span:
    """Return the span from the first load of any member to the last."""
    loads = [cover for cover in covers if cover.kind == "load"]
    as_members = [span for cover in loads if not (span := cover.span.within(cover.membership)).is_empty]
    spans = as_members or [cover.span for cover in loads]
    return Span(min(span.start for span in spans), max(span.end for span in spans))


def membership_key(cover: Cover, key: str, zone: str) -> str:
    """Return the line of the community file that limits a member to the whole days of its series."""
    first_day = (cover.span.start - pd.Timedelta(seconds=1)).tz_convert(zone).date() + _DAY
    last_day = cover.span.end.tz_convert(zone).date() - _DAY
    return f"members: {{{cover.name}: {{{key}: {first_day if key == 'joined' else last_day}}}}}"


def common_span(covers: list[Cover], wanted: Span, zone: str) -> tuple[Span, str]:
    """Return the part of the wanted span that the series cover, and a warning if that is not all of it."""
    needed = [cover for cover in covers if not wanted.within(cover.membership).is_empty]
    late = [cover for cover in needed if cover.membership.start <= wanted.start < cover.span.start]
    early = [cover for cover in needed if cover.span.end < wanted.end <= cover.membership.end]
    span, causes, keys = wanted, [], []
    if last_to_start := max(late, key=lambda cover: cover.span.start, default=None):
        span = Span(last_to_start.span.start, span.end)
        causes.append((last_to_start, f"starts at {span.start:%Y-%m-%d %H:%M} UTC"))
        keys += [membership_key(last_to_start, "joined", zone)] if last_to_start.kind == "load" else []
    if first_to_end := min(early, key=lambda cover: cover.span.end, default=None):
        span = Span(span.start, first_to_end.span.end)
        causes.append((first_to_end, f"ends at {span.end:%Y-%m-%d %H:%M} UTC"))
        keys += [membership_key(first_to_end, "left", zone)] if first_to_end.kind == "load" else []

    if span.end - span.start < pd.Timedelta(hours=23):  # The day on which clocks go forward is a day too.
        problem = "do not overlap" if span.is_empty else "overlap for less than a day"
        limits = [f"'{cover.name}' in {cover.file} {limit}" for cover, limit in causes]
        if len(causes) < 2:
            files = ", ".join(dict.fromkeys(cover.file for cover in covers if cover.kind == "load"))
            limits.append(f"the period for {files} is {wanted.start:%Y-%m-%d %H:%M} to {wanted.end:%Y-%m-%d %H:%M} UTC")
        raise InputError(
            f"The series {problem}: {', and '.join(limits)}. Export them for the same dates, and check their time "
            "zones and any `period`. Give a member who came or went `joined` or `left`."
        )
    if not causes:
        return span, ""
    limits = [f"'{cover.name}' in {Path(cover.file).name} {limit}" for cover, limit in causes]
    remedy = f". If a member came or went then, set {' and '.join(keys)}" if keys else ""
    return span, f"{SPAN_IS_CUT}: {', and '.join(limits)}{remedy}"
