"""The line under every figure and table that says which inputs were measured and which generated."""

from collections.abc import Mapping

DATASET_NAMES = {
    "load": "household load",
    "trips": "car diaries",
    "households": "household groups",
    "prices_gb": "British prices",
    "prices_be": "Belgian prices",
    "prices_ie": "Irish prices",
    "schedules": "vehicle schedules",
}


def dataset_name(dataset: str) -> str:
    return DATASET_NAMES.get(dataset, dataset.replace("_", " "))


def inputs_line(origins: Mapping[str, str]) -> str:
    parts = [
        f"{origin.capitalize()}: {', '.join(names)}."
        for origin in ("measured", "generated")
        if (names := [dataset_name(dataset) for dataset, its in origins.items() if its == origin])
    ]
    return " ".join(parts) or "From parameters alone: no measured or generated data."
