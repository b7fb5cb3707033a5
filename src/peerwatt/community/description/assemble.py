"""From a community file to a community: read every file, find the common span, and report all problems together."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.assets.conditions import CoverageError
from peerwatt.community.description import equipment, frames
from peerwatt.community.description.community import Community, notes_table
from peerwatt.community.description.feeder import feeder_of
from peerwatt.community.description.keys import MAX_MEMBER_STEPS, MAX_MEMBERS, Member, Price
from peerwatt.community.description.read_file import Described
from peerwatt.data import read
from peerwatt.data.cells.canonical import Note, Reading, Site
from peerwatt.data.cells.options import Options
from peerwatt.data.clock.resample import on_steps, step_s
from peerwatt.data.clock.typical_year import repeated
from peerwatt.errors import InputError, collecting, nearest, some
from peerwatt.markets.sdr import Prices
from peerwatt.schema import minutes_of

_STEPS_MIN = (5, 6, 10, 12, 15, 20, 30, 60)
_DEAREST_LIKELY = {"GBP": 3, "EUR": 3, "USD": 3}


@dataclass
class _Inputs:
    """What has been read so far. Series are by kind, then by name."""

    described: Described
    series: dict[str, dict[str, pd.Series]] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    gaps: dict[str, list[Note]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def options(self, section: Options) -> Options:
        given = section.model_dump(include=set(Options.model_fields))
        return Options(**given | {"timezone": section.timezone or self.described.settings.timezone})

    def keep(self, kind: str, file: object, found: read.Series) -> None:
        self.series[kind], self.files[kind] = {str(each.name): each for each in found.values}, str(file)
        self.gaps[kind] = [note for note in found.notes if note.span_s]
        self.notes += [note for note in found.notes if not note.span_s]

    def note(self, kind: str, text: str) -> None:
        self.notes.append(Note(self.described.path.name, "warning" if kind == "warning" else "assumed", text))


def _read_series(inputs: _Inputs) -> None:
    described, settings = inputs.described, inputs.described.settings
    for kind, section in {"load": settings.load, "generation": settings.generation}.items():
        with collecting(inputs.problems):
            if section:
                path = described.resolved(section.file)
                found = frames.energy_series(described, kind, path, inputs.options(section))
                if len(found.values.names) > MAX_MEMBERS:
                    raise InputError(f"{path}: holds more than the limit of {MAX_MEMBERS:,} members. Name fewer files.")
                inputs.keep(kind, path, found)
                if section.member and len(inputs.series[kind]) > 1:
                    raise InputError(
                        f"{described.place(kind, 'member')}: {path} holds several members. Delete this key."
                    )
                inputs.series[kind] = {section.member or name: each for name, each in inputs.series[kind].items()}
    for side, price in {"import": settings.tariff.import_price, "export": settings.tariff.export_price}.items():
        with collecting(inputs.problems):
            if price.file:
                found = frames.price_series(described, side, described.resolved(price.file), inputs.options(price))
                inputs.keep(side, described.resolved(price.file), found)
                if other := found.currencies - {
                    settings.currency.upper(),
                    *(["EUR", "GBP"] if settings.currency in "€£" else []),
                }:
                    raise InputError(
                        f"{inputs.files[side]}: is in {other.pop()}, and the community in {settings.currency}. "
                        "Set currency to match."
                    )


def _names(inputs: _Inputs) -> list[str]:
    described, load, generation = inputs.described, inputs.series["load"], inputs.series.get("generation", {})
    names = list({**load, **generation})
    if extra := [name for name in generation if name not in load]:
        inputs.note(
            "warning",
            f"{some(extra)}: generation but no load, so billed as a member of its own. "
            "If it belongs to another, match the names or use the `member` key",
        )
    for name, member in described.settings.members.items():
        if name not in names:
            hint = nearest(name, names).split(" Valid here")[0]
            inputs.problems.append(
                f"{described.place('members', name)}: no series has this name. {hint} The files have {some(names, 8)}."
            )
        elif name in generation and (member.pv or member.wind):
            inputs.note("warning", f"{name}: its modelled PV or wind is added to its measured generation")
    inputs.notes += read.night_warnings(
        iter(generation.values()), described.settings.timezone, inputs.files.get("generation", "")
    )
    return names


def _common_times(inputs: _Inputs, members: int) -> pd.DatetimeIndex:
    """Return the steps that every series spans, within the period asked for."""
    settings, zone = inputs.described.settings, inputs.described.settings.timezone
    spans = {
        f"'{name}' in {inputs.files[kind]}": (each.index[0], each.index[-1] + pd.Timedelta(seconds=step_s(each)))
        for kind, named in inputs.series.items()
        for name, each in named.items()
    }
    loads = list(spans.values())[: len(inputs.series["load"])]
    whole = min(start for start, _ in loads), max(end for _, end in loads)
    if settings.period.start or settings.period.end:
        first, last = (
            day and pd.Timestamp(day) + pd.Timedelta(days=k)
            for k, day in enumerate((settings.period.start, settings.period.end))
        )
        start, end = (
            day and day.tz_localize(zone, ambiguous=True, nonexistent="shift_forward").tz_convert("UTC")
            for day in (first, last)
        )
        whole = spans[f"the period in {inputs.described.path}"] = (start or whole[0], end or whole[1])
    late, early = max(spans, key=lambda key: spans[key][0]), min(spans, key=lambda key: spans[key][1])
    start, end = spans[late][0], spans[early][1]
    limits = f"{late} starts at {start:%Y-%m-%d %H:%M}, and {early} ends at {end:%Y-%m-%d %H:%M} (UTC)"
    if end - start < pd.Timedelta(hours=23):  # The day on which clocks go forward is a day too.
        problem = "do not overlap" if end <= start else "overlap for less than a day"
        raise InputError(f"The series {problem}: {limits}. Export them for the same dates, and check their time zones.")
    if (start, end) != whole:
        inputs.note("warning", f"only the span that all series cover is billed: {limits}")
    coarsest_min = max(step_s(each) for each in inputs.series["load"].values()) / 60
    fitting_min = next(step for step in _STEPS_MIN if step >= coarsest_min)
    step_min = settings.step_minutes or fitting_min
    step = pd.Timedelta(minutes=step_min)
    if members * ((end - start) // step) > MAX_MEMBER_STEPS:
        raise InputError(
            f"{inputs.described.path}: members times steps is over the limit of {MAX_MEMBER_STEPS:,}. "
            "Set a shorter period."
        )
    anchor = next(iter(inputs.series["load"].values())).index[0]
    start += (anchor - start) % min(step, pd.Timedelta(minutes=coarsest_min))
    if any(step_s(each) != 60 * step_min for named in inputs.series.values() for each in named.values()):
        inputs.note(
            "assumed",
            f"series are brought to steps of {step_min} minutes, each value spread evenly over its own interval",
        )
    return pd.date_range(start, periods=(end - start) // step, freq=step)


def _refuse_gaps(inputs: _Inputs, times: pd.DatetimeIndex) -> None:
    start_s, end_s = times[0].timestamp(), (times[-1] + times.freq).timestamp()
    inside = dict.fromkeys(
        gap for gaps in inputs.gaps.values() for gap in gaps if gap.span_s[0] < end_s and gap.span_s[1] > start_s
    )
    remedy = "Fill it in, leave the member out, or set `period` to dates without it."
    inputs.problems += [f"{gap.file}: {gap.text}. {remedy}" for gap in list(inside)[:20]]
    if len(inside) > 20:
        inputs.problems.append(f"There are {len(inside) - 20:,} more such gaps. `peerwatt read` lists them all.")


def _price(inputs: _Inputs, side: str, price: Price, times: pd.DatetimeIndex) -> Floats:
    if price.file:
        return on_steps(inputs.series[side]["price"], times, mean=True)
    if price.by_time is None:
        return np.full(len(times), price.flat)
    clocks, prices = zip(*sorted(price.by_time.items()), strict=True)
    local = times.tz_convert(inputs.described.settings.timezone)
    minutes = ((local.hour * 60 + local.minute).to_numpy()[:, None] + np.arange(times.freq.nanos // 60 // 10**9)) % 1440
    return np.array(prices)[np.searchsorted(list(map(minutes_of, clocks)), minutes, side="right") - 1].mean(axis=1)


def _prices(inputs: _Inputs, times: pd.DatetimeIndex) -> Prices:
    settings = inputs.described.settings
    grid = Prices(
        _price(inputs, "import", settings.tariff.import_price, times),
        _price(inputs, "export", settings.tariff.export_price, times),
    )
    dearer = int((grid.sell > grid.buy).sum()) if settings.rules.feed_in else 0
    if dearer and settings.tariff.cap_export:
        inputs.note("warning", f"the export price is lowered to the import price in {dearer:,} steps")
        grid = Prices(grid.buy, np.minimum(grid.sell, grid.buy))
    elif dearer > len(times) / 2:
        inputs.note("warning", "the export price is above the import price most of the time. Are their units alike?")
    if np.nanmedian(grid.buy) > _DEAREST_LIKELY.get(settings.currency, np.inf):
        inputs.note(
            "warning",
            f"the import price is about {np.nanmedian(grid.buy):g} {settings.currency} a kWh. Is it in pence or cents?",
        )
    return grid


def _weather(inputs: _Inputs, times: pd.DatetimeIndex, members: list[Member]) -> Floats:
    described, settings = inputs.described, inputs.described.settings
    if not settings.weather or not any(member.pv or member.wind for member in members):
        return np.zeros(len(times))
    path = described.resolved(settings.weather.file)
    weather: Reading = frames.weather(described, path, inputs.options(settings.weather))
    inputs.notes += weather.notes
    if weather.typical_year:
        weather = repeated(weather, times[0].year - 1, times[-1].year + 1)
        inputs.note(
            "assumed", "the typical year's weather is laid on the load's dates, so it is not the weather of those days"
        )
    if settings.site and not weather.site:
        weather = replace(weather, site=Site(settings.site.latitude, settings.site.longitude))
    if not weather.site and any(member.pv for member in members):
        raise InputError(
            f"{path}: does not say where it is from. Add site: {{latitude: ..., longitude: ...}} to {described.path}."
        )
    try:
        return equipment.modelled_generation_kwh(members, weather, times)
    except CoverageError as error:
        raise InputError(f"{path}: {error.problem} Use weather for the load's dates, or set `period`.") from None


def _weeks(inputs: _Inputs, members: Mapping[str, Member]) -> dict[str, pd.DataFrame]:
    weeks, read_trips = {}, cache(lambda path: read.read_trips([path]))
    for name, member in members.items():
        with collecting(inputs.problems):
            if member.ev and (diary := member.ev.diary):
                reading = read_trips(inputs.described.resolved(diary.file))
                if diary.vehicle not in (vehicles := list(reading.table.vehicle.unique())):
                    raise InputError(
                        f"{inputs.described.place('members', name, 'ev', 'diary')}: no complete diary has this "
                        f"vehicle. The file has {some(vehicles)}."
                    )
                weeks[name] = equipment.week_of_diary(reading, diary.vehicle)
            elif member.ev:
                weeks[name] = equipment.week_of_tours(member.ev)
    return weeks


def assemble(described: Described) -> Community:
    inputs, settings = _Inputs(described), described.settings
    _read_series(inputs)
    if settings.feeder:
        try:
            feeder_of(settings.feeder)
        except InputError as error:
            inputs.problems.append(f"{described.place('feeder')}: {error}")
    if "load" not in inputs.series:
        raise InputError(*inputs.problems)
    names = _names(inputs)
    members = {name: settings.members.get(name, Member()) for name in names}
    weeks = _weeks(inputs, members)
    try:
        times = _common_times(inputs, len(names))
    except InputError as error:
        raise InputError(*inputs.problems, *error.problems) from None
    _refuse_gaps(inputs, times)
    with collecting(inputs.problems):
        modelled_kwh = _weather(inputs, times, list(members.values()))
    if all(side in inputs.series for _, side in (key for key in described.named_files() if key[0] == "tariff")):
        grid = _prices(inputs, times)
    if inputs.problems:
        raise InputError(*inputs.problems)

    demand_kwh, generation_kwh = (
        np.array([on_steps(named[name], times) if name in named else np.zeros(len(times)) for name in names])
        for named in (inputs.series["load"], inputs.series.get("generation", {}))
    )
    if settings.feeder and (unplaced := [name for name, member in members.items() if not member.bus]):
        inputs.note("assumed", f"{some(unplaced)}: no bus is given, so they are at the feeder's root")
    cars = {name: member.ev for name, member in members.items() if member.ev}
    driving = equipment.car_series(cars, weeks, times.tz_convert(settings.timezone), times.freq.nanos // 60 // 10**9)
    return Community(
        settings, names, times, grid, demand_kwh, generation_kwh + modelled_kwh, *driving, notes_table(inputs.notes)
    )
