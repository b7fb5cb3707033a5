"""From a community file to a community: read every file, find the common span, and report all problems together."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.assets.conditions import CoverageError
from peerwatt.community.description import equipment, frames, heating
from peerwatt.community.description.community import Community, notes_table, presence
from peerwatt.community.description.contradictions import forbidden_keys
from peerwatt.community.description.feeder import feeder_of
from peerwatt.community.description.gaps import similar_days
from peerwatt.community.description.keys import MAX_MEMBER_STEPS, MAX_MEMBERS, Member, SharedGeneration
from peerwatt.community.description.price_files import other_price_files
from peerwatt.community.description.rates import by_the_clock
from peerwatt.community.description.read_file import Described
from peerwatt.community.description.scheme_notes import scheme_warnings, step_minutes
from peerwatt.community.description.span import (
    ALWAYS,
    Cover,
    Span,
    common_span,
    membership_key,
    span_of_days,
    span_of_loads,
)
from peerwatt.community.description.tariff_keys import Price
from peerwatt.data import read
from peerwatt.data.cells.canonical import Note, Reading, Site
from peerwatt.data.cells.options import Options
from peerwatt.data.clock.resample import on_steps, step_s
from peerwatt.data.clock.typical_year import repeated
from peerwatt.errors import InputError, collecting, nearest, some
from peerwatt.markets.sdr import Prices

_ENERGY = ("load", "generation")
_STEPS_MIN = (5, 6, 10, 12, 15, 20, 30, 60)
_DEAREST_LIKELY = {"GBP": 3, "EUR": 3, "USD": 3}


@dataclass
class _Inputs:
    """What has been read so far. Series are by kind, then by name."""

    described: Described
    series: dict[str, dict[str, pd.Series]] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    gaps: dict[str, list[Note]] = field(default_factory=dict)
    exported: set[str] = field(default_factory=set)
    """The series, by their names in the files, that a reader knows to be export registers."""
    unpaired: dict[str, set[str]] = field(default_factory=dict)
    """By kind, the members whose series is the import or the production of a file that lacks their consumption."""
    load_may_generate: bool = False
    notes: list[Note] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def options(self, section: Options) -> Options:
        given = section.model_dump(include=set(Options.model_fields))
        return Options(**given | {"timezone": section.timezone or self.described.settings.timezone})

    def keep(self, kind: str, file: object, found: read.Series) -> None:
        self.series[kind], self.files[kind] = {str(each.name): each for each in found.values}, str(file)
        self.gaps[kind] = [note for note in found.notes if note.span_s]
        self.notes += [note for note in found.notes if not note.span_s]
        self.exported |= found.exported

    def membership(self, kind: str, name: str) -> Span:
        """Return when a series is needed."""
        settings = self.described.settings
        member = settings.members.get(name) if kind in _ENERGY else None
        return span_of_days(member.joined, member.left, settings.timezone) if member else ALWAYS

    def covers(self) -> list[Cover]:
        return [
            Cover(
                kind,
                name,
                self.files[kind],
                Span(each.index[0], each.index[-1] + pd.Timedelta(seconds=step_s(each))),
                self.membership(kind, name),
            )
            for kind, named in self.series.items()
            for name, each in named.items()
        ]

    def note(self, kind: str, text: str) -> None:
        self.notes.append(Note(self.described.path.name, "warning" if kind == "warning" else "assumed", text))


def _read_exports(inputs: _Inputs) -> None:
    """Take the export registers or the production in the load's files as the generation."""
    described, section = inputs.described, inputs.described.settings.load
    path = described.resolved(section.file)
    shared = described.settings.shared_generation
    is_shared = shared and shared.file and described.resolved(shared.file) == path
    if not section.with_export or section.column or is_shared or not inputs.load_may_generate:
        return
    try:
        found = frames.energy_series(described, "generation", path, inputs.options(section), optional=True)
    except InputError as error:
        remedy = f"{described.place('load')}: its export could not be read. To do without it, add `with_export: false`."
        raise InputError(*error.problems, remedy) from None
    if not (exporting := {str(kwh.name): kwh for kwh in found.values if kwh.any()}):
        inputs.notes += found.notes if path in described.frames else []
        return
    said = set(inputs.notes)
    inputs.keep("generation", path, replace(found, notes=[note for note in found.notes if note not in said]))
    inputs.series["generation"] = {section.member or name: kwh for name, kwh in exporting.items()}
    what = "export registers" if set(exporting) <= found.exported else "production and any export registers"
    inputs.note("assumed", f"with no `generation` key, the {what} in the load's files are the generation")


