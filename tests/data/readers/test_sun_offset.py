"""The time that a radiation value stands for, against the sun on the clearest tenth of days."""

from importlib.util import find_spec
from pathlib import Path

import pandas as pd
import pvlib
import pytest

from peerwatt.data.cells.options import Options
from peerwatt.data.read import read_weather

REFERENCE_YEARS = Path(find_spec("demandlib").origin).parent / "vdi" / "resources_weather"


def sun_offset_h(weather):
    """How much later in the day clear-sky irradiance is centred than the file's, at the middle of each hour."""
    ghi = weather.table.set_index("time").ghi_w_m2.resample("h").mean().fillna(0)
    middles = ghi.index + pd.Timedelta("30min")
    sun = pvlib.solarposition.ephemeris(middles, weather.site.latitude, weather.site.longitude)
    both = pd.DataFrame({"file": ghi, "clear": pvlib.clearsky.haurwitz(sun.apparent_zenith).ghi.to_numpy()})
    totals = both.resample("D").sum()
    centre_h = both.mul(both.index.hour, axis=0).resample("D").sum() / totals
    clearness = totals.file / totals.clear
    return (centre_h.clear - centre_h.file)[clearness >= clearness.quantile(0.9)].median()


@pytest.mark.parametrize("region", range(1, 16))
def test_each_german_region(region):
    weather = read_weather([REFERENCE_YEARS / f"TRY2010_{region:02}_Jahr.dat"], Options())
    assert weather.site.sun_offset_h == pytest.approx(sun_offset_h(weather), abs=0.12)


def test_the_met_office(measured):
    weather = read_weather([measured / "weather"], Options())
    assert weather.site.sun_offset_h == pytest.approx(sun_offset_h(weather), abs=0.02)
