"""Keys of a community file that are each valid, and cannot hold together."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator

from peerwatt.community.description.keys import CommunityFile, Setup
from peerwatt.community.description.schemes import scheme_of

Place = Callable[..., str]
"""It names the file and line of a key."""
_ROUNDING = 1e-6


def _shares(settings: CommunityFile, place: Place) -> Iterator[str]:
    """One who joins may take over the share of one who has left, so shares are added for each day of joining."""
    holders = [member for member in settings.members.values() if member.share is not None]
    totals = {
        day: sum(each.share or 0 for each in holders if (each.joined or day) <= day <= (each.left or day))
        for day in sorted({member.joined or dt.date.min for member in holders})
    }
    if not totals:
        return
    day = max(totals, key=lambda day: totals[day])
    found = f"{place('members')}: the shares add up to {100 * totals[day]:g} %{f' on {day}' * (day > dt.date.min)}"
    if totals[day] > 1 + _ROUNDING:
        yield f"{found}. Lower them to a sum of 1 or less."
    elif (
        totals[day] < 1 - len(holders) * _ROUNDING and settings.scheme and scheme_of(settings.scheme).shares_sum_to_one
    ):
        yield f"{found}, and the scheme {settings.scheme} asks for 100 %. Raise them to a sum of 1."


def _tariffs(settings: CommunityFile, place: Place) -> Iterator[str]:
    own = {("members", name, "tariff"): member.tariff for name, member in settings.members.items() if member.tariff}
    for key, tariff in [(("tariff",), settings.tariff), *own.items()]:
        for name, charge in tariff.charges.items():
            if charge.shared_rate and "on_shared" in charge.model_fields_set:
                yield f"{place(*key, 'charges', name)}: has both on_shared and shared_rate. Keep one."
        billed_by = [tariff, settings.tariff, *(own.values() if tariff is settings.tariff else [])]
        if tariff.contracted_kw and not any(each.per_kw_year for each in billed_by):
            yield f"{place(*key, 'contracted_kw')}: has no price. Add per_kw_year, or delete the key."


def forbidden_keys(setup: Setup, markets: Iterable[str], members: int) -> Iterator[str]:
    """Refuse each sharing key that is asked for by name, and that the scheme does not allow."""
    if setup.scheme:
        allowed = scheme_of(setup.scheme).keys_for(members)
        for market in markets:
            if market.startswith("key_") and market not in allowed:
                size = f" for {members:,} members" * (market in scheme_of(setup.scheme).keys)
                yield (
                    f"the scheme {setup.scheme} does not allow {market}{size}. Choose from {', '.join(allowed)}, or "
                    "delete `scheme`."
                )


def contradictions(settings: CommunityFile, place: Place) -> Iterator[str]:
    yield from _shares(settings, place)
    yield from _tariffs(settings, place)
    for problem in forbidden_keys(settings, settings.markets or [], len(settings.members)):
        yield f"{place('markets')}: {problem}"
    most_rounds = scheme_of(settings.scheme).most_rounds if settings.scheme else None
    if most_rounds and (settings.sharing.rounds or 0) > most_rounds:
        yield f"{place('sharing', 'rounds')}: the scheme {settings.scheme} allows {most_rounds} at most. Lower it."
    if (shared := settings.shared_generation) and (shared.pv or shared.wind) and not settings.weather:
        yield f"{place('shared_generation')}: PV and wind are modelled from weather. Add weather: {{file: ...}}."
