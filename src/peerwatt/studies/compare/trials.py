"""The planner against its reference, on one day of the street."""

from collections.abc import Iterator, Mapping

import numpy as np

from peerwatt.community.description.community import AssembledCommunity
from peerwatt.community.description.keys import TermKeys
from peerwatt.community.operation.plant import plant_of
from peerwatt.studies.community_trials import plant_trials, sunny_day
from peerwatt.studies.tables import Tables
from peerwatt.studies.trial import EngineTrial


def trials(
    models: Mapping[str, Tables], parameters: TermKeys, seed: int, rng: np.random.Generator
) -> Iterator[EngineTrial]:
    community = AssembledCommunity.from_tables(models["street"])
    day = sunny_day(community.generation_kwh.sum(axis=0), community.step_h, rng)
    return plant_trials(plant_of(community.during(day), parameters), rng)
