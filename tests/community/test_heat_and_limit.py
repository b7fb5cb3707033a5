import re

import numpy as np
import pandas as pd
import pytest

import peerwatt as pw
from peerwatt.assets import heat_demand
from peerwatt.community.description import heating
from peerwatt.community.results.answer import answer
from peerwatt.data import read
from peerwatt.data.cells.options import Options
from peerwatt.data.sample.weather import write_raw

YEAR = pd.date_range("2023", periods=8760, freq="h", tz="UTC")
DAY, HOUR = YEAR[24 * 40 : 24 * 41], np.arange(24)
FREEZING = pd.DataFrame({"temp_c": 0.0}, YEAR)
TARIFF = {"import": 0.3, "export": 0.1}


def heated(weather=FREEZING, **pump):
    members = {"a": {"heat_pump": {"heat_kwh_a_year": 3650, "kw": 3} | pump}}
    load, generation = pd.DataFrame({"a": 0.0}, DAY), pd.DataFrame({"a": np.where(HOUR == 12, 0.1, 0)}, DAY)
    return pw.Community(
        timezone="UTC", load=load, generation=generation, tariff=TARIFF, weather=weather, members=members
    )


def test_a_day_needs_its_share_of_the_year_and_counts_as_use():
    """Every day needs 10 kWh of heat, at a COP of 2.061."""
    grid = pw.compare(heated(), ["grid"]).summary.iloc[0]
    assert grid.cost == pytest.approx(0.3 * (10 / 2.061 - 0.1), rel=1e-3)
    assert grid.self_sufficiency == pytest.approx(0.1 / (10 / 2.061), rel=1e-3)


def test_short_weather_is_scaled_by_the_reference_year_with_a_warning(tmp_path):
    write_raw(tmp_path)
    temp_c = heating.local_temp_c(read.read_weather(list(tmp_path.iterdir()), Options()), "Etc/GMT-1")
    essen = heat_demand.weight_of_a_year(heat_demand.hourly_weights(temp_c), temp_c)
    result = pw.compare(heated(FREEZING.loc[DAY]), ["grid"])
    assert result.summary.import_kwh[0] == pytest.approx(3650 * 1.951 / essen / 2.061 - 0.1, rel=1e-3)
    assert heating.SHORT_WEATHER in result.tables["notes"].text.tolist()


def test_a_small_pump_is_refused_with_the_size_that_would_do():
    short = FREEZING.loc[DAY]
    with pytest.raises(pw.InputError, match=r"heat_pump\.kw.*too small") as refusal:
        pw.compare(heated(short, kw=0.1, store_kwh=1), ["grid"])
    least_kw = float(re.search(r"at least (\d+\.\d+)", str(refusal.value))[1])
    assert pw.compare(heated(short, kw=least_kw, store_kwh=1), ["grid"]).summary.peak_kw[0] <= least_kw + 1e-9
    with pytest.raises(pw.InputError, match="too small"):
        pw.compare(heated(short, kw=least_kw - 0.01, store_kwh=1), ["grid"])


def test_a_pump_needs_weather():
    with pytest.raises(pw.InputError, match="heat demand is modelled from weather"):
        heated(weather=None)


def limited(connection_kw, evening_kwh=1.0, **keys):
    """Member a makes 10 kWh at noon, and b needs 1 kWh in every hour but one."""
    load = pd.DataFrame({"a": 0.0, "b": np.where(HOUR == 18, evening_kwh, 1)}, DAY)
    generation = pd.DataFrame({"a": np.where(HOUR == 12, 10.0, 0)}, DAY)
    keys = {"tariff": TARIFF, "connection_kw": connection_kw} | keys
    result = pw.compare(
        pw.Community(timezone="UTC", load=load, generation=generation, **keys), ["grid", "sdr", "optimum"]
    )
    return result.summary.set_index("market"), " ".join(answer(result.tables))


COLUMNS = ["steps_over_limit", "largest_excess_kw", "curtailed_kwh"]


def test_the_optimum_curtails_what_it_must_and_the_others_are_reported():
    """Of 9 kWh to spare, 5 are cut, which would have earned 0.10 each."""
    summary, words = limited(4)
    assert summary[COLUMNS].to_numpy() == pytest.approx(np.array([[1, 5, 0], [1, 5, 0], [0, 0, 5]]))
    assert summary.saving.tolist() == pytest.approx([0, 0.2, -0.3])
    assert summary.saving_coordination["optimum"] == pytest.approx(-0.5)
    assert "broken in 1 step, by up to 5.00 kW, without trading" in words and "as often and as far" in words
    assert "That costs 0.50 GBP more than with no limit" in words and "no bound" in words


def test_a_limit_that_is_never_reached_changes_nothing():
    battery = {"members": {"a": {"battery": {"kwh": 3, "kw": 3}}}}
    (summary, words), without = limited(50, **battery), limited(None, **battery)[0]
    pd.testing.assert_frame_equal(summary.drop(columns=COLUMNS), without)
    assert "The limit adds nothing to its cost" in words


@pytest.mark.parametrize(("battery", "least_kw"), [(None, 9), ({"kwh": 5, "kw": 2}, 7)])
def test_demand_beyond_any_schedule_gives_the_least_limit(battery, least_kw):
    summary, words = limited(4, evening_kwh=9, members={"a": {"battery": battery}})
    assert f"the least limit that is possible is {least_kw}.00 kW" in words
    assert summary.loc["optimum", COLUMNS[:2]].tolist() == pytest.approx([1, least_kw - 4], abs=1e-4)


def test_one_home_keeps_the_limit_with_its_own_battery():
    """Alone it would charge 5 kW in the one cheap hour."""
    home = pw.Community(
        timezone="UTC",
        load=pd.DataFrame({"a": 1.0}, DAY),
        tariff={"import": {"by_time": {"00:00": 0.1, "01:00": 0.3}}},
        members={"a": {"battery": {"kwh": 5, "kw": 5, "round_trip": 1}}},
        connection_kw=3,
    )
    summary = pw.compare(home, ["grid", "optimum"]).summary
    assert summary.peak_kw.tolist() == pytest.approx([6, 3])
    assert summary.saving[1] == pytest.approx(-3 * 0.2)


def test_a_planners_battery_leaves_its_plan_to_keep_the_limit():
    """The plan is to charge 2 kW in the cheap hour. On the second day the home takes 1.5 kW more than expected then."""
    load = pd.DataFrame({"a": np.where(np.arange(48) == 24, 2.5, 1)}, YEAR[:48])
    home = pw.Community(
        timezone="UTC",
        load=load,
        tariff={"import": {"by_time": {"00:00": 0.1, "01:00": 0.3}}},
        members={"a": {"battery": {"kwh": 5, "kw": 5, "round_trip": 1}}},
        connection_kw=3,
        rules={"foresight": "yesterday"},
    )
    assert pw.compare(home, ["optimum"]).flows("optimum").import_kwh[24] == pytest.approx(3)
