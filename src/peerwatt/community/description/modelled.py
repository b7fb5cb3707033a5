"""The weather that members' modelled equipment needs."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import pandas as pd

from peerwatt.assets.conditions import CoverageError
from peerwatt.community.description import frames, heating
from peerwatt.community.description.community import AssembledCommunity, notes_table
from peerwatt.community.description.inputs import InputsRead
from peerwatt.community.description.keys import Member, SharedGeneration
from peerwatt.data.cells.canonical import Reading, Site
from peerwatt.data.clock.typical_year import repeated
from peerwatt.errors import InputError


def read_weather(
    inputs: InputsRead, times: pd.DatetimeIndex, members: list[Member | SharedGeneration]
) -> Reading | None:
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
def needing_weather(inputs: InputsRead) -> Iterator[None]:
    try:
        yield
    except CoverageError as error:
        remedy = "Use weather for the load's dates, or set `period`."
        raise InputError(f"{inputs.files['weather']}: {error.problem} {remedy}") from None


def with_heat_pumps(inputs: InputsRead, community: AssembledCommunity, weather: Reading) -> AssembledCommunity:
    with needing_weather(inputs):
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
