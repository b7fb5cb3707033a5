"""What each meter owes outside the community, item by item, as its supplier would bill it."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from peerwatt.arrays import Floats, Ints
from peerwatt.community.description.rates import Contract
from peerwatt.community.operation.marginal_costs import DAYS_A_YEAR, peak_charge
from peerwatt.community.operation.plant import Plant

Items = dict[str, Floats]
"""Amounts by meter. A cost is positive."""


@dataclass(frozen=True)
class Flows:
    """kWh by meter and step: the members' meters, and then the community's own."""

    import_kwh: Floats
    export_kwh: Floats
    """Without feed-in, this is curtailed."""
    received_kwh: Floats
    given_kwh: Floats

    def after(self, received_kwh: Floats, given_kwh: Floats) -> "Flows":
        """Return the flows with some of the imports and exports traded instead."""
        return Flows(
            np.maximum(self.import_kwh - received_kwh, 0),
            np.maximum(self.export_kwh - given_kwh, 0),
            self.received_kwh + received_kwh,
            self.given_kwh + given_kwh,
        )


def _export_credit(contract: Contract, exported_kwh: Floats, imported_kwh: Floats, month_starts: Ints) -> Floats:
    cap = contract.terms.credit_cap
    if cap is None:
        return exported_kwh @ contract.export
    earned = np.add.reduceat(exported_kwh * contract.export, month_starts, axis=1)
    if isinstance(cap, str):
        energy_cost = np.add.reduceat(imported_kwh * contract.energy, month_starts, axis=1)
        return np.minimum(earned, np.maximum(energy_cost, 0)).sum(axis=1)
    return np.minimum(earned, cap).sum(axis=1)


def invoice(plant: Plant, flows: Flows, local_purchases: Floats | None) -> Items:
    """`local_purchases` is what each meter pays neighbours, on which VAT is owed. It is None without trading."""
    rates, meters = plant.rates, len(flows.import_kwh)
    items: Items = defaultdict(lambda: np.zeros(meters))
    days, peak = np.append(rates.days, 0), peak_charge(rates, with_vat=False)
    peak_costs = peak.of_meters(flows.import_kwh + flows.received_kwh) if peak else np.zeros(meters)
    for contract in rates.contracts:
        rows, terms = contract.rows if len(rates.contracts) > 1 else slice(None), contract.terms
        imported_kwh, received_kwh, exported_kwh = (
            flows.import_kwh[rows],
            flows.received_kwh[rows],
            flows.export_kwh[rows],
        )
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
    items["premium"] = -np.append(rates.ownership, 0) * (flows.received_kwh.sum(axis=0) @ rates.premium)
    return dict(items)
