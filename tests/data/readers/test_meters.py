"""Meters' exports: each file is made here from known import and export, and must give them back."""

import numpy as np
import pandas as pd
import pytest

from peerwatt.data.cells.options import Options
from peerwatt.data.read import energy_series
from peerwatt.errors import InputError, NoSuchDirectionError

TIMES = pd.date_range("2024-06-17", periods=49, freq="h").strftime("%Y-%m-%dT%H:%MZ")
HOUR = np.arange(48) % 24
IS_SUNNY, IS_DAY = (HOUR >= 9) & (HOUR < 17), (HOUR >= 7) & (HOUR < 22)
_SIZES = np.random.default_rng(1).integers(100, 900, (2, 48)) / 1000
IMPORT, EXPORT = _SIZES[0] * ~IS_SUNNY, _SIZES[1] * IS_SUNNY
USE = _SIZES[0]


def total(kwh, start=4000):
    return (start + np.append(0, np.cumsum(kwh))).round(3)


def table(columns):
    frame = pd.DataFrame(columns)
    return frame.set_index(TIMES[: len(frame)].rename("time")).to_csv(sep=";")


def rows(heading, registers, value="value (kWh)"):
    frames = [pd.DataFrame({"time": TIMES[: len(kwh)], heading: label, value: kwh}) for label, kwh in registers.items()]
    return pd.concat(frames).dropna().to_csv(sep=";", index=False)


@pytest.fixture
def read(write):
    def series(text, kind="load", **options):
        found = energy_series(kind, [write("m.csv", text)], Options(**options))
        return {kwh.name: kwh.tolist() for kwh in found.values}

    return series


def only(kwh):
    return {"m": pytest.approx(list(kwh))}


PAIRS = [
    ("Import", "Export"), ("Energy from grid", "Energy to grid"), ("Delivered", "Received"), ("A+", "A-"),
    ("1-1:1.29.0", "1-1:2.29.0"), ("Netzbezug", "Netzeinspeisung"), ("Stromverbrauch", "Einspeisung"),
    ("Levering", "Teruglevering"), ("Énergie soutirée", "Énergie injectée"), ("Consumo", "Energía vertida"),
    ("Energia prelevata", "Energia immessa"), ("Consumo da rede", "Injeção na rede"), ("Förbrukning", "Inmatning"),
    ("Købt", "Solgt"), ("Kulutus", "Myynti"), ("Pobór", "Oddanie"), ("Odběr", "Dodávka"), ("Võrgust", "Võrku"),
]  # fmt: skip


@pytest.mark.parametrize(("drawn", "fed"), PAIRS)
def test_both_directions_in_columns_or_rows(read, drawn, fed):
    in_columns = table({f"{fed} (kWh)": EXPORT, f"{drawn} (kWh)": IMPORT})
    for text in (in_columns, rows("x", {fed: EXPORT, drawn: IMPORT})):
        assert read(text) == only(IMPORT)
        assert read(text, "generation") == only(EXPORT)


@pytest.mark.parametrize(
    "other", ["Gas (kWh)", "Blindenergie (kvarh)", "Kosten (€)", "Voltage", "Eigenverbrauch (kWh)"]
)
def test_what_is_no_electricity_is_no_member(read, other):
    assert list(read(table({"Flat 1 (kWh)": USE, "Flat 2 (kWh)": USE, other: USE}))) == ["Flat 1", "Flat 2"]


def test_members_keep_names_that_hold_known_words(read):
    names = ["Dag", "Gas Street 4", "Max B", "Solar House", "T1", "T2"]
    assert list(read(table({f"{name} (kWh)": USE for name in names}))) == names


def test_each_member_with_two_columns(read):
    text = table({"A load": USE, "A pv": EXPORT, "B load": IMPORT})
    assert read(text, unit="kWh") == {"A": pytest.approx(list(USE)), "B": pytest.approx(list(IMPORT))}
    assert read(text, "generation", unit="kWh") == {"A": pytest.approx(list(EXPORT))}


