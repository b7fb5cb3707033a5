"""The cables of a community, as the power flow needs them."""

from peerwatt.community.description import keys
from peerwatt.network.feeder import Feeder


def feeder_of(settings: keys.FeederKeys) -> Feeder:
    """Return the feeder per unit on a base of 1 kVA."""
    ohms = settings.volts**2 / 1000
    lines = [(line.start, line.end, line.r_ohm / ohms, line.x_ohm / ohms, line.kva) for line in settings.lines]
    return Feeder.from_lines(lines, settings.root)
