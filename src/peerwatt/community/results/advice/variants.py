"""The same community with other shares or other shared equipment."""

from dataclasses import dataclass
from functools import cached_property

from peerwatt.community.description.community import AssembledCommunity
from peerwatt.community.description.keys import TermKeys
from peerwatt.community.operation.plant import Schedule, plant_of
from peerwatt.community.operation.ways import Ways
from peerwatt.community.settlement.bills import Accounts


@dataclass(frozen=True)
class _KnownApart(Ways):
    known: Schedule

    @cached_property
    def apart(self) -> Schedule:
        return self.known


def variant(accounts: Accounts, terms: TermKeys, changed: AssembledCommunity) -> Accounts:
    """What members do on their own does not depend on such changes, so it is not worked out again."""
    return Accounts(changed, _KnownApart(plant_of(changed, terms), accounts.schedules.apart))
