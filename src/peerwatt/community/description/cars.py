"""Members' cars on the community's steps, from tours, diaries, chargers' logs or profiles, with what is assumed."""

import datetime as dt
import io
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats
from peerwatt.community.description import charger_sessions, driving, frames
from peerwatt.community.description.car_batteries import car_battery, refuse_fast_public_charging
from peerwatt.community.description.community import AssembledCommunity, notes_table
from peerwatt.community.description.diaries import OwnDiary, own_diary
from peerwatt.community.description.inputs import InputsRead
from peerwatt.community.description.keys import CarFile, Member
from peerwatt.data import read
from peerwatt.data.cells.canonical import Note, Reading
from peerwatt.data.cells.options import Options
from peerwatt.data.cells.sources import Source, sources
from peerwatt.data.clock.resample import on_steps
from peerwatt.data.clock.stamps import as_times
from peerwatt.errors import InputError, collecting, some

Records = dict[str, OwnDiary | pd.DataFrame]
"""By member: its diary, or its charger's sessions."""
_METERED_SHARE = 0.8
"""If the load rises by this share of the logged energy while the car is plugged in, the meter seems to include it."""


def _log_sources(inputs: InputsRead, path: Path) -> list[Source]:
    """A DataFrame is read as the file that it would be saved as."""
    if (frame := inputs.described.frames.get(path)) is None:
        return sources([path])
    has_index = frame.index.name is not None
    return [Source(str(path), partial(io.BytesIO, frame.to_csv(index=has_index).encode()))]


def read_records(inputs: InputsRead, members: Mapping[str, Member]) -> Records:
    """Read the files of the members' cars. One that several members name is read once."""
    described, records, readings = inputs.described, Records(), dict[tuple[str, Path, str], Reading]()

    def reading(key: str, section: CarFile) -> Reading:
        path, options = described.resolved(section.file), inputs.options(section)
        if (known := (key, path, options.model_dump_json())) not in readings:
            readings[known] = _read(inputs, key, path, options)
            inputs.notes += readings[known].notes
        return readings[known]

    for name, member in members.items():
        with collecting(inputs.problems):
            if member.ev and (diary := member.ev.diary):
                place = described.place("members", name, "ev", "diary")
                records[name] = own_diary(reading("diary", diary), diary, place, described.settings.timezone)
            elif member.ev and (log := member.ev.charger_log):
                records[name] = reading("charger_log", log).table
    return records


def _read(inputs: InputsRead, key: str, path: Path, options: Options) -> Reading:
    if key == "diary":
        return read.trips_as_written([path], options)
    return read.charger_sessions(_log_sources(inputs, path), options)


def _dates(minutes: Floats, zone: str) -> list[dt.date]:
    return list(as_times(60 * minutes).tz_convert(zone).date)


def _coverage(
    file: str, starts_min: Floats, ends_min: Floats, billed_min: Floats, zone: str, without: str
) -> Iterator[Note]:
    """Note the days billed before a log's first row and after its last. `without` is what the car then does.

    They are warned of if they are more than the longest pause within the log, for then the log is probably too short.
    """
    first, last = _dates(np.array([starts_min.min(), ends_min.max()]), zone)
    start, end = _dates(billed_min - [0, 1], zone)
    runs = f"the log runs from {first} to {last}"
    if last < start or end < first:
        raise InputError(
            f"{file}: {runs}, and the days billed are {start} to {end}. Give a log of those days, or set `period`. "
            "If the day and the month are swapped, set `dayfirst`. A diary without dates is repeated instead."
        )
    before, after = max((first - start).days, 0), max((end - last).days, 0)
    if before or after:
        longest_pause_days = (starts_min[1:] - ends_min[:-1]).max(initial=0) / (24 * 60)
        days = "one day billed that is" if before + after == 1 else f"{before + after:,} days billed that are"
        text = f"{runs}. On the {days} outside it, the car {without}"
        yield Note(file, "warning" if max(before, after) > max(longest_pause_days, 1) else "assumed", text)


def _by_diary(
    community: AssembledCommunity, number: int, diary: OwnDiary, billed_min: Floats, notes: list[Note]
) -> tuple[Floats, Floats]:
    car, zone, trips = community.cars[number][1], community.setup.timezone, diary.trips
    notes += diary.notes
    if diary.days:
        return driving.in_steps(driving.repeated(trips, diary.days, community.times, zone), car, community.times)
    assert car.diary
    file, depart_min, arrive_min = str(car.diary.file), trips.depart_min.to_numpy(), trips.arrive_min.to_numpy()
    km = driving.spread(trips.km.to_numpy(), depart_min, np.maximum(arrive_min, depart_min + 1), billed_min)[0]
    text = f"each trip is driven on its date. Of the log's {trips.km.sum():,.1f} km, {km:,.1f} are in the days billed"
    notes.append(Note(file, "assumed", text))
    without = "is not driven, and stands where its first trip starts or its last trip ends"
    notes += _coverage(file, depart_min, arrive_min, billed_min, zone, without)
    return driving.in_steps(trips, car, community.times, diary.starts_at_home)


def _seems_metered(demand_kwh: Floats, plugged_in: Floats, logged_kwh: float) -> bool:
    is_plugged_in = plugged_in > 0
    if is_plugged_in.all() or not logged_kwh:
        return False
    rise_kwh = (demand_kwh[is_plugged_in] - demand_kwh[~is_plugged_in].mean()).sum()
    return bool(rise_kwh >= _METERED_SHARE * logged_kwh)


