"""Photovoltaic output from global horizontal irradiance, through pvlib.

It takes half a second to import, so each function that needs it imports it. A comparison on metered PV never does.
"""

import numpy as np
import pandas as pd

from peerwatt.arrays import Bools, Floats
from peerwatt.data.cells.canonical import Site

STANDARD_W_M2 = 1000.0


def is_dark(times: pd.DatetimeIndex, site: Site) -> Bools:
    import pvlib

    return pvlib.solarposition.get_solarposition(times, site.latitude, site.longitude).elevation.to_numpy() < -1


def sky(ghi_w_m2: pd.Series, site: Site, step: pd.Timedelta) -> pd.DataFrame:
    """Return the sun's position, and the beam and diffuse parts of irradiance, at a step.

    The index of `ghi_w_m2` holds evenly spaced interval starts. Each interval's energy is shared among its
    shorter steps in proportion to the sun's height, and then split by the correlation of Erbs et al. (1982).
    """
    import pvlib

    own_step = ghi_w_m2.index[1] - ghi_w_m2.index[0]
    parts = max(own_step // step, 1)
    step = own_step / parts
    starts = ghi_w_m2.index + pd.Timedelta(hours=site.sun_offset_h)
    times = pd.date_range(starts[0], periods=len(starts) * parts, freq=step)
    sun = pvlib.solarposition.get_solarposition(times + step / 2, site.latitude, site.longitude)
    height = np.maximum(np.cos(np.radians(sun.apparent_zenith.to_numpy())), 1e-3).reshape(-1, parts)
    ghi = (ghi_w_m2.to_numpy()[:, None] * height / height.mean(axis=1, keepdims=True)).ravel()
    split = pvlib.irradiance.erbs(ghi, sun.apparent_zenith.to_numpy(), times.day_of_year.to_numpy())
    return pd.DataFrame(
        {
            "zenith": sun.apparent_zenith.to_numpy(),
            "azimuth": sun.azimuth.to_numpy(),
            "ghi": ghi,
            "dni": np.where(np.isnan(ghi), np.nan, split["dni"]),
            "dhi": split["dhi"],
        },
        index=times,
    )


def plane_irradiance_w_m2(sky: pd.DataFrame, tilt_deg: float, azimuth_deg: float) -> pd.Series:
    """Return irradiance on a tilted plane (Hay and Davies, 1980). Azimuth is clockwise from north."""
    import pvlib

    beyond_atmosphere = pvlib.irradiance.get_extra_radiation(sky.index)
    return pvlib.irradiance.get_total_irradiance(
        tilt_deg,
        azimuth_deg,
        sky.zenith,
        sky.azimuth,
        dni=np.minimum(sky.dni, beyond_atmosphere),
        ghi=sky.ghi,
        dhi=sky.dhi,
        dni_extra=beyond_atmosphere,
        model="haydavies",
    )["poa_global"]


def performance_ratio(plane_w_m2: pd.Series, capacity_factor: float) -> float:
    """Return the constant at which a system on this plane has a given capacity factor.

    kW per kW installed = performance ratio * irradiance / 1000 W/m2
    """
    return capacity_factor * STANDARD_W_M2 / float(plane_w_m2.mean())


def output_per_kw(plane_w_m2: Floats, temp_c: Floats, power_per_c: float = -0.0037, losses: float = 0.14) -> Floats:
    """Return output as a share of the rating, by PVWatts with the cell temperature of Faiman (2008) at 1 m/s.

    (1 - losses) * irradiance / 1000 W/m2 * (1 + power_per_c * (cell temperature - 25 C))
    """
    import pvlib

    cell_c = pvlib.temperature.faiman(plane_w_m2, temp_c)
    return (1 - losses) * pvlib.pvsystem.pvwatts_dc(plane_w_m2, cell_c, 1, power_per_c)
