"""The channels of a grid meter, as NEM12 and Green Button files list them."""

from dataclasses import dataclass

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.data.clock.series import Rows


@dataclass(frozen=True)
class Channel:
    """Readings of one register. Their lengths may differ, and each divides an hour. NaN is a missing value."""

    start_s: Ints
    length_s: Ints
    kwh: Floats
    lines: Ints


def common_length_s(channels: list[Channel]) -> int:
    """Return the shortest step into which every reading fits whole."""
    return int(np.lcm.reduce(np.unique(np.concatenate([channel.length_s for channel in channels]))))


def summed_to(channel: Channel, step_s: int) -> Channel:
    """Add up the readings in each step. A step that they do not cover exactly once has no value."""
    if (channel.length_s == step_s).all():
        return channel
    phase_s = channel.start_s[channel.length_s.argmax()] % step_s if step_s in channel.length_s else 0
    starts = channel.start_s - (channel.start_s - phase_s) % step_s
    start_s, first, step = np.unique(starts, return_index=True, return_inverse=True)
    is_covered = np.bincount(step, channel.length_s) == step_s
    kwh = np.where(is_covered, np.bincount(step, channel.kwh), np.nan)
    return Channel(start_s, np.full(len(start_s), step_s), kwh, channel.lines[first])


def register_rows(member: str, channel: Channel, file: str) -> Rows:
    return Rows(member, channel.start_s, channel.kwh, channel.lines, file, int(channel.length_s[0]))
