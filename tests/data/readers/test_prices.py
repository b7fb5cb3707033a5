import pytest

from peerwatt.data.cells.options import Options
from peerwatt.data.read import read_prices


def prices(path, **options):
    table = read_prices([path], Options(**options)).table
    return dict(zip(table.time.dt.strftime("%Y-%m-%d %H:%M"), table.price, strict=True))


def test_electric_insights_honours_offsets_and_takes_zero_as_missing(write):
    rows = "2012-05-10 01:30:00+01:00,44\n2012-05-10 00:30:00+01:00,40\n2012-05-10 01:00:00+01:00,0.0\n"
    found = prices(write("a.csv", "local_datetime,day_ahead_price\n" + rows * 2))
    assert found == pytest.approx({"2012-05-09 23:30": 0.040, "2012-05-10 00:00": 0.042, "2012-05-10 00:30": 0.044})


def test_belgian_days_padded_to_24_hours(write):
    rows = "".join(f"2013/3/31 {hour}:00,1,1,{price}\n" for hour, price in [(1, 52), (2, 99), (3, 47)])
    found = prices(write("a.csv", "date, Generation forecast, System load forecast,OT\n" + rows))
    assert found == {"2013-03-31 00:00": 0.052, "2013-03-31 01:00": 0.047}


@pytest.mark.parametrize(
    ("name", "time", "price"),
    [
        ("electric_insights_2012.csv", "2012-03-25 01:00", 0.04107),
        ("epf_BE.csv", "2013-10-29 06:00", 0.04604),
        ("SEMO-EP2-and-EA-2009.csv", "2009-10-24 17:30", 0.11198),
    ],
)
def test_real_files(measured, name, time, price):
    assert prices(measured / "prices" / name)[time] == pytest.approx(price)
