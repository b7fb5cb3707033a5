"""The half hours of the representative weeks."""

import pandas as pd

from peerwatt.studies.hutty2021.config import Calendar

STEP = pd.Timedelta(minutes=30)
STEP_H = 0.5
SLOTS_A_DAY = 48


def slot_times(calendar: Calendar) -> dict[str, pd.DatetimeIndex]:
    """Return each week's slot starts in UTC. The first day starts at `day_start` on the local clock."""
    times = {}
    for season, week in calendar.weeks.items():
        start = pd.Timestamp(f"{week.start} {calendar.day_start}")
        start = start.tz_localize(calendar.timezone, ambiguous=True, nonexistent="shift_forward")
        times[season] = pd.date_range(start.tz_convert("UTC"), periods=calendar.days * SLOTS_A_DAY, freq=STEP)
    return times