def _by_log(
    community: AssembledCommunity, number: int, log: pd.DataFrame, billed_min: Floats, place: str, notes: list[Note]
) -> tuple[Floats, Floats, Floats]:
    row, car = community.cars[number]
    assert car.charger_log
    file, sessions = str(car.charger_log.file), charger_sessions.billed_sessions(log, car, billed_min, place)
    series = charger_sessions.in_steps(sessions, car, driving.step_edges_min(community.times))
    said = [
        f"of the log's {log.kwh.sum():,.1f} kWh, {sessions.kwh.sum():,.1f} are in the days billed. They are taken as "
        "measured at the wall, so no charging loss is added",
        "the car is at home only during the log's sessions. It takes each session's energy at any time within it, and "
        "is taken to leave full. What it charges elsewhere is not billed",
    ]
    if (sessions.share < 1).any():
        said.append("a session that crosses an end of the days billed counts in proportion to its time within them")
    notes += [Note(file, "assumed", text) for text in said]
    starts_min, ends_min = (driving.minutes_since_1970(log[end]) for end in ("plugged_in", "unplugged"))
    notes += _coverage(file, starts_min, ends_min, billed_min, community.setup.timezone, "is not charged at home")
    present = community.present[row]
    if _seems_metered(community.demand_kwh[row, present], series[1][present], sessions.kwh.sum()):
        text = (
            "the metered load rises by about the log's energy, or more, while the car is plugged in. If the meter "
            "includes the charger, the car is billed twice: take its energy out of the load, or delete `ev`"
        )
        notes.append(Note(file, "warning", text))
    return series


def _by_profile(
    inputs: InputsRead, community: AssembledCommunity, number: int, notes: list[Note]
) -> tuple[Floats, Floats]:
    row, car = community.cars[number]
    assert car.profile
    found = frames.car_profile(inputs.described, car.profile.file, Options(timezone=community.setup.timezone))
    notes += found.notes
    at_home, drive_kwh = found.values
    series = np.array([on_steps(drive_kwh, community.times), on_steps(at_home, community.times, mean=True)])
    if (is_missing := np.isnan(series).any(axis=0) & community.present[row]).any():
        raise InputError(
            f"{car.profile.file}: has nothing for {community.local_times[is_missing.argmax()]:%Y-%m-%d %H:%M %Z}. "
            "Give it a row for every step that is billed, or set `period`."
        )
    return np.nan_to_num(series[0]), np.nan_to_num(series[1])


def _public_charging(community: AssembledCommunity, number: int, file: str) -> Iterator[Note]:
    battery = car_battery(community, number)
    if battery.public_kwh:
        refuse_fast_public_charging(community, number, battery.on_the_road_kwh)
        is_never_home = not battery.store.charge_limit.any()
        why = "is never at home" if is_never_home else "cannot charge enough at home for its trips and end as it began"
        text = f"the car {why}, so {battery.public_kwh:,.1f} kWh are billed at the price of public charging"
        yield Note(file, "warning" if is_never_home else "assumed", text)


def with_cars(inputs: InputsRead, community: AssembledCommunity, records: Records) -> AssembledCommunity:
    """Return the community with its cars' series. A note that holds for several members is made once."""
    described, edges_min = inputs.described, driving.step_edges_min(community.times)
    drive_kwh, at_home, least_kwh = np.zeros((3, len(community.cars), len(community.times)))
    has_logs = any(car.charger_log for _, car in community.cars)
    community = replace(community, drive_kwh=drive_kwh, at_home=at_home, car_least_kwh=least_kwh if has_logs else None)
    owners, own_file = dict[Note, list[str]](), described.path.name
    for number, (row, car) in enumerate(community.cars):
        name, steps = community.names[row], np.flatnonzero(community.present[row])
        if not len(steps):
            continue
        record, billed_min = records.get(name), edges_min[[steps[0], steps[-1] + 1]]
        notes = [Note(own_file, "assumed", "the metered load is taken not to include the car, whose charging is added")]
        with collecting(inputs.problems):
            if isinstance(record, OwnDiary):
                drive_kwh[number], at_home[number] = _by_diary(community, number, record, billed_min, notes)
            elif record is not None:
                place = described.place("members", name, "ev")
                series = _by_log(community, number, record, billed_min, place, notes)
                drive_kwh[number], at_home[number], least_kwh[number] = series
            elif car.profile:
                drive_kwh[number], at_home[number] = _by_profile(inputs, community, number, notes)
            else:
                drive_kwh[[number]], at_home[[number]] = driving.of_tours(
                    [car], community.times, community.setup.timezone
                )
                when = "whenever it is not on one of its `trips`" if car.trips else "all the time, as it has no trips"
                notes.append(Note(own_file, "assumed", f"the car is at home, and plugged in, {when}"))
            notes += _public_charging(community, number, own_file)
        for note in notes:
            owners.setdefault(note, []).append(name)
    if inputs.problems:
        raise InputError(*inputs.problems)
    # First, because the page shows only so many.
    inputs.notes[:0] = [replace(note, text=f"{some(names)}: {note.text}") for note, names in owners.items()]
    return replace(community, notes=notes_table(inputs.notes))
