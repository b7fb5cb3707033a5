"""What the notebooks of figures share: the systems' labels, the example case and the grid of penetrations."""

from collections import Counter
from collections.abc import Mapping

import pandas as pd

from peerwatt.studies.hutty2021.config import Case, Parameters


def _in_words(system: Parameters) -> str:
    tariff = "Grid" if system.market == "grid" else "Trading"
    store = f", {system.storage.kwh:g} kWh store" if system.storage.kwh > 0 else ""
    return f"{tariff}, {system.charger}{store}"


def system_labels(systems: Mapping[str, Parameters]) -> dict[str, str]:
    """Describe each system by its tariff, charger and store. Systems that are alike in these keep their names."""
    words = {name: _in_words(system) for name, system in systems.items()}
    uses = Counter(words.values())
    return {name: label if uses[label] == 1 else name for name, label in words.items()}


def nearest_case(cases: pd.DataFrame, wanted: Case) -> pd.Series:
    """Return the wanted row of `cases`, or the nearest: first by system, then by season, then by penetration."""
    distances = pd.DataFrame(
        {
            "other_system": cases.system != wanted.system,
            "other_season": cases.season != wanted.season,
            "penetration": (cases.pv - wanted.pv).abs() + (cases.ev - wanted.ev).abs(),
        }
    )
    return cases.loc[distances.sort_values(list(distances.columns)).index].iloc[0]


def penetration_grid(table: pd.DataFrame, column: str, cases: pd.DataFrame) -> pd.DataFrame:
    """Return a column's mean at each penetration in `cases`: EV down, PV across, both in percent."""
    grid = table.groupby(["ev", "pv"])[column].mean().unstack()
    grid = grid.reindex(index=sorted(set(cases.ev)), columns=sorted(set(cases.pv)))
    return grid.rename(index=lambda share: f"{100 * share:.0f}", columns=lambda share: f"{100 * share:.0f}")
