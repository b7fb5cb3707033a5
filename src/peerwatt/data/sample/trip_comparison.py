"""The cars of a run, and generated cars to set beside them."""

import tempfile
from dataclasses import replace
from pathlib import Path

from peerwatt.data.cells.canonical import Reading
from peerwatt.data.cells.sources import sources
from peerwatt.data.readers import nts
from peerwatt.data.sample import diaries, schedules

_MOST_CARS = 50_000


def _generated(dataset: str, seed: int) -> Reading:
    if dataset == "schedules":
        return schedules.generate(_MOST_CARS, 200, seed)
    with tempfile.TemporaryDirectory() as folder:
        diaries.write_raw(Path(folder), 10_000, seed)
        return nts.read(sources([Path(folder)]))


def cars_to_compare(dataset: str, reading: Reading, seed: int) -> dict[str, Reading]:
    """Return the run's `trips` or `schedules` by their origin and, beside measured ones, some that are generated.

    Of a million generated cars, an even sample is enough to draw.
    """
    if reading.origin == "measured":
        return {"measured": reading, "generated": _generated(dataset, seed)}
    if dataset == "schedules":
        vehicle = reading.table.vehicle
        reading = replace(reading, table=reading.table[vehicle % (1 + vehicle.max() // _MOST_CARS) == 0])
    return {"generated": reading}
