"""The community file's keys on money: `tariff` and `sharing`. docs/billing.md explains each."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from peerwatt.data.cells.options import Options
from peerwatt.errors import nearest
from peerwatt.schema import Clock, Count, Label, NonNegative, Number, Section, Share, without_removed

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
_DAY_GROUPS = {"weekdays": WEEKDAYS[:5], "weekends": WEEKDAYS[5:], "daily": WEEKDAYS}


def _day_names(days: Any) -> list[str]:
    names = [str(day).lower() for day in (days if isinstance(days, list) else [days])]
    names = [day for name in names for day in _DAY_GROUPS.get(name, [name[:3] if name.endswith("day") else name])]
    for name in set(names) - set(WEEKDAYS):
        raise ValueError(f"'{name}' is no day. {nearest(name, [*WEEKDAYS, *_DAY_GROUPS])}")
    return list(dict.fromkeys(names))


Days = Annotated[list[str], BeforeValidator(_day_names)]


class PricePeriod(Section):
    """A price on some days of the week, in some months, between two local times. Those may span midnight."""

    price: Number
    days: Days = Field(default_factory=WEEKDAYS.copy)
    months: list[Annotated[Count, Field(le=12)]] = Field(default_factory=lambda: list(range(1, 13)))
    start: Clock = Field(alias="from", default="00:00")
    end: Clock = Field(alias="to", default="00:00")


class Price(Options):
    """One of: a flat price, prices by local time of day, or a file."""

    flat: Number | None = None
    by_time: Annotated[dict[Clock, Number], Field(min_length=1)] | None = None
    file: Path | None = None
    periods: list[PricePeriod] = Field(default_factory=list)
    """Exceptions to `flat` or `by_time`. Where they overlap, the last wins."""

    @model_validator(mode="before")
    @classmethod
    def _number_alone(cls, value: Any) -> Any:
        return value if isinstance(value, dict | Price) else {"flat": value}

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if sum(each is not None for each in (self.flat, self.by_time, self.file)) != 1:
            raise ValueError("give a number, {flat: ..., periods: ...}, {by_time: ...} or {file: ...}")
        if self.unit and not self.file:
            raise ValueError("a unit applies only to a file; give other prices in the currency per kWh")
        if self.periods and self.file:
            raise ValueError("periods are exceptions to flat or by_time, and do not apply to a file")
        return self


class Charge(Section):
    """On each kWh drawn, before VAT."""

    rate: Price
    on_shared: Share = 1
    """The part that is still owed on a shared kWh."""
    shared_rate: Price | None = None
    """A rate of its own on a shared kWh, in place of that part."""
    vat: Share | None = None
    """If it is not the tariff's."""

    @model_validator(mode="before")
    @classmethod
    def _rate_alone(cls, value: Any) -> Any:
        return value if isinstance(value, dict | Charge) else {"rate": value}


class _BeyondPrices(Section):
    charges: Annotated[dict[Label, Charge], without_removed] = Field(default_factory=dict)
    vat: Share = 0
    """On all that a member buys, locally too; not on what it sells."""
    per_day: NonNegative = 0
    per_kw_year: NonNegative = 0
    """On the mean of each month's highest power drawn, shared energy included."""
    least_kw: NonNegative = 0
    """No month is billed for less."""
    contracted_kw: NonNegative | None = None
    """Bill this power, and not the measured one."""
    credit_cap: Literal["energy_cost"] | NonNegative | None = None
    """The most that exports earn in a calendar month: an amount, or that month's cost of imported energy."""
    credit_before_vat: bool = False
    """Whether the export credit lowers the amount that is taxed."""


class TariffKeys(_BeyondPrices):
    import_price: Price = Field(alias="import")
    """The energy price: the part that a shared kWh replaces."""
    export_price: Price = Field(alias="export", default=Price(flat=0))
    cap_export: bool = False
    """Lower the export price to the import price wherever it is above it."""


class OwnTariff(_BeyondPrices):
    """What differs for one member. Its charges join the community's by name."""

    import_price: Price | None = Field(alias="import", default=None)
    export_price: Price | None = Field(alias="export", default=None)


class ZonalPremium(Section):
    """min(cap, base + max(0, pivot - zonal price)) + extra, all per kWh."""

    zonal_price: Price
    base: Number
    cap: Number
    pivot: Number
    extra: Number = 0


class Sharing(Section):
    price: Price | None = None
    """Of a kWh shared under a key, before VAT. By default, halfway between what it is worth to the two sides."""
    vat: Share | None = None
    """On local purchases, if it is not each buyer's."""
    per_day: NonNegative = 0
    """A fee for taking part, which is not owed without trading."""
    premium: Price | None = None
    """Paid to the community on each kWh shared."""
    zonal_premium: ZonalPremium | None = None
    virtual: bool = False
    """Shared energy is still billed as an import and paid as an export, so only the premium is gained."""
    unused: Literal["producer", "receiver"] = "producer"
    """Who is credited for shared generation that no member takes."""
    rounds: Annotated[Count, Field(le=100)] | None = None
    """Under `key_rounds`. By default, 5 or the number of members with a share if that is less."""
    pool_up_to_use: bool = False
    """Apply static shares to no more than the members draw together."""
