from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from peerwatt.data.cells.canonical import Site
from peerwatt.data.cells.options import Options
from peerwatt.data.read import energy_series, read_weather
from peerwatt.errors import InputError

PLACE = "Latitude (decimal degrees):\t45.0\nLongitude (decimal degrees):\t8.0\n"
HOURLY = PLACE + "Slope: {} deg. \ntime,P,G(i),H_sun,T2m,WS10m,Int\n20200614:1010,1500,600,50,20,2,0\n"
HOURLY += "20200614:1110,2000,700,60,21,3,0\n\nP: PV system power (W)\nT2m: 2-m air temperature (degree Celsius)\n"
NSRDB = "Source,Latitude,Longitude,Time Zone,Elevation,Local Time Zone\nNSRDB,39,-106,{},2400,-7\n"
NSRDB += "Year,Month,Day,Hour,Minute,GHI,Wind Speed,Temperature\n"


@pytest.fixture
def weather(write):
    return lambda text: read_weather([write("weather.csv", text)], Options())


def starts(reading):
    return reading.table.time.dt.strftime("%Y-%m-%d %H:%M").tolist()


def test_tmy3_matches_pvlibs_reader():
    import pvlib

    path = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
    ours, (theirs, _) = read_weather([path], Options()), pvlib.iotools.read_tmy3(path, coerce_year=2010)
    np.testing.assert_allclose(ours.table.iloc[:, 1:], theirs[["ghi", "temp_air", "wind_speed"]])
    assert (pd.DatetimeIndex(ours.table.time) + pd.Timedelta(hours=1) == theirs.index).all()
    assert ours.typical_year and ours.site == Site(36.1, -79.95)


def test_pvgiss_epw_agrees_with_its_csv(weather):
    epw = "LOCATION,unknown,-,unknown,ECMWF/ERA,unknown,45,8,1,250\nCOMMENTS 2,Irradiance Time Offset (h):-0.75\n"
    epw += "2018,6,1,11,0,B8,20,0,0,0,0,0,0,600,0,0,0,0,0,0,0,2\n"
    csv = PLACE + "Irradiance Time Offset (h): 0.25\ntime(UTC),T2m,G(h),WS10m\n20180601:1000,20,600,2\n"
    for reading in map(weather, (epw, csv)):
        assert (starts(reading), reading.site) == (["2010-06-01 10:00"], Site(45, 8, -0.25))


def test_pvgis_hourly_gives_weather_only_on_the_horizontal(weather, write):
    reading = weather(HOURLY.format(0))
    assert starts(reading) == ["2020-06-14 10:00", "2020-06-14 11:00"] and reading.table.ghi_w_m2[0] == 600
    assert reading.site.sun_offset_h == pytest.approx(-1 / 3)
    with pytest.raises(InputError, match="slope of 0"):
        weather(HOURLY.format(35))
    (kwh,) = energy_series("generation", [write("roof.csv", HOURLY.format(35))], Options()).values
    assert kwh.tolist() == [1.5, 2] and kwh.index[0] == pd.Timestamp("2020-06-14 10:00Z")


def test_nsrdb_stamps_are_in_its_time_zone_and_may_be_mid_hour(weather):
    reading = weather(NSRDB.format(0) + "2019,6,15,18,30,900,2,20\n2019,6,15,19,30,950,2,21\n")
    assert (starts(reading), reading.site) == (["2019-06-15 18:00", "2019-06-15 19:00"], Site(39, -106, 0))
    reading = weather(NSRDB.format(-7) + "2019,1,31,22,30,0,2,1\n2019,1,31,23,30,0,2,1\n2004,2,1,0,30,0,2,1\n")
    assert reading.typical_year and starts(reading)[1:] == ["2010-02-01 06:00", "2010-02-01 07:00"]


def test_open_meteo_stamps_end_their_hour(weather):
    reading = weather(
        "latitude,longitude,elevation,utc_offset_seconds\n52,13,60,7200\n\n"
        "time,temperature_2m (°F),wind_speed_10m (km/h),shortwave_radiation (W/m²)\n"
        "2024-06-17T12:00,50,36,700\n2024-06-17T13:00,68,18,800\n\ntime,rain_sum (mm)\n2024-06-17,3\n"
    )
    assert starts(reading) == ["2024-06-17 09:00", "2024-06-17 10:00"] and reading.site == Site(52, 13)
    np.testing.assert_allclose(reading.table.iloc[:, 1:], [[700, 10, 10], [800, 20, 5]])


def test_a_plain_tables_units_are_converted_or_refused(weather):
    rows = "\n2024-06-17T12:00Z,500,283.15,36\n2024-06-17T13:00Z,500,283.15,36\n"
    reading = weather("time,Globalstrahlung [W/m²],Temperatur (K),wind_kmh" + rows)
    np.testing.assert_allclose(reading.table.iloc[:, 1:], [[500, 10, 10]] * 2)
    with pytest.raises(InputError, match="J/cm2"):
        weather("time,GHI (J/cm2),Temperatur (K),wind_kmh" + rows)


def test_nsrdbs_headings_alone_make_a_plain_table(write):
    path = write("a.csv", "Year,Month,Day,Hour,Minute,GHI\n2019,6,15,12,0,900\n2019,6,15,12,30,950\n")
    assert starts(read_weather([path], Options(timezone="UTC"))) == ["2019-06-15 12:00", "2019-06-15 12:30"]