def test_tariff_registers_add_up_but_not_with_their_sum(read):
    parts = {"Bezug HT (kWh)": USE * IS_DAY, "Bezug NT (kWh)": USE * ~IS_DAY}
    assert read(table(parts)) == read(table(parts | {"Bezug (kWh)": USE})) == only(USE)
    turns = {"Afname Dag": np.where(IS_DAY, USE, np.nan), "Afname Nacht": np.where(IS_DAY, np.nan, USE)}
    assert read(rows("Register", turns)) == only(USE)


def test_consumption_goes_with_generation(read):
    made = USE - IMPORT + EXPORT
    text = table({"Import (kW)": IMPORT, "Export (kW)": EXPORT, "Consumption (kW)": USE, "Production (kW)": made})
    assert (read(text), read(text, "generation")) == (only(USE), only(made))


@pytest.mark.parametrize("heading", ["Net (kWh)", "Usage (kWh)", "kWh"])
def test_a_net_meter(read, heading):
    text = table({heading: IMPORT - EXPORT})
    assert (read(text), read(text, "generation")) == (only(IMPORT), only(EXPORT))


@pytest.mark.parametrize("kwh", [EXPORT - IMPORT, np.where(HOUR == 12, -999, USE)])
def test_other_negative_values_are_refused(read, kwh):
    with pytest.raises(InputError, match="negative"):
        read(table({"kWh": kwh}))


def test_units_in_cells_a_column_or_the_preamble(read):
    cells = [f"{kwh * 1000:.0f} Wh" if kwh < 0.5 else f"{kwh:.4f} kWh" for kwh in USE]
    assert read(table({"Consumption": cells})) == only(USE)
    assert read(rows("Einheit", {"Wh": (USE * 1000).round(), "varh": USE}, "Wert")) == only(USE)
    assert read(rows("Einheit", {"kWh": USE}, "Wert").replace("kWh", "\uff4b\uff37\uff48", 1)) == only(USE)
    assert read("Unité;W\n" + table({"Valeur": (USE * 1000).round()})) == only(USE)


DAILY = np.append(0, np.concatenate([np.cumsum(EXPORT[:24]), np.cumsum(EXPORT[24:])])).round(3)
DAILY[[24, 48]] = 0


@pytest.mark.parametrize(
    ("readings", "kwh"),
    [
        (total(USE), USE),
        (total(USE, 0), USE),
        (total(USE)[:10], USE[:9]),
        (total(USE).round(), np.diff(total(USE).round())),
        (DAILY, EXPORT),
    ],
)
def test_running_totals(read, readings, kwh):
    assert read(table({"kWh": readings})) == only(kwh)


@pytest.mark.parametrize("false", [0, 17.5, 99999, np.nan])
def test_one_false_reading_loses_no_energy(read, false):
    readings, kwh = total(USE), USE.copy()
    readings[20], kwh[19:21] = false, USE[19:21].mean()
    assert read(table({"kWh": readings})) == only(kwh)


def test_an_idle_register_is_a_total_like_its_neighbour(read):
    text = table({"Import (kWh)": total(USE), "Export (kWh)": total(0 * USE, 12.5)})
    assert read(text, "generation") == only(0 * USE)


def test_readings_at_uneven_times(read):
    seconds = np.append(np.arange(0, 7200, 431), 7200)
    times = (pd.Timestamp("2024-06-17") + pd.to_timedelta(seconds, "s")).strftime("%Y-%m-%dT%H:%M:%SZ")
    text = pd.DataFrame({"time": times, "kWh": 900 + seconds / 3600}).to_csv(index=False)
    assert read(text) == only([0.25] * 8)


def test_an_unclear_total_is_left_to_the_user(read):
    readings = total(USE[:12], 0)
    with pytest.raises(InputError, match="--running-total or --no-running-total"):
        read(table({"kWh": readings}))
    assert read(table({"kWh": readings}), running_total=True) == only(USE[:12])
    assert read(table({"kWh": readings}), running_total=False) == only(readings)


@pytest.mark.parametrize("kwh", [EXPORT, 3.0 * (HOUR < 4), 0 * USE + 0.2, 50 + USE, np.sin(HOUR / 24 * np.pi).round(3)])
def test_energy_is_not_taken_for_a_total(read, kwh):
    assert read(table({"kWh": kwh})) == only(kwh)


