import pandas as pd
import pytest

from peerwatt.data.cells.options import Options
from peerwatt.data.read import energy_series
from peerwatt.errors import InputError


def read(path, kind="load", **options):
    return {kwh.name: kwh for kwh in energy_series(kind, [path], Options(**options)).values}


def channel(suffix, unit="kWh", minutes=30, nmi="4100000001"):
    return f"200,{nmi},E1E2B1Q1,1,{suffix},,M1,{unit},{minutes},"


def day(value, date=20240116, count=48, quality="A", updated=20240201000000):
    return f"300,{date},{f'{value},' * count}{quality},,,{updated},"


@pytest.fixture
def nem12(write):
    return lambda *records: write("a.csv", "\n".join(["100,NEM12,202402010000,A,B", *records, "900"]))


def test_nem12_adds_each_points_import_channels(nem12):
    path = nem12(
        *(channel("E1"), day(1), channel("E2", "Wh", 5), day(50, count=288)),
        *(channel("B1"), day(2), channel("Q1", "kVArh"), day(9)),
        *(channel("E1", "MWH", 15, nmi="4100000002"), day(0.001, count=96)),
    )
    load, generation = read(path, timezone="Australia/Sydney"), read(path, "generation")
    assert load["4100000001"].tolist() == pytest.approx([1.3] * 48) and load["4100000002"].tolist() == [1] * 96
    assert load["4100000001"].index[0] == pd.Timestamp("2024-01-15 14:00Z")  # No summer time, even in Sydney.
    assert {name: kwh.sum() for name, kwh in generation.items()} == {"4100000001": 96}
    assert read(path, column="E2")["4100000001"].sum() == pytest.approx(14.4)


def test_nem12_keeps_the_latest_version_and_a_change_of_step(nem12):
    revised = day(3, updated=20240301000000)
    path = nem12(channel("E1"), revised, day(1), channel("E1", minutes=5), day(1, 20240117, 288))
    assert read(path)["4100000001"].tolist() == [3] * 48 + [6] * 48


def test_nem12_null_intervals_are_gaps_and_not_zeros(nem12):
    path = nem12(channel("E1"), day(1, quality="V"), "400,1,10,A,,", "400,11,20,N,,", "400,21,48,S14,,")
    assert len(read(path)["4100000001"]) == 38


@pytest.mark.parametrize(
    ("records", "message"),
    [
        ([channel("E1"), day(1, count=47)], "line 3.*48 values"),
        ([channel("E1", "kVArh"), day(1)], "kVArh"),
        ([channel("E1"), day(1, 20240231)], "line 3"),
        ([channel("E1"), day(1), day(2)], "line 4.*line 3"),
        ([channel("B1"), day(1)], "no readings of import"),
    ],
)
def test_nem12_faults_are_named(nem12, records, message):
    with pytest.raises(InputError, match=message):
        read(nem12(*records))


def entry(address, content, *related):
    links = "".join(f'<link rel="related" href="{href}"/>' for href in related)
    return f'<entry><link rel="self" href="{address}"/>{links}<content>{content}</content></entry>\n'


def meter(number, service=0):
    kind = f"<e:ServiceCategory><e:kind>{service}</e:kind></e:ServiceCategory>"
    return entry(f"/UsagePoint/{number}", f"<e:UsagePoint>{kind}</e:UsagePoint>", f"/UsagePoint/{number}/MeterReading")


def series(number, values, flow=1, power=0, uom=72, length_s=3600):
    name = f"{number}-{flow}-{length_s}"
    address = f"/UsagePoint/{number}/MeterReading/{name}"
    about = f"<e:flowDirection>{flow}</e:flowDirection><e:powerOfTenMultiplier>{power}</e:powerOfTenMultiplier>"
    readings = "".join(
        f"<e:IntervalReading><e:cost>7</e:cost><e:timePeriod><e:duration>{length_s}</e:duration><e:start>"
        f"{1704067200 + k * length_s}</e:start></e:timePeriod><e:value>{value}</e:value></e:IntervalReading>"
        for k, value in enumerate(values)
    )
    return (
        entry(f"{address}/IntervalBlock/1", f"<e:IntervalBlock>{readings}</e:IntervalBlock>")
        + entry(address, "<e:MeterReading/>", f"{address}/IntervalBlock", f"/ReadingType/{name}")
        + entry(f"/ReadingType/{name}", f"<e:ReadingType>{about}<e:uom>{uom}</e:uom></e:ReadingType>")
    )


@pytest.fixture
def feed(write):
    start = '<feed xmlns="http://www.w3.org/2005/Atom" xmlns:e="http://naesb.org/espi">'
    return lambda *entries: write("home.xml", f"{start}{''.join(entries)}</feed>")


def test_green_button_follows_its_links(feed):
    path = feed(
        *(meter(1), series(1, [2000, 1000]), series(1, [500_000, 0], flow=19, power=-3)),
        series(1, [3000], length_s=86_400),
        *(meter(2), series(2, [4, -3], flow=4, power=3, length_s=900)),
        *(meter(3, service=1), series(3, [9, 9], uom=169)),
    )
    load = read(path)
    assert {name: kwh.tolist() for name, kwh in load.items()} == {"1": [2, 1], "2": [4, 0]}
    assert {name: kwh.tolist() for name, kwh in read(path, "generation").items()} == {"1": [0.5, 0], "2": [0, 3]}
    assert load["2"].index[1] == pd.Timestamp("2024-01-01 00:15Z")


def test_one_green_button_meter_takes_the_files_name(feed):
    assert list(read(feed(meter(1), series(1, [1, 0])))) == ["home"]


def test_daily_totals_are_refused(feed):
    with pytest.raises(InputError, match="not daily totals"):
        read(feed(meter(1), series(1, [1, 2], length_s=86_400)))


def test_entities_are_not_expanded(write):
    with pytest.raises(InputError, match="entities"):
        read(write("a.xml", '<?xml version="1.0"?><!DOCTYPE feed [<!ENTITY a "1">]><feed>&a;</feed>'))
