"""Our values for the claims on single weeks (section 3.1)."""

from functools import partial

import pandas as pd

from peerwatt.reporting.values import Computations, Value, every, exceeds, finding, greater, present, rows, within
from peerwatt.studies.hutty2021.lookup import (
    BASE,
    CES100,
    CES500,
    G_V2H,
    NEGLIGIBLE,
    P2P,
    SIMILAR,
    SIMILAR_POINTS,
    V1G,
    V2G,
    V2H,
    Ours,
    along,
    are_middling,
    best_case,
    in_percent,
    peak_pvs,
)
from peerwatt.studies.hutty2021.weeks import SLOTS_A_DAY


def _example_week(ours: Ours) -> Computations:
    def tracking() -> Value:
        slots = rows(ours.results.slots, system=V2G, season="summer", pv=0.8, ev=0.4)
        night = slots[slots.pv_kwh < 1e-3]
        night = present(night.groupby(night.slot % SLOTS_A_DAY)[["ev_discharge_kwh", "load_kwh"]].mean())
        by_day, by_night = slots.ev_charge_kwh.corr(slots.pv_kwh), night.ev_discharge_kwh.corr(night.load_kwh)
        return finding(min(by_day, by_night) > 0.5, f"Correlations: {by_day:.2f} by day, {by_night:.2f} by night.")

    values: Computations = {
        "example_tracking": tracking,
        "example_import_fall": partial(ours.fall, V2G, "import_kwh", 0.8, 0.4),
        "example_export_fall": partial(ours.fall, V2G, "export_kwh", 0.8, 0.4),
        "example_saving": partial(ours.at, V2G, "saving", 0.8, 0.4),
    }
    for column in ("shared_kwh", "import_kwh", "export_kwh", "ssr"):
        name = column.removesuffix("_kwh")
        values[f"example_{name}_before"] = partial(ours.at, BASE, column, 0.8, 0.4)
        values[f"example_{name}_after"] = partial(ours.at, V2G, column, 0.8, 0.4)
    return values


def _summer_numbers(ours: Ours) -> Computations:
    def extreme(system: str, column: str, which: str) -> float:
        return float(ours.week(system, column).agg(which))

    values: Computations = {
        "v1g_shared_rise_max": lambda: ours.gain(V1G, "shared_kwh").max(),
        "v1g_shared_max": partial(extreme, V1G, "shared_kwh", "max"),
        "v1g_saving_max": partial(extreme, V1G, "saving", "max"),
        "v2h_import_before": partial(ours.at, BASE, "import_kwh", 0.6, 0.4),
        "v2h_import_after": partial(ours.at, V2H, "import_kwh", 0.6, 0.4),
        "v2h_import_fall": partial(ours.fall, V2H, "import_kwh", 0.6, 0.4),
        "v2h_saving_max": partial(extreme, V2H, "saving", "max"),
        "v2h_peak_fall": partial(ours.fall, V2H, "peak_kw", 0.9, 0.9),
        "mid_saving": partial(ours.at, V2H, "saving", 0.4, 0.4),
        "mid_saving_share": partial(ours.fall, V2H, "mean_bill", 0.4, 0.4),
        "mid_ssr_before": partial(ours.at, BASE, "ssr", 0.4, 0.4),
        "mid_ssr_after": partial(ours.at, V2H, "ssr", 0.4, 0.4),
    }
    for column in ("ssr", "ebi", "peak_kw", "shared_kwh"):
        for which in ("min", "max"):
            values[f"base_{column.split('_')[0]}_{which}"] = partial(extreme, BASE, column, which)
    for name, system in {"g_v2h": G_V2H, "v2h": V2H, "ces100": CES100, "ces500": CES500}.items():
        values |= {f"{name}_{column}_max": partial(extreme, system, column, "max") for column in ("ssr", "ebi")}
    for name, system in {"base": BASE, "v2h": V2H, "ces500": CES500}.items():
        values[f"{name}_peak_high"] = partial(ours.at, system, "peak_kw", 0.9, 0.9)
    for name, system in {"g_v2h": G_V2H, "v1g": V1G, "v2h": V2H}.items():
        values[f"{name}_saving_high"] = partial(ours.at, system, "saving", 0.9, 0.9)
    return values


