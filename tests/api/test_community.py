import numpy as np
import pandas as pd
import pytest

import peerwatt as pw


def changed(kwh, value, rows=5):
    kwh = kwh.astype(object if isinstance(value, str) else float)
    kwh.iloc[rows, 1] = value
    return kwh


def test_frames_give_the_bills_that_files_give(root):
    folder = root / "examples" / "street"
    from_files = pw.Community.from_file(folder / "community.yaml").replace(
        members=None, shared_battery=None, feeder=None
    )
    wide = pd.read_csv(folder / "meters.csv", index_col=0, parse_dates=True).rename(columns=lambda name: name[:3])
    long = pw.read("generation", folder / "pv.csv", timezone="Europe/London")
    assert list(long) == ["time", "member", "kwh"]
    from_frames = from_files.replace(load=wide.sample(frac=1, random_state=0), generation=long)
    pd.testing.assert_frame_equal(*(pw.compare(each, ["sdr"]).bills for each in (from_files, from_frames)))


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda kwh: changed(kwh, -1), "'b' has -1.0 at 2024-06-03 05:00.* negative"),
        (lambda kwh: changed(kwh, "n/a"), "'b' has n/a .* no number"),
        (lambda kwh: changed(kwh, np.inf), "infinite"),
        (lambda kwh: changed(kwh, np.nan, slice(5, 9)), "b: nothing from 2024-06-03 05:00"),
        (lambda kwh: pd.concat([kwh, 2 * kwh.iloc[[3]]]), "row 24: 'a' has 2 at 2024-06-03 03:00"),
        (lambda kwh: kwh.reset_index(drop=True), "DatetimeIndex"),
        (lambda kwh: kwh.set_axis(["a", "a", "c"], axis=1), "two columns 'a'"),
        (lambda kwh: kwh.rename(columns={"b": "b (kW)"}), "other than kWh"),
        (lambda kwh: kwh.iloc[::2], "120 minutes apart"),
        (lambda kwh: kwh.iloc[:0], "empty"),
    ],
)
def test_a_bad_frame_is_refused_by_its_argument(street, kwh, spoil, said):
    with pytest.raises(pw.InputError, match=f"^load.*{said}"):
        street.replace(load=spoil(kwh))


def test_a_short_gap_and_a_copied_row_are_repaired_and_noted(street, kwh):
    repaired = street.replace(load=pd.concat([changed(kwh, np.nan), kwh.iloc[[3]]]))
    assert repaired.load.sum().to_dict() == {"a": 24, "b": 24, "c": 72}
    assert repaired.notes.text.str.contains("b: filled gaps").any()


def test_a_naive_index_follows_the_clock_changes():
    def london(times):
        load = pd.DataFrame({"a": np.arange(len(times), dtype=float)}, times)
        return pw.Community(timezone="Europe/London", load=load, tariff={"import": 1})

    long_day = pd.date_range("2024-10-27", periods=25, freq="h", tz="Europe/London")
    assert london(long_day.tz_localize(None)).load.a.to_dict() == dict(zip(long_day, range(25), strict=True))
    with pytest.raises(pw.InputError, match="never happens in Europe/London"):
        london(pd.date_range("2024-03-31", periods=48, freq="h"))


def test_a_series_is_a_price(street, kwh):
    priced = street.replace(generation=None, tariff={"import": pd.Series(np.arange(24) - 2.0, kwh.index)})
    assert pw.compare(priced, "grid").bills.bill.tolist() == pytest.approx([228, 228, 684])


def test_a_frame_is_weather(street, kwh):
    weather = pd.DataFrame({"wind_m_s": 14.0}, kwh.index)
    windy = street.replace(weather=weather, members={"b": {"wind": {"kw": 2}}})
    assert windy.generation.b.sum() == pytest.approx(48, rel=0.05)  # At its rated power all day.
    with pytest.raises(pw.InputError, match=r"weather: 'wind_m_s' has 140\.0"):
        windy.replace(weather=10 * weather)


def test_a_community_keeps_its_own_copy_and_refuses_unknown_keys(street, kwh):
    kwh *= 2
    assert street.replace(loss=0.1).load.a.sum() == 24
    with pytest.raises(pw.InputError, match=r"los: unknown key\. Did you mean 'loss'"):
        street.replace(los=0.1)


@pytest.mark.filterwarnings("ignore:.*generation at night")
def test_a_table_from_read_is_still_an_export_register(write):
    rows = [
        f"1,2,{kw},Active {way} Interval (kW),{end:%d-%m-%Y %H:%M}"
        for end in pd.date_range("2024-01-20 00:30", periods=48, freq="30min")
        for way, kw in {"Import": 1, "Export": 0.5}.items()
    ]
    file = write("esb.csv", "\n".join(["MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time", *rows]))
    tables = {kind: pw.read(kind, file) for kind in ("load", "generation")}
    home = pw.Community(timezone="UTC", **tables, tariff={"import": 0.3, "export": 0.1})
    assert pw.compare(home, "grid").bills.bill[0] == pytest.approx(24 * (0.3 - 0.05))