def _refuse_import_with_production(inputs: _Inputs) -> None:
    if names := sorted(inputs.unpaired.get("load", set()) & inputs.unpaired.get("generation", set())):
        inputs.problems.append(
            f"{inputs.described.place('generation')}: for {some(names)}, the load is the grid's import but this is the "
            "whole production, so what was used at home would count twice. Name the file as `load` alone, or choose "
            "its export here with `column` or `where`."
        )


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
                inputs.unpaired[kind] = {section.member or name for name in found.unpaired}
                inputs.load_may_generate |= kind == "load" and found.may_generate
                if section.member and len(inputs.series[kind]) > 1:
                    raise InputError(
                        f"{described.place(kind, 'member')}: {path} holds several members. Delete this key."
                    )
                inputs.series[kind] = {section.member or name: each for name, each in inputs.series[kind].items()}
    _refuse_import_with_production(inputs)
    if not (settings.generation or inputs.problems):
        with collecting(inputs.problems):
            _read_exports(inputs)
    with collecting(inputs.problems):
        if (shared := settings.shared_generation) and shared.file:
            path = described.resolved(shared.file)
            found = frames.energy_series(described, "generation", path, inputs.options(shared))
            inputs.keep("shared_generation", path, found)
    common = {"import": settings.tariff.import_price, "export": settings.tariff.export_price}
    for kind, price in (common | other_price_files(settings)).items():
        side = "export" if kind.endswith("export") else "import"
        with collecting(inputs.problems):
            if price.file:
                found = frames.price_series(described, side, described.resolved(price.file), inputs.options(price))
                inputs.keep(kind, described.resolved(price.file), found)
                if other := found.currencies - {
                    settings.currency.upper(),
                    *(["EUR", "GBP"] if settings.currency in "€£" else []),
                }:
                    raise InputError(
                        f"{inputs.files[kind]}: is in {other.pop()}, and the community in {settings.currency}. "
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
            remedy = "" if described.settings.generation else ". To model it alone, add `with_export: false` to `load`"
            inputs.note("warning", f"{name}: its modelled PV or wind is added to its measured generation{remedy}")
    inputs.notes += read.night_warnings(
        iter(generation.values()), described.settings.timezone, inputs.files.get("generation", "")
    )
    return names


def _common_times(inputs: _Inputs, members: int) -> pd.DatetimeIndex:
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


def _refuse_uncovered_memberships(inputs: _Inputs, times: pd.DatetimeIndex) -> None:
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


def _gaps_that_matter(inputs: _Inputs, times: pd.DatetimeIndex) -> Iterator[tuple[str, str, Note]]:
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


def _fill_gaps(inputs: _Inputs, times: pd.DatetimeIndex) -> set[tuple[str, str]]:
    """Fill the members' gaps, say how much was filled, and return the kinds and names of the series made whole."""
    filled, amounts, notes = set(), [], []
    gapped = dict.fromkeys((kind, name) for kind, name, _ in _gaps_that_matter(inputs, times) if kind in _ENERGY)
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


def _remedy_for_gap(inputs: _Inputs, kind: str) -> str:
    if kind not in _ENERGY:
        return "Fill it in, or set `period` to dates without it."
    remedy = "Fill it in, leave the member out, or set `period` to dates without it."
    if inputs.described.settings.fill_gaps:
        return f"`fill_gaps` found no day of the same kind with readings at those times. {remedy}"
    return f"{remedy} Or add `fill_gaps: similar_days`, to estimate it from the member's other days."


def _fill_or_refuse_gaps(inputs: _Inputs, times: pd.DatetimeIndex) -> None:
    filled = _fill_gaps(inputs, times) if inputs.described.settings.fill_gaps else set()
    inside = {gap: kind for kind, name, gap in _gaps_that_matter(inputs, times) if (kind, name) not in filled}
    inputs.problems += [f"{gap.file}: {gap.text}. {_remedy_for_gap(inputs, inside[gap])}" for gap in list(inside)[:20]]
    if len(inside) > 20:
        inputs.problems.append(f"There are {len(inside) - 20:,} more such gaps. `peerwatt read` lists them all.")


def _price(inputs: _Inputs, side: str, price: Price, times: pd.DatetimeIndex) -> Floats:
    if price.file:
        return on_steps(inputs.series[side]["price"], times, mean=True)
    return by_the_clock(price, times, inputs.described.settings.timezone)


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


def _file_prices(inputs: _Inputs, times: pd.DatetimeIndex) -> dict[str, Floats]:
    found: dict[str, Floats] = {}
    for kind, price in other_price_files(inputs.described.settings).items():
        prices = _price(inputs, kind, price, times)
        if not np.array_equal(found.setdefault(price.model_dump_json(), prices), prices):
            raise InputError(
                f"{inputs.files[kind]}: gives both an import and an export price. Name a copy of it under {kind}."
            )
    return found


def _shared_generation_kwh(inputs: _Inputs, times: pd.DatetimeIndex, modelled_kwh: Floats) -> Floats:
    named = inputs.series.get("shared_generation", {})
    if len(named) > 1:
        inputs.note("warning", f"the shared generation is the sum of {some(list(named))}. To take one, set `column`")
    file, zone = inputs.files.get("shared_generation", ""), inputs.described.settings.timezone
    inputs.notes += read.night_warnings(iter(named.values()), zone, file)
    return sum((on_steps(each, times) for each in named.values()), modelled_kwh)


def _weather(inputs: _Inputs, times: pd.DatetimeIndex, members: list[Member | SharedGeneration]) -> Reading | None:
    """Return the weather, if anything is modelled from it."""
    described, settings = inputs.described, inputs.described.settings
    has_heat_pumps = any(member.heat_pump for member in settings.members.values())
    if not settings.weather or not (has_heat_pumps or any(member.pv or member.wind for member in members)):
        return None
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
    inputs.files["weather"] = str(path)
    return weather


@contextmanager
def _needing_weather(inputs: _Inputs) -> Iterator[None]:
    try:
        yield
    except CoverageError as error:
        remedy = "Use weather for the load's dates, or set `period`."
        raise InputError(f"{inputs.files['weather']}: {error.problem} {remedy}") from None


def _heated(inputs: _Inputs, community: Community, weather: Reading) -> Community:
    with _needing_weather(inputs):
        community, has_whole_year = heating.with_heat(community, weather)
    if not has_whole_year:
        inputs.note("warning", heating.SHORT_WEATHER)
    problems = [
        f"{inputs.described.place('members', name, 'heat_pump', 'kw')}: is too small to keep the home warm. "
        f"With this store and flow temperature, set kw to at least {least_kw:.2f}."
        for name, least_kw in heating.too_small(community)
    ]
    if problems:
        raise InputError(*problems)
    return replace(community, notes=notes_table(inputs.notes))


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


def _metered_kwh(inputs: _Inputs, kind: str, names: list[str], times: pd.DatetimeIndex) -> Floats:
    named = inputs.series.get(kind, {})
    return np.array([on_steps(named[name], times) if name in named else np.zeros(len(times)) for name in names])


def _both_ways_kwh(inputs: _Inputs, names: list[str], import_kwh: Floats, export_kwh: Floats) -> Floats | None:
    """Return what passed both ways within each step, where the series are a meter's two registers."""
    section, generation = inputs.described.settings.generation, inputs.series.get("generation", {})
    exported = [
        name for name, each in generation.items() if (section and section.exported) or each.name in inputs.exported
    ]
    if not exported:
        return None
    inputs.note("assumed", f"{some(exported)}: load and generation are a meter's two registers, each billed whole")
    return np.where(np.isin(names, exported)[:, None], np.minimum(import_kwh, export_kwh).clip(min=0), 0)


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
    _refuse_uncovered_memberships(inputs, times)
    _fill_or_refuse_gaps(inputs, times)
    for problem in forbidden_keys(settings, settings.markets or [], len(names)):
        inputs.problems.append(f"{described.place('markets')}: {problem}")
    shared = [settings.shared_generation] if settings.shared_generation else []
    with collecting(inputs.problems), _needing_weather(inputs):
        owners: list[Member | SharedGeneration] = [*members.values(), *shared]
        modelled_kwh = np.broadcast_to(0.0, (len(owners), len(times)))
        if weather := _weather(inputs, times, owners):
            modelled_kwh = equipment.modelled_generation_kwh(owners, weather, times)
    if all(side in inputs.series for side in ("import", "export") if ("tariff", side) in described.named_files()):
        grid = _prices(inputs, times)
    if inputs.problems:
        raise InputError(*inputs.problems)

    present = presence(list(members.values()), times.tz_convert(settings.timezone))
    demand_kwh, metered_kwh = (np.where(present, _metered_kwh(inputs, kind, names, times), 0) for kind in _ENERGY)
    generation_kwh = metered_kwh + np.where(present, modelled_kwh[: len(names)], 0)
    shared_kwh = _shared_generation_kwh(inputs, times, modelled_kwh[len(names) :]) if shared else None
    both_ways_kwh = _both_ways_kwh(inputs, names, demand_kwh, metered_kwh)
    if settings.feeder and (unplaced := [name for name, member in members.items() if not member.bus]):
        inputs.note("assumed", f"{some(unplaced)}: no bus is given, so they are at the feeder's root")
    cars = {name: member.ev for name, member in members.items() if member.ev}
    drive_kwh, at_home = equipment.car_series(
        cars, weeks, times.tz_convert(settings.timezone), times.freq.nanos // 60 // 10**9
    )
    community = Community(
        settings,
        names,
        times,
        grid,
        demand_kwh,
        generation_kwh,
        drive_kwh,
        at_home,
        notes_table(inputs.notes),
        both_ways_kwh,
        shared_kwh,
        _file_prices(inputs, times),
    )
    if weather and any(member.heat_pump for member in members.values()):
        return _heated(inputs, community, weather)
    return community
