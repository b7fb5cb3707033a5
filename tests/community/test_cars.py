"""What a member pays for its car, against bills worked out by hand. The car uses 0.2 kWh a km."""

import numpy as np
import pandas as pd
import pytest

import peerwatt as pw
from peerwatt.archive.comparison import comparison_deposit
from peerwatt.community.description import driving
from peerwatt.community.description.diaries import own_diary
from peerwatt.community.description.keys import Diary, EvKeys
from peerwatt.community.description.read_file import read_community_file
from peerwatt.data.cells.canonical import Reading

ZONE = "Europe/London"
FLAT = {"import": 0.3}
CHEAP_NIGHT = {"import": {"by_time": {"00:30": 0.07, "05:30": 0.3}}}
CHEAP_NOON = {"import": {"by_time": {"10:00": 0.07, "15:00": 0.3}}}
PLACES = "depart,arrive,km,origin,destination\n"
NIGHT_SHIFT = PLACES + "06:00,06:30,25,{work},{home}\n21:30,22:00,25,{home},{work}\n"
LOG = "plugged in,unplugged,kWh\n"


def street(ev, tariff=FLAT, start="2024-06-03", days=7, minutes=30, load=0.0, member=None, **keys):
    """Ash has the car, and no other load. 3 June 2024 is a Monday."""
    end = pd.Timestamp(start) + pd.Timedelta(days=days)
    times = pd.date_range(start, end, freq=f"{minutes}min", tz=ZONE, inclusive="left")
    members = {"ash": {"ev": {"kwh": 60, "round_trip": 1, "kwh_per_km": 0.2} | ev} | (member or {})}
    load = pd.DataFrame({"ash": load, "birch": 0.1}, times)
    return pw.Community(timezone=ZONE, load=load, tariff=tariff, members=members, **keys)


def bill(community):
    return pw.compare(community, ["grid"]).bills.set_index("member").bill["ash"]


def said(community, kind):
    return "\n".join(community.notes.text[community.notes.kind == kind])


@pytest.fixture
def diary(write):
    return lambda text, **keys: {"diary": {"file": write("trips.csv", text), **keys}}


@pytest.fixture
def log(write):
    return lambda text, **keys: {"charger_log": {"file": write("charger.csv", text), **keys}}


@pytest.mark.parametrize("home", ["home", "Home.", "Zuhause", "à la maison"])
def test_a_night_shift_misses_the_cheap_hours(diary, home):
    community = street(diary(NIGHT_SHIFT.format(home=home, work="Depot")), CHEAP_NIGHT)
    assert bill(community) == pytest.approx(7 * 50 * 0.2 * 0.3)
    assert f"stands at '{home}', and away at 'Depot'" in said(community, "assumed") and not said(community, "warning")


def test_an_unknown_home_is_guessed_aloud_and_can_be_named(diary):
    text = NIGHT_SHIFT.format(home="Elm St", work="Mill")
    guessed = street(diary(text), CHEAP_NIGHT)
    assert bill(guessed) == pytest.approx(21) and "'Elm St'" in said(guessed, "warning")
    named = street(diary(text, home="mill"), CHEAP_NIGHT)
    assert bill(named) == pytest.approx(70 * 0.07) and not said(named, "warning")
    with pytest.raises(pw.InputError, match="Choose from 'Elm St', 'Mill'"):
        street(diary(text, home="Oak St"))


def test_zones_stand_in_for_places_and_without_either_the_day_is_spent_away(diary):
    rows = ["08:00,08:20,10,1,2", "08:30,08:50,10,2,1", "15:00,15:20,10,1,2", "15:30,15:50,10,2,1"]
    zoned = street(diary("\n".join(["depart,arrive,km,origin_zone,destination_zone", *rows])), CHEAP_NOON)
    assert bill(zoned) == pytest.approx(7 * 8 * 0.07) and "zone '1'" in said(zoned, "warning")
    bare = street(diary("\n".join(["depart,arrive,km,a,b", *rows])), CHEAP_NOON)
    assert bill(bare) == pytest.approx(7 * 8 * 0.3) and "names no places" in said(bare, "warning")


