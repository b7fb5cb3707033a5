"""Every meter's tariff as numbers for each step."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from peerwatt.arrays import Floats, Ints
from peerwatt.community.description.community import AssembledCommunity
from peerwatt.community.description.tariff_keys import WEEKDAYS, Charge, OwnTariff, Price, Sharing, TariffKeys
from peerwatt.schema import minutes_of

_DAY_MIN = 1440


def by_the_clock(price: Price, times: pd.DatetimeIndex, timezone: str) -> Floats:
    """Return a price that is no file, as its mean over the minutes of each step."""
    if price.flat is not None and not price.periods:
        return np.full(len(times), price.flat)
    step_min, local = (times[1] - times[0]) // pd.Timedelta(minutes=1), times.tz_convert(timezone)
    minutes = ((local.hour * 60 + local.minute).to_numpy()[:, None] + np.arange(step_min)) % _DAY_MIN
    clocks, prices = zip(*sorted((price.by_time or {"00:00": price.flat or 0.0}).items()), strict=True)
    each_minute = np.array(prices, dtype=float)[
        np.searchsorted(list(map(minutes_of, clocks)), minutes, side="right") - 1
    ]
    for period in price.periods:
        start, end = minutes_of(period.start), minutes_of(period.end)
        in_hours = (minutes - start) % _DAY_MIN < ((end - start) % _DAY_MIN or _DAY_MIN)
        on_days = local.day_of_week.isin([WEEKDAYS.index(day) for day in period.days]) & local.month.isin(period.months)
        each_minute[in_hours & on_days[:, None]] = period.price
    return each_minute.mean(axis=1)


class ChargeRates(NamedTuple):
    imported: Floats
    shared: Floats
    vat: float


@dataclass(frozen=True)
class Contract:
    """One tariff, and the meters that have it. Prices are per kWh and before VAT."""

    rows: Ints
    terms: TariffKeys
    energy: Floats
    export: Floats
    charges: dict[str, ChargeRates]
    local_vat: float

    @property
    def import_cost(self) -> Floats:
        """With all charges and VAT."""
        charges = (charge.imported * (1 + charge.vat) for charge in self.charges.values())
        return sum(charges, self.energy * (1 + self.terms.vat))

    @property
    def charges_on_shared(self) -> Floats:
        charges = (charge.shared * (1 + charge.vat) for charge in self.charges.values())
        return sum(charges, np.zeros_like(self.energy))

    @property
    def export_income(self) -> Floats:
        return self.export * (1 + self.terms.vat) if self.terms.credit_before_vat else self.export


def _laid_over(tariff: TariffKeys, own: OwnTariff | None) -> TariffKeys:
    if own is None:
        return tariff
    changes = {name: getattr(own, name) for name in own.model_fields_set}
    changes = {name: value for name, value in changes.items() if value is not None or not name.endswith("_price")}

    def joined(name: str, charge: Charge) -> Charge:
        given = {key: getattr(charge, key) for key in charge.model_fields_set}
        return tariff.charges[name].model_copy(update=given) if name in tariff.charges else charge

    changes["charges"] = tariff.charges | {name: joined(name, charge) for name, charge in own.charges.items()}
    return tariff.model_copy(update=changes)


@dataclass(frozen=True)
class Rates:
    """Rows are the members' meters, and then the community's own, which has the common tariff."""

    community: AssembledCommunity
    feed_in: bool

    @property
    def sharing(self) -> Sharing:
        return self.community.setup.sharing

    def series(self, price: Price) -> Floats:
        if price.file:
            return self.community.file_prices[price.model_dump_json()]
        return by_the_clock(price, self.community.times, self.community.setup.timezone)

    def _charge(self, charge: Charge, vat: float) -> ChargeRates:
        rate = self.series(charge.rate)
        shared = self.series(charge.shared_rate) if charge.shared_rate else charge.on_shared * rate
        return ChargeRates(rate, rate if self.sharing.virtual else shared, vat if charge.vat is None else charge.vat)

    def _contract(self, rows: list[int], own: OwnTariff | None) -> Contract:
        grid = self.community.grid
        terms = _laid_over(self.community.setup.tariff or TariffKeys.model_validate({"import": 0}), own)
        energy = self.series(own.import_price) if own and own.import_price else grid.buy
        export = self.series(own.export_price) if own and own.export_price else grid.sell
        if terms.cap_export:
            export = np.minimum(export, energy)
        if not self.feed_in:  # What is curtailed neither earns nor costs.
            export = np.zeros_like(export)
        charges = {name: self._charge(charge, terms.vat) for name, charge in terms.charges.items()}
        local_vat = terms.vat if self.sharing.vat is None else self.sharing.vat
        return Contract(np.array(rows), terms, energy, export, charges, local_vat)

    @cached_property
    def contracts(self) -> list[Contract]:
        tariffs = [*(member.tariff for member in self.community.members), None]
        rows: dict[str, list[int]] = {}
        for row, own in enumerate(tariffs):
            rows.setdefault(own.model_dump_json(exclude_unset=True) if own else "{}", []).append(row)
        return [self._contract(alike, tariffs[alike[0]]) for alike in rows.values()]

    @cached_property
    def local_vat(self) -> Floats:
        """On what each meter buys from its neighbours."""
        vat = np.empty(len(self.community.names) + 1)
        for contract in self.contracts:
            vat[contract.rows] = contract.local_vat
        return vat

    @cached_property
    def premium(self) -> Floats:
        premium = self.series(self.sharing.premium or Price(flat=0))
        if zonal := self.sharing.zonal_premium:
            variable = np.maximum(0, zonal.pivot - self.series(zonal.zonal_price))
            premium = premium + np.minimum(zonal.cap, zonal.base + variable) + zonal.extra
        return premium

    @cached_property
    def days(self) -> Floats:
        """How many days each member is billed for. A day on which the clocks change is one day."""
        community = self.community
        lengths = np.diff(community.day_starts, append=len(community.times))
        midnights = community.local_times[community.day_starts].tz_localize(None).normalize()
        start, end = (
            day.tz_localize(community.setup.timezone, ambiguous=np.ones(len(day), bool), nonexistent="shift_forward")
            for day in (midnights, midnights + pd.Timedelta(days=1))
        )
        hours = ((end - start) / pd.Timedelta(hours=1)).to_numpy()
        return community.present @ (community.step_h / hours).repeat(lengths)

    @cached_property
    def ownership(self) -> Floats:
        """Each member's part of what the community earns: by `share` or else equally, for the time that it is in."""
        shares = np.array([member.share or 0.0 for member in self.community.members])
        weights = shares * self.days if (shares * self.days).any() else self.days
        return weights / weights.sum()

    @cached_property
    def ownership_by_step(self) -> Floats:
        """The same, among those who are members in each step. It has one column if all always are."""
        present = self.community.present
        if present.all():
            return self.ownership[:, None]
        shares = np.array([member.share or 0.0 for member in self.community.members])
        weights = present * shares[:, None] if shares.any() else present.astype(float)
        weights[:, ~weights.any(axis=0)] = self.ownership[:, None]
        return weights / weights.sum(axis=0)
