"""The steps that are billed, and what is done about gaps in them."""

from collections.abc import Iterator

import pandas as pd

from peerwatt.community.description.gaps import similar_days
from peerwatt.community.description.inputs import ENERGY, InputsRead
from peerwatt.community.description.keys import MAX_MEMBER_STEPS
from peerwatt.community.description.scheme_notes import scheme_warnings, step_minutes
from peerwatt.community.description.span import Span, common_span, membership_key, span_of_days, span_of_loads
from peerwatt.data.cells.canonical import Note
from peerwatt.data.clock.resample import step_s
from peerwatt.errors import InputError, some

_STEPS_MIN = (5, 6, 10, 12, 15, 20, 30, 60)


def common_times(inputs: InputsRead, members: int) -> pd.DatetimeIndex:
    """Return the steps that every series spans, within the period asked for."""
    settings, zone = inputs.described.settings, inputs.described.settings.timezone
    covers = inputs.covers()
    wanted = span_of_days(settings.period.start, settings.period.end, zone, otherwise=span_of_loads(covers))
    (start, end), warning = common_span(covers, wanted, zone)
    if warning:
        inputs.note("warning", warning)
    coarsest_min = max(step_s(each) for each in inputs.series["load"].values()) / 60
    fitting_min = next(step for step in _STEPS_MIN if step >= coarsest_min)
    step_min = step_minutes(settings, fitting_min)
    for warning in scheme_warnings(settings, fitting_min):
        inputs.note("warning", warning)
    step = pd.Timedelta(minutes=step_min)
    if members * ((end - start) // step) > MAX_MEMBER_STEPS:
        raise InputError(
            f"{inputs.described.path}: members times steps is over the limit of {MAX_MEMBER_STEPS:,}. "
            "Set a shorter period."
        )
    anchor = next(iter(inputs.series["load"].values())).index[0]
    start += (anchor - start) % min(step, pd.Timedelta(minutes=coarsest_min))
    if settings.scheme and step_min > coarsest_min:  # A scheme's steps follow the clock.
        start = start.ceil(step)
    if any(step_s(each) != 60 * step_min for named in inputs.series.values() for each in named.values()):
        inputs.note(
            "assumed",
            f"series are brought to steps of {step_min} minutes, each value spread evenly over its own interval",
        )
    return pd.date_range(start, periods=(end - start) // step, freq=step)


def _billed(times: pd.DatetimeIndex) -> Span:
    return Span(times[0], times[-1] + times.freq)


def refuse_uncovered_memberships(inputs: InputsRead, times: pd.DatetimeIndex) -> None:
    described = inputs.described
    for cover in inputs.covers():
        needed = _billed(times).within(cover.membership)
        if needed.is_empty:
            if cover.kind == "load":
                inputs.note("warning", f"{cover.name}: is a member on none of the days billed, and pays nothing")
        elif cover.span.within(needed) != needed:
            key = "joined" if cover.span.start > needed.start else "left"
            inputs.problems.append(
                f"{described.place('members', cover.name)}: its series in {cover.file} runs from "
                f"{cover.span.start:%Y-%m-%d %H:%M} to {cover.span.end:%Y-%m-%d %H:%M} UTC, which is not all of its "
                f"membership. Add the rest, or set {membership_key(cover, key, described.settings.timezone)}."
            )


def _gaps_that_matter(inputs: InputsRead, times: pd.DatetimeIndex) -> Iterator[tuple[str, str, Note]]:
    """Yield the kind and name of a series with each of its gaps that falls in what is billed."""
    for kind, gaps in inputs.gaps.items():
        members = {str(each.name): name for name, each in inputs.series[kind].items()}
        for gap in gaps:
            name = members.get(gap.text.rpartition(": nothing from ")[0], "")
            if kind == "generation" and not name:  # An export register that never moved is not kept.
                continue
            missing = Span(*pd.to_datetime(gap.span_s, unit="s", utc=True))
            if not missing.within(_billed(times)).within(inputs.membership(kind, name)).is_empty:
                yield kind, name, gap


def _fill_gaps(inputs: InputsRead, times: pd.DatetimeIndex) -> set[tuple[str, str]]:
    """Fill the members' gaps, say how much was filled, and return the kinds and names of the series made whole."""
    filled, amounts, notes = set(), [], []
    gapped = dict.fromkeys((kind, name) for kind, name, _ in _gaps_that_matter(inputs, times) if kind in ENERGY)
    for kind, name in gapped:
        kwh, needed = inputs.series[kind][name], _billed(times).within(inputs.membership(kind, name))
        added, step = similar_days(kwh, inputs.described.settings.timezone), pd.Timedelta(seconds=step_s(kwh))
        added = added[(added.index + step > needed.start) & (added.index < needed.end)]
        if added.isna().any():
            continue
        inputs.series[kind][name] = pd.concat([kwh, added]).sort_index()
        inputs.series[kind][name].attrs = kwh.attrs
        amount = f"{len(added) * step / pd.Timedelta(hours=1):,.1f} hours and {added.sum():,.1f} kWh of {kind}"
        notes.append(Note(inputs.files[kind], "repaired", f"{name}: filled {amount} from similar days", len(added)))
        amounts.append(f"{name} ({amount})")
        filled.add((kind, name))
    if filled:
        inputs.notes[:0] = notes  # First, because the page shows only so many.
        inputs.note(
            "warning", f"bills rest partly on estimates. Gaps were filled from similar days for {some(amounts)}"
        )
    return filled


def _remedy_for_gap(inputs: InputsRead, kind: str) -> str:
    if kind not in ENERGY:
        return "Fill it in, or set `period` to dates without it."
    remedy = "Fill it in, leave the member out, or set `period` to dates without it."
    if inputs.described.settings.fill_gaps:
        return f"`fill_gaps` found no day of the same kind with readings at those times. {remedy}"
    return f"{remedy} Or add `fill_gaps: similar_days`, to estimate it from the member's other days."


def fill_or_refuse_gaps(inputs: InputsRead, times: pd.DatetimeIndex) -> None:
    filled = _fill_gaps(inputs, times) if inputs.described.settings.fill_gaps else set()
    inside = {gap: kind for kind, name, gap in _gaps_that_matter(inputs, times) if (kind, name) not in filled}
    inputs.problems += [f"{gap.file}: {gap.text}. {_remedy_for_gap(inputs, inside[gap])}" for gap in list(inside)[:20]]
    if len(inside) > 20:
        inputs.problems.append(f"There are {len(inside) - 20:,} more such gaps. `peerwatt read` lists them all.")