def test_a_diary_that_never_comes_home_is_billed_in_public_with_a_warning(diary):
    community = street(diary(PLACES + "08:00,09:00,10,home,work\n"))
    assert bill(community) == pytest.approx(7 * 2 * 0.6)
    assert "starts at home and ends away" in said(community, "warning")
    assert "14.0 kWh" in said(community, "warning")


def test_days_of_the_week_are_driven_once_a_week(diary):
    text = "day," + PLACES + "Tue,08:00,09:00,10,home,home\nSaturday,08:00,09:00,30,home,home\n"
    assert bill(street(diary(text), days=14)) == pytest.approx(2 * 40 * 0.2 * 0.3)


@pytest.mark.parametrize(
    "text",
    [
        "date,depart,arrive,km,to\n{2},08:00,09:00,99,home\n{4},23:30,00:30,10,home\n{9},23:00,01:00,40,home\n"
        "{13},08:00,09:00,99,home",
        "start,end,km,to\n{2} 08:00,{2} 09:00,99,home\n{4} 23:30,{5} 00:30,10,home\n{9} 23:00,{10} 01:00,40,home\n"
        "{13} 08:00,{13} 09:00,99,home",
    ],
)
@pytest.mark.parametrize("spelling", ["2024-06-{:02}", "{:02}/06/2024", "6/{}/2024"])
def test_a_dated_log_is_driven_on_its_dates(diary, text, spelling):
    """The 10 km are billed, and half of the 40. The last hour away leaves 4 kWh to be put in beforehand."""
    community = street(diary(text.format(*map(spelling.format, range(14)))))
    assert bill(community) == pytest.approx(30 * 0.2 * 0.3)
    assert "248.0 km, 30.0 are in the days billed" in said(community, "assumed")


def test_a_log_that_is_too_short_is_warned_of_and_one_of_other_days_refused(diary):
    text = "date," + PLACES + "04/06/2024,08:00,09:00,10,home,home\n"
    with pytest.raises(pw.InputError, match="dayfirst"):
        street(diary(text))
    assert "6 days billed" in said(street(diary(text, dayfirst=True)), "warning")
    with pytest.raises(pw.InputError, match="runs from 2024-04-06"):
        street(diary(text, dayfirst=False))


def test_one_of_several_vehicles_is_chosen_and_only_its_own_faults_count(diary):
    text = "car," + PLACES + "a,08:00,09:00,10,home,home\nb,08:00,09:00,5,home,work\nb,08:30,09:30,5,work,home\n"
    assert bill(street(diary(text, vehicle="a"))) == pytest.approx(7 * 2 * 0.3)
    with pytest.raises(pw.InputError, match=r"line 4: .* overlapping trips"):
        street(diary(text, vehicle="b"))
    with pytest.raises(pw.InputError, match=r"'a', 'b'\. Choose one with `vehicle`"):
        street(diary(text))


@pytest.mark.parametrize("minutes", [10, 60])
@pytest.mark.parametrize("saturday", ["2024-03-30", "2024-10-26"])
def test_no_km_is_lost_or_gained_when_the_clocks_change(diary, saturday, minutes):
    def billed_km(ev):
        return bill(street(ev, start=saturday, days=3, minutes=minutes)) / 0.3 / 0.2

    overnight = {"days": ["sat"], "leave": "22:00", "back": "06:00", "km": 80}
    assert billed_km({"trips": [overnight]}) == pytest.approx(80)
    within_the_hour = PLACES + "01:10,01:20,10,home,work\n01:40,02:05,5,work,home\n"
    assert billed_km(diary(within_the_hour)) == pytest.approx(3 * 15)
    assert billed_km(diary(f"date,{PLACES}{saturday},22:00,06:00,80,home,home\n")) == pytest.approx(80)


