"""The charge on shared energy at which a sharing key stops paying."""

import math


def break_even_charge(charge: float, saving: float, shared_kwh: float) -> float:
    """Return the charge per kWh that takes the whole saving, from one run under `charge`. NaN if nothing is shared.

    The charge is a part of the import price, so it changes no schedule of a member who plans alone. A key shares the
    same kWh whatever they cost, so its saving falls in a straight line. That does not hold for bidding or for central
    operation, which plan around the charge and drop the trades that lose.
    """
    return charge + saving / shared_kwh if shared_kwh > 0 else math.nan
