import numpy as np
import pytest

from peerwatt.data.cells.canonical import Reading, Site
from peerwatt.data.cells.options import Options
from peerwatt.data.read import read_weather
from peerwatt.data.sample import weather as sample_weather
from peerwatt.errors import InputError

BADC = "Conventions,G,BADC-CSV,1\nlocation,G,52.227,-0.465\ndata\n{}end data\n"
RADIATION = BADC.format(
    "ob_end_time,ob_hour_count,version_num,glbl_irad_amt\n"
    "2013-06-04 12:00:00,1,1,3600\n2013-06-04 13:00:00,1,0,900\n2013-06-04 13:00:00,1,1,1800\n"
    "2013-06-04 23:59:00,24,1,28000\n"
)
OBSERVATIONS = BADC.format(
    "ob_time,wind_speed_unit_id,wind_speed,air_temperature\n"
    "2013-06-04 11:00:00,4,10,15.5\n2013-06-04 12:00:00,1,6,NA\n2013-06-04 13:00:00,NA,NA,16.5\n"
)
ECN = "SITECODE,AWSNO,SDATE,SHOUR,FIELDNAME,VALUE\n"


def table(*paths):
    found = read_weather(paths, Options()).table
    return found.set_index(found.time.dt.strftime("%m-%d %H")).drop(columns="time")


def test_midas_units_and_stamps(write):
    found = table(write("a.csv", RADIATION), write("b.csv", OBSERVATIONS))
    assert found.index.tolist() == ["06-04 11", "06-04 12", "06-04 13"]
    np.testing.assert_allclose(found, [[1000, 15.5, 5.14444], [500, 16, 6], [np.nan, 16.5, np.nan]], rtol=1e-5)


def test_an_unknown_wind_unit_is_refused(write):
    with pytest.raises(InputError, match=r"line 5.*no unit of wind speed"):
        table(write("b.csv", OBSERVATIONS.replace(",4,10", ",7,10")))


def test_ecn_takes_rothamsted_hour_24_and_the_newer_station(write):
    rows = ["T06,1,01-Jan-13,24,SOLAR,-1", "T06,1,02-Jan-13,1,SOLAR,7", "T06,2,02-Jan-13,1,SOLAR,9"]
    rows += ["T06,2,01-Jan-13,24,SOLAR,", "T04,1,01-Jan-13,24,SOLAR,99", "T06,1,01-Jan-13,24,RAIN,3"]
    found = table(write("ecn.csv", ECN + "\n".join([*rows, "T06,1,01-Jan-13,24,DRYTMP,-2.5"])))
    assert found.ghi_w_m2.to_dict() == {"01-01 23": 0, "01-02 00": 9}
    assert found.temp_c["01-01 23"] == -2.5


def test_a_code_for_missing_is_not_taken_as_weather(write):
    with pytest.raises(InputError, match=r"line 2.*-999"):
        table(write("ecn.csv", ECN + "T06,1,01-Jan-13,1,DRYTMP,-999\n"))


def test_reference_year_matches_demandlibs_own_reader(tmp_path):
    from demandlib.vdi.dwd_try import read_dwd_weather_file

    sample_weather.write_raw(tmp_path)
    reading, theirs = read_weather([tmp_path], Options()), read_dwd_weather_file(next(tmp_path.iterdir()))
    np.testing.assert_allclose(reading.table.temp_c, theirs.TAMB)
    assert reading.table.wind_m_s[0] == 2.5
    assert reading.table.ghi_w_m2[152 * 24 + 13] == 144 + 416  # B and D on 2 June, hour 14.
    assert str(reading.table.time[0]) == "2009-12-31 23:00:00+00:00"
    assert (reading.site.latitude, reading.site.longitude) == pytest.approx((51.4, 6.9667), abs=1e-4)


def test_sample_weather_has_its_noon_at_londons(sample_data):
    weather = sample_data("weather")["weather"].table
    assert len(weather) == (366 + 365) * 24
    assert np.average(weather.time.dt.hour + 0.5, weights=weather.ghi_w_m2) == pytest.approx(12, abs=0.1)


def test_a_reading_survives_storage(write, tmp_path):
    reading = read_weather([write("a.csv", RADIATION)], Options())
    reading.save(tmp_path / "w.parquet")
    back = Reading.load(tmp_path / "w.parquet")
    assert (back.notes, back.site) == (reading.notes, Site(52.227, -0.465, -0.14))
    assert back.table.time.tolist() == reading.table.time.tolist()


def test_bedford_noon(measured):
    found = read_weather([measured / "weather"], Options()).table.set_index("time")
    assert found.ghi_w_m2["2013-06-04 11:00"] == pytest.approx(3259 / 3.6)
    assert found.wind_m_s["2013-01-01 00:00"] == pytest.approx(5 * 0.514444, rel=1e-5)