def test_a_survey_day_runs_past_midnight_and_a_car_may_be_unused():
    columns = ["vehicle", "depart_min", "arrive_min", "km", "origin", "destination", "weight"]
    rows = [("a", 1200, 1230, 10, "home", "other", 2), ("a", 1500, 1560, 10, "other", "home", 2), ("b", *[None] * 5, 1)]
    reading = Reading(pd.DataFrame(rows, columns=columns), diary_days=1)
    times = pd.date_range("2024-06-03", periods=24, freq="h", tz="UTC")

    def series(vehicle):
        own = own_diary(reading, Diary(file="survey", vehicle=vehicle), "here", "UTC")
        return driving.in_steps(driving.repeated(own.trips, 1, times, "UTC"), EvKeys(kwh=60, kwh_per_km=0.2), times)

    drive_kwh, at_home = series("a")
    assert at_home.tolist() == [0] * 2 + [1] * 18 + [0] * 4
    assert drive_kwh.tolist() == pytest.approx([0, 2] + [0] * 18 + [2, 0, 0, 0])
    assert not series("b")[0].any() and series("b")[1].all()


@pytest.mark.parametrize("seed", range(5))
def test_steps_agree_with_counting_minutes(seed):
    rng, times = np.random.default_rng(seed), pd.date_range("1970-01-02", periods=24, freq="h", tz="UTC")
    depart, arrive = np.sort(rng.choice(3 * 1440, 40, replace=False)).reshape(-1, 2).T
    trips = pd.DataFrame({"depart_min": depart, "arrive_min": arrive, "km": rng.uniform(0, 30, 20)})
    trips["ends_at_home"] = rng.random(20) < 0.5
    km, home = np.zeros(3 * 1440), np.ones(3 * 1440)
    for trip in trips.itertuples():
        km[trip.depart_min : trip.arrive_min] = trip.km / (trip.arrive_min - trip.depart_min)
        home[trip.depart_min :], home[trip.arrive_min :] = 0, trip.ends_at_home
    drive_kwh, at_home = driving.in_steps(trips, EvKeys(kwh=60, kwh_per_km=1), times)
    np.testing.assert_allclose(drive_kwh, km.reshape(3, 24, 60)[1].sum(axis=1), atol=1e-9)
    np.testing.assert_allclose(at_home, home.reshape(3, 24, 60)[1].mean(axis=1), atol=1e-9)


@pytest.mark.parametrize("foresight", ["perfect", "yesterday"])
@pytest.mark.parametrize(("km", "public_kwh"), [(1, 0), (400, 20)])
def test_a_cheap_public_charger_gives_only_what_the_car_lacks(foresight, km, public_kwh):
    """400 km take 80 kWh, of which the battery holds 60. The rest of the driving is bought at home."""
    car = {"charger": "V2G", "trips": [{"days": ["mon"], "leave": "08:00", "back": "13:00", "km": km}]}
    rules = {"public_charging_price": 0.2, "foresight": foresight}
    result = pw.compare(street(car, {"import": 0.4, "export": 0.3}, days=2, rules=rules), ["grid", "sdr", "optimum"])
    public = result.bill_items.query("item == 'public charging'").groupby("market").amount.sum()
    assert public.reindex(result.summary.market, fill_value=0).tolist() == pytest.approx([0.2 * public_kwh] * 3)
    cost = 0.2 * public_kwh + 0.4 * (0.2 * km - public_kwh + 9.6)
    costs = result.summary.set_index("market").cost
    assert costs[["grid", "optimum"]].tolist() == pytest.approx([cost] * 2, abs=1e-4) and costs["sdr"] > cost - 1e-4


def test_a_trip_that_needs_a_faster_public_charger_is_refused():
    """It lacks 140 kWh in an hour."""
    car = {"trips": [{"days": ["tue"], "leave": "08:00", "back": "09:00", "km": 1000}]}
    with pytest.raises(pw.InputError, match="public_kw to at least 140"):
        street(car)
    assert bill(street(car | {"public_kw": 140})) == pytest.approx(60 * 0.3 + 140 * 0.6)