def _summer_patterns(ours: Ours) -> Computations:
    def span(level: str) -> float:
        return (
            sum(along(ours.week(system, "ssr"), level).agg(["min", "max"]).diff().iloc[1] for system in (BASE, V2H)) / 2
        )

    def best_at_middling(*wanted: tuple[str, int]) -> Value:
        best = {name: peak_pvs(sum(sign * ours.week(s, name) for s in P2P)) for name, sign in wanted}
        evidence = ", ".join(f"{name} at {in_percent(pvs)}" for name, pvs in best.items())
        return finding(all(map(are_middling, best.values())), f"Best PV penetration over the P2P systems: {evidence}.")

    def rises(system: str, column: str, level: str, sign: int = 1, where: str = "") -> Value:
        means = along(ours.week(system, column, where=where), level)
        evidence = f"{column.upper()} goes from {means.iloc[0]:.1f} to {means.iloc[-1]:.1f} %."
        return finding(exceeds(sign * means.iloc[-1], sign * means.iloc[0]), evidence)

    return {
        "pv_matters_more": lambda: greater(span("pv"), span("ev"), "Range of SSR over PV and over EV, in points"),
        "sharing_peaks_mid": partial(best_at_middling, ("shared_kwh", 1), ("saving", 1)),
        "balance_best_mid": partial(best_at_middling, ("peak_kw", -1), ("ebi", 1)),
        "base_pv_helps": lambda: every(rises(BASE, "ssr", "pv"), rises(BASE, "ebi", "pv")),
        "base_ev_lowers": lambda: every(rises(BASE, "ssr", "ev", -1), rises(BASE, "ebi", "ev", -1)),
        "base_ev_helps_high_pv": partial(rises, BASE, "ebi", "ev", where="pv >= 0.8"),
        "v1g_shared_max_case": lambda: best_case(ours.week(V1G, "shared_kwh"), "pv == 0.4 and ev == 0.9"),
        "v1g_saving_max_case": lambda: best_case(ours.week(V1G, "saving"), "0.4 <= pv <= 0.6 and ev >= 0.8"),
        "v2h_shared_rise_case": lambda: best_case(ours.gain(V2H, "shared_kwh"), "pv >= 0.6 and ev <= 0.4"),
        "v2h_shared_rise_max": lambda: greater(ours.gain(V2H, "shared_kwh").max(), 1000, "Largest rise, in kWh"),
    }


