"""Our values for the claims on annual bills (the abstract and section 3.2)."""

from functools import partial
from itertools import pairwise

import pandas as pd

from peerwatt.reporting.values import Computations, Value, every, exceeds, finding, greater, present, within
from peerwatt.studies.hutty2021.analysis import CLASSES
from peerwatt.studies.hutty2021.lookup import (
    BASE,
    CES500,
    G_V2H,
    MARKEDLY,
    NEGLIGIBLE,
    P2P,
    SIMILAR,
    V1G,
    V2G,
    V2H,
    Ours,
    are_middling,
    best_case,
    in_percent,
    peak_pvs,
)


def _annual_numbers(ours: Ours) -> Computations:
    mean = ours.annual_mean
    values: Computations = {
        "bill_mean": partial(mean, BASE, value="bill"),
        "bill_south": partial(mean, BASE, value="bill", orientation="south"),
        "bill_east_west": partial(mean, BASE, "has_pv and orientation != 'south'", value="bill"),
        "annual_g_v2h_both": partial(mean, G_V2H, household="PV and EV"),
        "annual_v1g_max": lambda: ours.year(V1G).max(),
        "annual_v2h_high_pv": partial(mean, V2H, where="pv >= 0.8"),
        "annual_best": lambda: max(ours.year(system).max() for system in P2P),
        "non_commuter_lead": lambda: 100 * (mean(V2H, driver="non-commuter") / mean(V2H, driver="commuter") - 1),
    }
    for name, household in zip(("neither", "pv", "ev", "both"), CLASSES, strict=True):
        values[f"bill_{name}"] = partial(mean, BASE, value="bill", household=household)
    for name, system in zip(("v1g", "v2h", "v2g", "ces100", "ces500"), P2P, strict=True):
        values[f"annual_{name}"] = partial(mean, system)
    for name, system in {"v1g": V1G, "v2h": V2H}.items():
        values[f"commuter_{name}"] = partial(mean, system, driver="commuter")
        values[f"non_commuter_{name}"] = partial(mean, system, driver="non-commuter")
    return values