@pytest.mark.parametrize(
    ("foresight", "night_price"), [("perfect", 0.07), ("yesterday", 0.07), ("self_consumption", 0.3)]
)
def test_each_session_is_billed_at_the_wall_within_its_own_hours(log, foresight, night_price):
    text = LOG + "2024-06-03 18:00,2024-06-04 07:00,20\n2024-06-05 12:10,2024-06-05 14:20,10\n"
    community = street(log(text) | {"round_trip": 0.8}, CHEAP_NIGHT, days=3, rules={"foresight": foresight})
    assert bill(community) == pytest.approx(20 * night_price + 10 * 0.3)
    assert "not to include the car" in said(community, "assumed") and not said(community, "warning")


@pytest.mark.parametrize("seed", range(3))
def test_every_market_draws_the_logged_energy(seed):
    rng = np.random.default_rng(seed)
    minutes = np.sort(rng.choice(2 * 1440, 12, replace=False))
    minutes[2] = minutes[1]  # One session follows another at once.
    start, end = (pd.Timestamp("2024-06-03", tz=ZONE) + pd.to_timedelta(minutes[k::2], "min") for k in (0, 1))
    kwh = np.minimum(7.2 * np.diff(minutes)[::2] / 60 * rng.choice([0, 0.4, 1], 6), 50)
    sessions = pd.DataFrame({"plugged_in": start, "unplugged": end, "kwh": kwh})
    rules = {"foresight": ["perfect", "yesterday"][seed % 2]}
    community = street({"charger_log": sessions, "round_trip": 0.85}, CHEAP_NIGHT, days=2, minutes=60, rules=rules)
    result = pw.compare(community, ["grid", "sdr", "optimum"])
    assert result.summary.import_kwh.tolist() == pytest.approx([kwh.sum() + 4.8] * 3, abs=1e-4)
    assert "public charging" not in set(result.bill_items.item[result.bill_items.amount != 0])


def test_sessions_over_the_ends_of_a_membership_count_by_their_time(log):
    text = LOG + "2024-06-02 18:00,2024-06-03 06:00,12\n2024-06-05 21:00,2024-06-06 09:00,8\n"
    community = street(log(text), member={"left": "2024-06-05"})
    assert bill(community) == pytest.approx((6 + 2) * 0.3)
    assert "in proportion to its time" in said(community, "assumed")


def test_an_impossible_session_is_refused_with_the_size_that_would_do(log):
    fast = log(LOG + "2024-06-04 10:00,2024-06-04 12:00,22\n")
    with pytest.raises(pw.InputError, match=r"line 2: 22 kWh in 2.00 hours .* `kw` to at least 11 "):
        street(fast)
    assert bill(street(fast | {"kw": 11})) == pytest.approx(22 * 0.3)
    with pytest.raises(pw.InputError, match="`kwh` to at least 22 "):
        street(fast | {"kw": 11, "kwh": 20})
    rounded = log(LOG + "2024-06-04 10:00,2024-06-04 10:02,0.3\n2024-06-04 11:00,2024-06-04 11:00,0.1\n")
    assert bill(street(rounded)) == pytest.approx(0.4 * 0.3)


def test_a_meter_that_seems_to_include_the_charger_is_warned_of(log):
    load = np.where(np.arange(48) // 4 == 5, 3.6, 0.1)
    community = street(log(LOG + "2024-06-03 10:00,2024-06-03 13:00,14\n"), days=1, load=load)
    assert "billed twice" in said(community, "warning")


def test_the_log_is_one_of_the_communitys_files(write, tmp_path):
    write("load.csv", "time,ash (kWh)\n")
    charger = write("charger.csv", LOG)
    text = "timezone: UTC\nload: load.csv\ntariff: {import: 0.3}\nmembers: {ash: {ev: {kwh: 60, %s}}}"
    path = write("community.yaml", text % "charger_log: charger.csv")
    assert charger in read_community_file(path).files()
    deposit = comparison_deposit(path, tmp_path, True, tmp_path)
    assert deposit.files["inputs/own/charger_log1/charger.csv"] == charger
    with pytest.raises(pw.InputError, match="both diary and charger_log"):
        read_community_file(write("two.yaml", text % "charger_log: charger.csv, diary: charger.csv"))