def test_a_refusal_names_the_option_that_works(read):
    text = rows("Lakás", {"x": USE, "y": IMPORT})
    with pytest.raises(InputError, match="--member-column 'Lakás'"):
        read(text)
    assert list(read(text, member_column="Lakás")) == ["x", "y"]
    assert read(text, where={"Lakás": "y"}) == only(IMPORT)


def test_only_the_generation_that_goes_with_a_load_is_taken_from_its_files(write):
    paths = [
        write("both.csv", table({"Import (kWh)": IMPORT, "Export (kWh)": EXPORT})),
        write("gross.csv", table({"Load (kWh)": USE, "PV (kWh)": EXPORT})),
        write("unpaired.csv", table({"Import (kWh)": USE, "PV (kWh)": EXPORT})),
        write("plain.csv", table({"kWh": USE})),
        write("import.csv", table({"Import (kWh)": USE})),
    ]
    found = energy_series("generation", paths, Options(), optional=True)
    assert list(found.values.names) == ["both", "gross"] and found.exported == {"both"}
    assert not energy_series("generation", paths[2:], Options(), optional=True).values.names
    with pytest.raises(NoSuchDirectionError, match=r"import\.csv"):
        energy_series("generation", paths, Options())


def test_registers_in_an_unknown_language_are_not_taken_for_members(read):
    with pytest.raises(InputError, match=r"take turns.*--column"):
        read(table({"Blorp (kWh)": IMPORT, "Snarf (kWh)": EXPORT}))


@pytest.mark.parametrize(
    ("columns", "sign"),
    [
        ({"Blorp (kWh)": USE, "Snarf (kW)": USE}, "differ in unit"),
        ({"Energji e marrë (kWh)": USE, "Energji e dhënë (kWh)": USE}, "no number or name"),
        ({"Aktif Enerji Alınan (kWh)": USE, "Aktif Enerji Verilen (kWh)": USE}, "no number or name"),
        ({"Notkun (kWh)": USE, "Framleiðsla (kWh)": EXPORT}, "follows the sun"),
    ],
)
def test_one_homes_quantities_in_an_unknown_language_are_refused(read, columns, sign):
    with pytest.raises(InputError, match=f"{sign}.*--column"):
        read(table(columns))
    assert read(table(columns), column=next(iter(columns))) == only(USE)


@pytest.mark.parametrize(
    "names", ["a,b", "Flat 1,Flat 2", "no3,no5", "Jones,Smith", "van der Berg,van der Meer", "house_jones,house_smith"]
)
def test_a_few_plain_members(read, names):
    assert list(read(table(dict.fromkeys(names.split(","), USE)), unit="kWh")) == names.split(",")


def test_a_controlled_circuit_and_phases_add_up(read):
    assert read(rows("Usage Type", {"Consumption": USE, "Controlled Load": IMPORT})) == only(USE + IMPORT)
    assert read(table({f"L{phase} (kW)": USE for phase in (1, 2, 3)})) == only(3 * USE)


def test_a_column_that_describes_members_drops_none(read):
    text = "time,member,category,kWh\n" + "".join(
        f"{time},a,gas heating,1\n{time},b,solar roof,2\n" for time in TIMES[:2]
    )
    assert read(text) == {"a": [1, 1], "b": [2, 2]}


def test_production_that_takes_turns_with_consumption_is_export(write):
    path = write("m.csv", table({"Tarbimine (kWh)": IMPORT, "Tootmine (kWh)": EXPORT}))
    assert energy_series("generation", [path], Options(), optional=True).exported == {"m"}


@pytest.mark.parametrize(
    "columns",
    [
        {"Electricity 1": IMPORT / 2, "Electricity 2": IMPORT / 2, "Electricity 1 Returned": EXPORT, "Gas": USE},
        {"Active energy Wh (A)": (IMPORT * 1000).round(), "Returned energy Wh (A)": (EXPORT * 1000).round()},
        {"a_total_act_energy": (IMPORT * 1000).round(), "a_total_act_ret_energy": (EXPORT * 1000).round(), "a_x": USE},
        {"Home (kW)": IMPORT, "Solar (kW)": EXPORT, "Powerwall (kW)": USE, "Grid (kW)": IMPORT - EXPORT},
    ],
)
def test_declared_providers(read, columns):
    assert (read(table(columns)), read(table(columns), "generation")) == (only(IMPORT), only(EXPORT))