def _annual_findings(ours: Ours) -> Computations:
    mean = ours.annual_mean

    def all_p2p() -> pd.Series:
        return pd.concat({system: ours.by_class(system) for system in P2P}, names=["system"])

    def only_both_gain() -> Value:
        others = ours.by_class(G_V2H).drop("PV and EV", level=0, errors="ignore").abs().max()
        return finding(others < 0.5, f"No other class's bill moves by more than {others:.2f} GBP.")

    def peak(system: str, middling: bool) -> Value:
        pvs = peak_pvs(ours.year(system))
        holds = are_middling(pvs) if middling else min(pvs) > 0.6
        return finding(holds, f"Savings are greatest at PV {in_percent(pvs)}.")

    def jump(household: str) -> float:
        return mean(V2H, household=household) - mean(V1G, household=household)

    def spread(system: str) -> float:
        return float(ours.by_class(system).groupby(["pv", "ev"]).std().mean())

    def lead(where: str) -> float:
        return sum(mean(s, where, driver="non-commuter") - mean(s, where, driver="commuter") for s in (V1G, V2H)) / 2

    def south_loss(where: str) -> float:
        return mean(V2H, f"{where} and has_pv and orientation != 'south'") - mean(V2H, where, orientation="south")

    def share_above(household: str, other: str) -> float:
        """Return the share of systems and penetrations in which one class saves more than another."""
        table = all_p2p().unstack("household").reindex(columns=CLASSES)
        table = present(table.dropna(subset=[household, other]))
        return float(exceeds(table[household], table[other]).mean())

    def passive_below_ev() -> Value:
        share = share_above("EV only", "neither")
        return finding(share == 1, f"True in {share:.0%} of cases.")

    def passive_above_pv() -> Value:
        share = share_above("neither", "PV only")
        return finding(share > 0, f"True in {share:.0%} of cases.")

    def bills_in_order() -> Value:
        bills = {
            name: mean(BASE, value="bill", household=name) for name in ("PV only", "PV and EV", "neither", "EV only")
        }
        evidence = ", ".join(f"{name} {bill:.0f}" for name, bill in bills.items())
        return finding(all(exceeds(b, a) for a, b in pairwise(bills.values())), f"Bills in GBP: {evidence}.")

    return {
        "combination_beats_either": lambda: greater(
            mean(V2H), max(mean(V1G), mean(G_V2H)), "Annual saving and the better of the two, in GBP", MARKEDLY
        ),
        "v2g_negligible": lambda: within(mean(V2G), mean(V2H), NEGLIGIBLE, "Annual saving with V2G and V2H, in GBP"),
        "saves_at_every_penetration": lambda: greater(
            min(ours.year(s).min() for s in P2P), 0, "Least mean saving, in GBP"
        ),
        "all_classes_gain": lambda: greater(
            all_p2p().groupby(["system", "household"]).mean().min(), 0, "Least saving of any class and system, in GBP"
        ),
        "some_save_over_200": lambda: greater(all_p2p().max(), 200, "Greatest saving of a class, in GBP"),
        "largest_is_ev_only": lambda: best_case(all_p2p(), "household == 'EV only' and pv > 0.6"),
        "pv_only_in_sellers_market": lambda: best_case(ours.year(V2H, household="PV only"), "pv <= 0.4 and ev >= 0.6"),
        "both_gain_from_trade": lambda: every(
            *(
                greater(
                    mean(V2H, where, household="PV and EV"), mean(G_V2H, where, household="PV and EV"), what, MARKEDLY
                )
                for where, what in {"": "P2P_V2H and G_V2H", "pv == 0.9 and ev == 0.9": "At 90 %"}.items()
            )
        ),
        "g_v2h_only_both_gain": only_both_gain,
        "v1g_peaks_mid": partial(peak, V1G, True),
        "v2h_peaks_high": partial(peak, V2H, False),
        "pv_owners_jump_more": lambda: greater(
            jump("PV only"), jump("EV only"), "Rise for PV-only and EV-only homes, in GBP"
        ),
        "ces_more_even": lambda: greater(
            spread(V2H), spread(CES500), "Spread between classes under V2H and the store, in GBP"
        ),
        "ces_saves_like_v2h": lambda: within(mean(CES500), mean(V2H), SIMILAR, "Annual savings, in GBP"),
        "commuters_gain_less": lambda: every(
            *(
                greater(
                    mean(s, driver="non-commuter"),
                    mean(s, driver="commuter"),
                    f"{s}: non-commuters and commuters, in GBP",
                )
                for s in (V1G, V2H)
            )
        ),
        "commuter_gap_grows": lambda: greater(
            lead("ev > 0.5"), lead("ev < 0.5"), "Gap at high and low EV penetration, in GBP"
        ),
        "drivers_like_pv": lambda: every(
            *(
                greater(
                    mean(V2H, "pv > 0.5", driver=name),
                    mean(V2H, "pv < 0.5", driver=name),
                    f"A {name} at high and low PV",
                )
                for name in ("commuter", "non-commuter")
            )
        ),
        "orientations_alike": lambda: every(
            *(
                within(mean(s, orientation=o), mean(s, orientation="south"), NEGLIGIBLE, f"{s}, {o} and south")
                for s in (V1G, V2H, CES500)  # Those of Fig. 9.
                for o in ("east", "west")
            )
        ),
        "south_suffers_high_pv": lambda: greater(
            south_loss("pv > 0.5"), south_loss("pv < 0.5"), "South's shortfall at high and low PV, in GBP"
        ),
        "passive_gain_most_high_pv": lambda: greater(
            mean(V2H, "pv > 0.5", household="neither"),
            mean(V2H, "pv < 0.5", household="neither"),
            "At high and low PV, in GBP",
        ),
        "passive_gain_less": lambda: greater(
            mean(V2H, "has_pv or has_ev"), mean(V2H, household="neither"), "Owners and others under P2P_V2H, in GBP"
        ),
        "passive_always_below_ev": passive_below_ev,
        "passive_sometimes_above_pv": passive_above_pv,
        "bill_order": bills_in_order,
        "bill_south_lowest": lambda: greater(
            mean(BASE, "has_pv and orientation != 'south'", value="bill"),
            mean(BASE, value="bill", orientation="south"),
            "Bills with east- or west-facing and with south-facing PV, in GBP",
        ),
    }


def annual_values(ours: Ours) -> Computations:
    return _annual_numbers(ours) | _annual_findings(ours)