def _summer_systems(ours: Ours) -> Computations:
    high, low, mid = "pv >= 0.8 and ev >= 0.8", "pv <= 0.4 and ev <= 0.4", "0.4 <= pv <= 0.6"

    def compare(column: str, a: str, b: str, what: str, where: str = "") -> Value:
        return greater(ours.week(a, column, where=where).mean(), ours.week(b, column, where=where).mean(), what)

    def alike(column: str, a: str, b: str, share: float, what: str, where: str = "") -> Value:
        return within(ours.week(a, column, where=where).mean(), ours.week(b, column, where=where).mean(), share, what)

    def points_apart(a: str, b: str) -> Value:
        close = (ours.gain(a, "ssr", over=b).abs() <= SIMILAR_POINTS).mean()
        return finding(close > 0.5, f"SSR is within {SIMILAR_POINTS} points in {close:.0%} of penetrations.")

    def mostly_better() -> Value:
        better = pd.concat(
            [exceeds(ours.gain(V2H, c, over=s), 0) for s in (BASE, G_V2H, V1G) for c in ("ssr", "saving")], axis=1
        )
        share = better.all(axis=1).mean()
        return finding(share > 0.5, f"SSR and saving beat all three in {share:.0%} of penetrations.")

    def larger_store_matters() -> Value:
        below, above = (ours.gain(CES500, "ssr", CES100, where).mean() for where in ("pv <= 0.6", "pv > 0.6"))
        evidence = f"It adds {below:.1f} points of SSR up to 60 % PV, and {above:.1f} above."
        return finding(below <= SIMILAR_POINTS < above, evidence)

    def seasons(season: str, column: str) -> float:
        return sum(ours.week(system, column, season).mean() for system in P2P) / len(P2P)

    def ordering(season: str) -> Value:
        saving = {system: ours.week(system, "saving", season).mean() for system in (V2H, G_V2H, V1G)}
        return greater(saving.pop(V2H), max(saving.values()), "Weekly saving and the better of the two, in GBP")

    def tenfold(column: str) -> Value:
        times = seasons("summer", column) / seasons("winter", column)
        return finding(10**0.5 <= times <= 10**1.5, f"Summer's {column} is {times:.1f} times winter's.")

    return {
        "g_v2h_needs_both": lambda: greater(
            NEGLIGIBLE * ours.week(G_V2H, "saving", where=high).mean(),
            ours.week(G_V2H, "saving", where=low).mean(),
            "A tenth of the saving at high penetrations, and the saving at low ones",
        ),
        "g_v2h_lowers_peak": partial(compare, "peak_kw", BASE, G_V2H, "Peak before and after, in kW", high),
        "g_v2h_shares_less": partial(compare, "shared_kwh", BASE, G_V2H, "Shared before and after, in kWh"),
        "v1g_shared_rise": lambda: greater(
            100 * (ours.gain(V1G, "shared_kwh") / ours.week(BASE, "shared_kwh")).median(), 20, "Median rise, in %"
        ),
        "v1g_modest": lambda: every(
            compare("ssr", V1G, BASE, "Mean SSR and the baseline's"),
            compare("ebi", V1G, BASE, "Mean EBI and the baseline's"),
            compare("mean_bill", BASE, V1G, "Bill before and after"),
        ),
        "v1g_below_g_v2h": partial(compare, "ssr", G_V2H, V1G, "Mean SSR of G_V2H and P2P_V1G"),
        "v1g_peak_unchanged": partial(alike, "peak_kw", V1G, BASE, NEGLIGIBLE, "Mean peak and the baseline's, in kW"),
        "v2h_mostly_better": mostly_better,
        "v2h_like_v1g_low_pv": partial(alike, "saving", V2H, V1G, SIMILAR, "Saving at 10 % PV, in GBP", "pv < 0.2"),
        "v2h_shared_rise": lambda: greater(ours.gain(V2H, "shared_kwh").median(), 200, "Median rise, in kWh"),
        "v2g_like_v2h": lambda: every(
            *(alike(c, V2G, V2H, NEGLIGIBLE, f"Mean {c}") for c in ("ssr", "ebi", "peak_kw", "shared_kwh", "saving"))
        ),
        "v2g_shares_more_mid": partial(compare, "shared_kwh", V2G, V2H, "Shared under V2G and V2H, in kWh", mid),
        "ces500_needs_high_pv": larger_store_matters,
        "ces500_like_v2h": partial(points_apart, CES500, V2H),
        "ces_shaves_peak": partial(compare, "peak_kw", V2H, CES500, "Mean peak under P2P_V2H and P2P_CES_500, in kW"),
        "autumn_smaller": lambda: greater(
            seasons("summer", "saving"), seasons("autumn", "saving"), "Summer and autumn savings"
        ),
        "autumn_same_order": partial(ordering, "autumn"),
        "winter_tenth": lambda: every(tenfold("saving"), tenfold("ssr")),
        "combination_at_high": lambda: greater(
            ours.at(V2H, "saving", 0.9, 0.9),
            max(ours.at(G_V2H, "saving", 0.9, 0.9), ours.at(V1G, "saving", 0.9, 0.9)),
            "Weekly saving and the better of the two, in GBP",
        ),
    }


def summer_values(ours: Ours) -> Computations:
    return _example_week(ours) | _summer_numbers(ours) | _summer_patterns(ours) | _summer_systems(ours)
