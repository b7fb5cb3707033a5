"""What each meter owes outside the community, item by item, as its supplier would bill it."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.community.description.rates import Contract
from peerwatt.community.operation.marginal_costs import DAYS_A_YEAR, peak_charge
from peerwatt.community.operation.plant import Plant
from peerwatt.markets.settlement import PricedTrades
from peerwatt.scheduling.pooling import share_of

Items = dict[str, Floats]
"""Amounts by meter. A cost is positive."""


@dataclass(frozen=True)
class MeterFlows:
    """kWh by meter and step: the members' meters, and then the community's own."""

    import_kwh: Floats
    export_kwh: Floats
    """Without feed-in, this is curtailed."""
    received_kwh: Floats
    given_kwh: Floats

    @classmethod
    def of(cls, net_kwh: Floats, trades: PricedTrades) -> "MeterFlows":
        """Return the flows when the grid takes or gives all that is not traded."""
        import_kwh, export_kwh = np.empty_like(net_kwh), np.empty_like(net_kwh)
        for row, kwh in enumerate(net_kwh):  # A row at a time stays in the processor's cache.
            np.maximum(-kwh - trades.received_kwh[row], 0, out=import_kwh[row])
            np.maximum(kwh - trades.given_kwh[row], 0, out=export_kwh[row])
        return cls(import_kwh, export_kwh, trades.received_kwh, trades.given_kwh)

    def after(self, received_kwh: Floats, given_kwh: Floats) -> "MeterFlows":
        """Return the flows with more of the imports and exports traded instead. It uses up this one's grid flows."""
        _take(self.import_kwh, received_kwh)
        _take(self.export_kwh, given_kwh)
        return replace(self, received_kwh=self.received_kwh + received_kwh, given_kwh=self.given_kwh + given_kwh)


def _take(from_kwh: Floats, kwh: Floats) -> None:
    """Subtract in place, since a year of a large community is hundreds of megabytes."""
    from_kwh -= kwh
    np.maximum(from_kwh, 0, out=from_kwh)


def total(items: Items) -> Floats:
    return np.sum(list(items.values()), axis=0)


def _credited_kwh(plant: Plant, export_kwh: Floats, unused_kwh: Floats | None) -> Floats:
    """Where the law says so, what the community's own meter exports is credited to those who did not use it."""
    rates, members, own = plant.rates, plant.members, plant.own_meter
    if rates.sharing.unused == "producer" or not export_kwh[own].any():
        return export_kwh
    parts = rates.ownership_by_step
    if unused_kwh is not None:
        unused_kwh = np.where(rates.community.present, unused_kwh[members], 0)
        all_unused_kwh = unused_kwh.sum(axis=0)
        parts = np.where(all_unused_kwh > 0, share_of(unused_kwh, all_unused_kwh), parts)
    credited_kwh = export_kwh.copy()
    credited_kwh[members] += parts * export_kwh[own]
    credited_kwh[own] = 0
    return credited_kwh


def _export_credit(contract: Contract, exported_kwh: Floats, imported_kwh: Floats, month_starts: Ints) -> Floats:
    cap = contract.terms.credit_cap
    if cap is None:
        return exported_kwh @ contract.export
    earned = np.add.reduceat(exported_kwh * contract.export, month_starts, axis=1)
    if isinstance(cap, str):
        energy_cost = np.add.reduceat(imported_kwh * contract.energy, month_starts, axis=1)
        return np.minimum(earned, np.maximum(energy_cost, 0)).sum(axis=1)
    return np.minimum(earned, cap).sum(axis=1)


def invoice(plant: Plant, flows: MeterFlows, local_purchases: Floats | None, unused_kwh: Floats | None = None) -> Items:
    """`local_purchases` is what each meter pays neighbours, on which VAT is owed. It is None without trading.

    `unused_kwh` is that of `PricedTrades`.
    """
    credited_kwh = _credited_kwh(plant, flows.export_kwh, unused_kwh)
    rates, meters = plant.rates, len(flows.import_kwh)
    items: Items = defaultdict(lambda: np.zeros(meters))
    days, peak = np.append(rates.days, 0), peak_charge(rates, with_vat=False)
    peak_costs = peak.of_meters(flows.import_kwh + flows.received_kwh) if peak else np.zeros(meters)
    for contract in rates.contracts:
        rows, terms = contract.rows if len(rates.contracts) > 1 else slice(None), contract.terms
        imported_kwh, received_kwh, exported_kwh = flows.import_kwh[rows], flows.received_kwh[rows], credited_kwh[rows]
        supplied_kwh = imported_kwh
        if rates.sharing.virtual:
            supplied_kwh, exported_kwh = imported_kwh + received_kwh, exported_kwh + flows.given_kwh[rows]

        energy = supplied_kwh @ contract.energy
        if plant.costs.slope:
            energy += plant.costs.slope / (1 + terms.vat) * (imported_kwh**2).sum(axis=1)
        items["energy"][rows], vat = energy, terms.vat * energy
        for name, charge in contract.charges.items():
            amount = imported_kwh @ charge.imported + received_kwh @ charge.shared
            items[f"charge: {name}"][rows] = amount
            vat += charge.vat * amount
        fixed = {
            "standing charge": terms.per_day * days[rows],
            "power charge": peak_costs[rows]
            + terms.per_kw_year * (terms.contracted_kw or 0) * days[rows] / DAYS_A_YEAR,
            "fee for sharing": (0 if local_purchases is None else rates.sharing.per_day) * days[rows],
        }
        for name, amount in fixed.items():
            items[name][rows] = amount
            vat += terms.vat * amount
        credit = _export_credit(contract, exported_kwh, supplied_kwh, rates.community.month_starts)
        items["export credit"][rows] = -credit
        if terms.credit_before_vat:
            vat -= terms.vat * credit
        if local_purchases is not None:
            vat += contract.local_vat * np.maximum(local_purchases[rows], 0)
        items["VAT"][rows] = vat
    items["premium"] = -np.append(rates.ownership, 0) * (flows.received_kwh @ rates.premium).sum()
    return dict(items)
