"""From a community file to a community: read every file, find the common span, and report all problems together."""

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.community.description import cars, equipment
from peerwatt.community.description.community import AssembledCommunity, notes_table, presence
from peerwatt.community.description.contradictions import forbidden_keys
from peerwatt.community.description.feeder import feeder_of
from peerwatt.community.description.inputs import ENERGY, InputsRead, member_names, read_series
from peerwatt.community.description.keys import Member, SharedGeneration
from peerwatt.community.description.modelled import needing_weather, read_weather, with_heat_pumps
from peerwatt.community.description.price_files import other_price_files
from peerwatt.community.description.rates import by_the_clock
from peerwatt.community.description.read_file import Described
from peerwatt.community.description.tariff_keys import Price
from peerwatt.community.description.time_axis import common_times, fill_or_refuse_gaps, refuse_uncovered_memberships
from peerwatt.data import read
from peerwatt.data.clock.resample import on_steps
from peerwatt.errors import InputError, collecting, some
from peerwatt.scheduling.costs import Prices

_DEAREST_LIKELY = {"GBP": 3, "EUR": 3, "USD": 3}


def _price(inputs: InputsRead, side: str, price: Price, times: pd.DatetimeIndex) -> Floats:
    if price.file:
        return on_steps(inputs.series[side]["price"], times, mean=True)
    return by_the_clock(price, times, inputs.described.settings.timezone)


def _prices(inputs: InputsRead, times: pd.DatetimeIndex) -> Prices:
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


def _file_prices(inputs: InputsRead, times: pd.DatetimeIndex) -> dict[str, Floats]:
    found: dict[str, Floats] = {}
    for kind, price in other_price_files(inputs.described.settings).items():
        prices = _price(inputs, kind, price, times)
        if not np.array_equal(found.setdefault(price.model_dump_json(), prices), prices):
            raise InputError(
                f"{inputs.files[kind]}: gives both an import and an export price. Name a copy of it under {kind}."
            )
    return found


def _shared_generation_kwh(inputs: InputsRead, times: pd.DatetimeIndex, modelled_kwh: Floats) -> Floats:
    named = inputs.series.get("shared_generation", {})
    if len(named) > 1:
        inputs.note("warning", f"the shared generation is the sum of {some(list(named))}. To take one, set `column`")
    file, zone = inputs.files.get("shared_generation", ""), inputs.described.settings.timezone
    inputs.notes += read.night_warnings(iter(named.values()), zone, file)
    return sum((on_steps(each, times) for each in named.values()), modelled_kwh)


def _metered_kwh(inputs: InputsRead, kind: str, names: list[str], times: pd.DatetimeIndex) -> Floats:
    named = inputs.series.get(kind, {})
    return np.array([on_steps(named[name], times) if name in named else np.zeros(len(times)) for name in names])


def _both_ways_kwh(inputs: InputsRead, names: list[str], import_kwh: Floats, export_kwh: Floats) -> Floats | None:
    """Return what passed both ways within each step, where the series are a meter's two registers."""
    section, generation = inputs.described.settings.generation, inputs.series.get("generation", {})
    exported = [
        name for name, each in generation.items() if (section and section.exported) or each.name in inputs.exported
    ]
    if not exported:
        return None
    inputs.note("assumed", f"{some(exported)}: load and generation are a meter's two registers, each billed whole")
    return np.where(np.isin(names, exported)[:, None], np.minimum(import_kwh, export_kwh).clip(min=0), 0)


def assemble(described: Described) -> AssembledCommunity:
    inputs, settings = InputsRead(described), described.settings
    read_series(inputs)
    if settings.feeder:
        try:
            feeder_of(settings.feeder)
        except InputError as error:
            inputs.problems.append(f"{described.place('feeder')}: {error}")
    if "load" not in inputs.series:
        raise InputError(*inputs.problems)
    names = member_names(inputs)
    members = {name: settings.members.get(name, Member()) for name in names}
    car_records = cars.read_records(inputs, members)
    try:
        times = common_times(inputs, len(names))
    except InputError as error:
        raise InputError(*inputs.problems, *error.problems) from None
    refuse_uncovered_memberships(inputs, times)
    fill_or_refuse_gaps(inputs, times)
    for problem in forbidden_keys(settings, settings.markets or [], len(names)):
        inputs.problems.append(f"{described.place('markets')}: {problem}")
    shared = [settings.shared_generation] if settings.shared_generation else []
    with collecting(inputs.problems), needing_weather(inputs):
        owners: list[Member | SharedGeneration] = [*members.values(), *shared]
        modelled_kwh = np.broadcast_to(0.0, (len(owners), len(times)))
        if weather := read_weather(inputs, times, owners):
            modelled_kwh = equipment.modelled_generation_kwh(owners, weather, times)
    if all(side in inputs.series for side in ("import", "export") if ("tariff", side) in described.named_files()):
        grid = _prices(inputs, times)
    if inputs.problems:
        raise InputError(*inputs.problems)

    present = presence(list(members.values()), times.tz_convert(settings.timezone))
    demand_kwh, metered_kwh = (np.where(present, _metered_kwh(inputs, kind, names, times), 0) for kind in ENERGY)
    generation_kwh = metered_kwh + np.where(present, modelled_kwh[: len(names)], 0)
    shared_kwh = _shared_generation_kwh(inputs, times, modelled_kwh[len(names) :]) if shared else None
    both_ways_kwh = _both_ways_kwh(inputs, names, demand_kwh, metered_kwh)
    if settings.feeder and (unplaced := [name for name, member in members.items() if not member.bus]):
        inputs.note("assumed", f"{some(unplaced)}: no bus is given, so they are at the feeder's root")
    no_cars = np.zeros((0, len(times)))
    community = AssembledCommunity(
        settings,
        names,
        times,
        grid,
        demand_kwh,
        generation_kwh,
        no_cars,
        no_cars,
        notes_table(inputs.notes),
        both_ways_kwh,
        shared_kwh,
        _file_prices(inputs, times),
    )
    if community.cars:
        community = cars.with_cars(inputs, community, car_records)
    if weather and any(member.heat_pump for member in members.values()):
        return with_heat_pumps(inputs, community, weather)
    return community
