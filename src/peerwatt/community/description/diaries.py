"""A member's car in a trips file: which trips are its own, and which of them end at home."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from peerwatt.arrays import Bools
from peerwatt.community.description.keys import Diary
from peerwatt.data.cells.canonical import Note, Reading
from peerwatt.data.clock.stamps import as_times
from peerwatt.data.readers import car_trips
from peerwatt.data.readers.car_trips import DAY_MIN, ONE_VEHICLE, ZONES
from peerwatt.data.readers.place_names import plain_name
from peerwatt.errors import InputError, some

_ENDS = ["origin", "destination"]
_NAMES = ["origin_name", "destination_name"]


@dataclass(frozen=True)
class OwnDiary:
    trips: pd.DataFrame
    """As `driving` takes them."""
    days: int | None
    """After which it repeats, or None if its trips have dates."""
    starts_at_home: bool
    notes: list[Note]
    """Of the car, without its owner's name."""


def _listed(names: list[str]) -> str:
    return some([f"'{name[:60]}'" for name in names], 8)


def _own_trips(reading: Reading, diary: Diary, place: str, notes: list[Note]) -> pd.DataFrame:
    """Return the car's trips in order, and refuse them if one is faulty."""
    vehicles, file = list(reading.table.vehicle.unique()), str(diary.file)
    if diary.vehicle is None and len(vehicles) > 1:
        raise InputError(f"{place}: the file has the vehicles {_listed(vehicles)}. Choose one with `vehicle`.")
    is_only_one = diary.vehicle is None or vehicles == [ONE_VEHICLE]
    if not is_only_one and diary.vehicle not in vehicles:
        left_out = "".join(
            f" Its reader {note.text}." for note in reading.notes if note.text.startswith("left out cars")
        )
        raise InputError(
            f"{place}: no complete diary has the vehicle '{diary.vehicle}'. The file has {_listed(vehicles)}."
            f"{left_out} Choose one of those that it has, or correct the car's trips."
        )
    if is_only_one and diary.vehicle not in (None, *vehicles):
        notes.append(Note(file, "warning", f"the file names no vehicle '{diary.vehicle}', so all its trips are taken"))
    trips = reading.table if is_only_one else reading.table[reading.table.vehicle == diary.vehicle]
    trips = car_trips.in_order(trips, file, notes)
    for fault, rows in car_trips.faults(trips).items():
        if rows.any():
            line = trips.line[rows].iloc[0] if "line" in trips else file
            hint = " A time on the next day may be written like 33:00, for 09:00." * ("ends before" in fault)
            raise InputError(f"{line}: the car has {fault}, so it cannot be billed ({place}). Correct that row.{hint}")
    return trips.dropna(subset="km").reset_index(drop=True)


def _stands(ends: pd.DataFrame, repeats: bool) -> np.ndarray:
    """Return where the car stands before its first trip and after each. One end of a stand may be blank."""
    origins, destinations = (ends[end].to_numpy(dtype=object) for end in ends)
    arrived = np.append(destinations[-1] if repeats else "", destinations)
    return np.where(arrived != "", arrived, np.append(origins, origins[0] if repeats else ""))


def _longest_stand(trips: pd.DataFrame, ends: pd.DataFrame, days: int | None) -> str:
    """Return the place at which the car stands longest in all."""
    next_min = np.append(trips.depart_min[1:], trips.depart_min[0] + days * DAY_MIN if days else np.nan)
    minutes = pd.Series(next_min - trips.arrive_min.to_numpy()).groupby(_stands(ends, bool(days))[1:]).sum()
    minutes = minutes.drop("", errors="ignore")
    return str(minutes.idxmax() if minutes.any() else next(name for name in ends.to_numpy().ravel() if name))


