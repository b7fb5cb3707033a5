"""What a scheme assumes of one community, and where the community's data falls short of it."""

from collections.abc import Iterator

from peerwatt.community.description.keys import CommunityFile
from peerwatt.community.description.schemes import not_given, scheme_of


def step_minutes(settings: CommunityFile, data_min: int) -> int:
    """Return the file's own step; or else the scheme's, unless the data is coarser."""
    return settings.step_minutes or max(data_min, scheme_of(settings.scheme).step_minutes if settings.scheme else 0)


def scheme_warnings(settings: CommunityFile, data_min: int) -> Iterator[str]:
    if not settings.scheme:
        return
    scheme, billed_min = scheme_of(settings.scheme), step_minutes(settings, data_min)
    rule = f"the scheme settles every {scheme.step_minutes} minutes"
    if (coarsest_min := max(data_min, billed_min)) > scheme.step_minutes:
        yield (
            f"{rule}, and the steps here are of {coarsest_min}. That can overstate how much generation is used "
            "locally, and understate peaks"
        )
    elif billed_min < scheme.step_minutes:
        yield f"{rule}, and step_minutes is {billed_min}. That can understate how much generation is used locally"
    given = settings.model_dump(by_alias=True, exclude_unset=True, include={"tariff", "sharing"})
    if missing := not_given(scheme.may_need, given):
        each = "; ".join(f"{meaning} ({key})" for key, meaning in missing.items())
        yield f"not given, and so left out of the common tariff: {each}. Give each, or 0 if it is not owed"