def _is_among(ends: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """A name that is written just so somewhere matches only that. Others match whatever their case and punctuation."""
    loose = {plain_name(name) for name in names if not (ends == name).any(axis=None)} - {""}
    return ends.map(lambda text: text in names or plain_name(text) in loose)


def _named_homes(
    trips: pd.DataFrame, diary: Diary, days: int | None, place: str
) -> tuple[pd.DataFrame, pd.DataFrame, Note] | None:
    """Return the trips' two ends by name or by zone, which of them are home, and a note that says so.

    Return None if the diary names no places and no zones.
    """
    names = trips[_NAMES if "origin_name" in trips and trips.origin_name.notna().all() else _ENDS].fillna("")
    zones = trips[ZONES].astype("str").fillna("") if set(ZONES) <= set(trips) else names.map(lambda _: "")
    file, remedy = str(diary.file), "If that is wrong, name the home with `home` under `diary`"

    def found(
        ends: pd.DataFrame, is_home: pd.DataFrame, is_guess: bool = False
    ) -> tuple[pd.DataFrame, pd.DataFrame, Note]:
        texts, mask = ends.to_numpy().ravel(), is_home.to_numpy().ravel()
        home, away = (sorted(set(texts[rows]) - {""}) for rows in (mask, ~mask))
        kind = "zone " if ends is zones else ""
        text = f"the car is at home, and plugged in, while it stands at {kind}{_listed(home)}"
        text += f", and away at {kind}{_listed(away)}" if away else ""
        if is_guess:
            text = f"no place is called home, so home is taken to be where the car stands longest: {text}. {remedy}"
        return ends, is_home, Note(file, "warning" if is_guess else "assumed", text)

    if diary.home:
        wanted = [diary.home] if isinstance(diary.home, str) else diary.home
        for ends in (names, zones):
            if (is_home := _is_among(ends, wanted)).any(axis=None):
                return found(ends, is_home)
        known = sorted({*names.to_numpy().ravel(), *zones.to_numpy().ravel()} - {""})
        remedy = f"Choose from {_listed(known)}." if known else "Add the columns origin and destination to the file."
        raise InputError(f"{place}: no trip of this car starts or ends at the `home`, {_listed(wanted)}. {remedy}")
    if (is_home := trips[_ENDS] == "home").any(axis=None):
        return found(names, is_home)
    never = Note(file, "warning", f"no trip starts or ends at home, so the car is never there. {remedy}")
    if "origin_name" not in trips:  # A survey has asked where home is.
        return names, is_home, never
    could_be_home = (trips[_ENDS] == "other").to_numpy() & ~names.isin(["", "other"]).to_numpy()
    for ends, candidates in ((names, names.where(could_be_home, "")), (zones, zones)):
        if (candidates != "").any(axis=None):
            home = plain_name(longest := _longest_stand(trips, candidates, days))
            is_home = ends == longest if ends is zones else ends.map(lambda text, home=home: plain_name(text) == home)
            return found(ends, is_home & (ends != ""), is_guess=True)
    return (names, is_home, never) if (trips[_ENDS] == "work").any(axis=None) else None


def _ends_the_day(trips: pd.DataFrame, days: int | None, zone: str) -> Bools:
    """Say which trips are the last of their day. A night's trips until 04:00 belong to the day before."""
    if days == 1:
        return np.arange(len(trips)) == len(trips) - 1
    clock_min = trips.depart_min.to_numpy()
    if days is None:
        local = as_times(np.round(60 * clock_min)).tz_convert(zone).tz_localize(None)
        clock_min = np.asarray((local - pd.Timestamp(0)) / pd.Timedelta(minutes=1))
    return np.diff((clock_min - 4 * 60) // DAY_MIN, append=np.inf) > 0


def own_diary(reading: Reading, diary: Diary, place: str, zone: str) -> OwnDiary:
    """`reading` is from `trips_as_written`, and `place` is where the community file names the diary."""
    notes, file, days = list[Note](), str(diary.file), reading.diary_days
    trips = _own_trips(reading, diary, place, notes)
    if trips.empty:
        text = "the car made no trip, so it is always at home and plugged in"
        return OwnDiary(trips, days, True, [Note(file, "assumed", text)])
    if days:
        notes.append(
            Note(file, "assumed", f"the diary has no dates, so it is driven every {'day' if days == 1 else 'week'}")
        )
    if (found := _named_homes(trips, diary, days, place)) is None:
        text = (
            "the diary names no places, so the car is taken to be away from each day's first trip to its last, and "
            "otherwise at home. If that is wrong, add the columns origin and destination"
        )
        notes.append(Note(file, "warning", text))
        return OwnDiary(trips.assign(ends_at_home=_ends_the_day(trips, days, zone)), days, True, notes)
    names, is_home, note = found
    kinds = pd.DataFrame(np.where(is_home, "home", np.where(names == "", "", "away")))
    stands = _stands(kinds, bool(days))
    notes.append(note)
    if blanks := int((stands[1:] == "").sum()):
        text = f"the car is taken to be away after each trip whose end the diary does not name ({blanks:,} in all)"
        notes.append(Note(file, "warning", text))
    origins = kinds[0].to_numpy()
    if len(jumps := np.flatnonzero((origins != "") & (origins != stands[:-1]))):
        where = f", first at line {trips.line[jumps[0]].rpartition(' ')[2]}" if "line" in trips else ""
        if days and jumps[0] == 0 and origins[0] == "home":
            text = "the diary starts at home and ends away, so the car stays away until it next sets out"
        else:
            text = f"a trip does not start where the one before it ended ({len(jumps):,} in all{where})"
            text += ". Between them the car stands where the earlier one ended"
        notes.append(Note(file, "warning", f"{text}. If a trip is missing, add it"))
    return OwnDiary(trips.assign(ends_at_home=stands[1:] == "home"), days, stands[0] != "away", notes)
