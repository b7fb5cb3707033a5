"""Our value for each claim of Hutty et al. (2021), keyed as in article/hutty2021/claims.yaml."""

from functools import partial

from peerwatt.reporting.values import Computations, Value, rows
from peerwatt.studies.hutty2021.analysis import Results
from peerwatt.studies.hutty2021.annual_claims import annual_values
from peerwatt.studies.hutty2021.lookup import BASE, G_V2H, V2G, V2H, Ours
from peerwatt.studies.hutty2021.weekly_claims import summer_values

_HOURS_A_YEAR = 8760


def _inputs(results: Results, trips_generated: bool, is_sample: bool) -> Computations:
    inputs, models = results.inputs, results.models
    car = results.systems[results.analysis.baseline]
    weighted = sum(results.analysis.weights[name] * week.irradiance_w_m2 for name, week in inputs.weeks.items())

    def cars(stage: str, column: str, factor: float = 1) -> Value:
        """Of weeks that are not real, the number is set by the paper's, and the rest is too if they are weighted."""
        stages = models["ev"]["sample"]
        is_weighted, is_count = "weighted" in set(stages["sample"]), column == "vehicles"
        row = rows(stages, sample="weighted" if is_weighted and stage == "viable" and not is_count else stage).iloc[0]
        are_made_up = trips_generated or row.get("weeks") == "chained"
        return Value(factor * row[column], calibrated=are_made_up if is_count else is_weighted)

    def week(model: str, column: str, season: str) -> Value:
        return Value(rows(models[model]["weeks"], season=season)[column].iloc[0], calibrated=inputs.scales(is_sample))

    def both_share() -> float:
        homes = rows(results.annual, system=results.analysis.baseline, pv=0.2, ev=0.6)
        return 100 * (homes.has_pv & homes.has_ev).mean()

    values: Computations = {
        "round_trip": lambda: 100 * car.inverter.efficiency**2 * car.car.battery_efficiency,
        "annual_insolation": lambda: weighted * _HOURS_A_YEAR / 1000,
        "both_share": both_share,
        "capacity_factor": lambda: Value(100 * models["pv"]["calibration"].capacity_factor[0], calibrated=True),
        "cars_unused": partial(cars, "viable", "unused_share", 100),
        "cars_viable": partial(cars, "viable", "vehicles"),
    }
    for stage in ("viable", "final"):
        for column in ("mean_miles", "median_miles", "mean_trips", "median_trips"):
            values[f"{stage}_{column}"] = partial(cars, stage, column)
    for season in ("winter", "autumn", "summer"):
        values[f"{season}_irradiance"] = partial(week, "pv", "irradiance_w_m2", season)
        values[f"{season}_load"] = partial(week, "load", "load_kwh_a_day", season)
    return values


def computations(results: Results, trips_generated: bool, is_sample: bool) -> Computations:
    ours = Ours(results)
    return _inputs(results, trips_generated, is_sample) | summer_values(ours) | annual_values(ours)


def further_values(results: Results) -> Computations:
    """Return what the report's sentences need and the paper does not state. Savings are in GBP a home and year."""
    ours = Ours(results)

    def netting_saving() -> float:
        """Value the energy that neighbours share even without a market at the gap between the grid's prices."""
        analysis, inputs = results.analysis, results.inputs
        kwh_a_run = sum(analysis.weights[week] * ours.week(BASE, "shared_kwh", week).mean() for week in inputs.weeks)
        kwh_a_year = kwh_a_run * 7 / inputs.days * analysis.weeks_a_year
        tariff = results.systems[BASE].tariff
        return float(kwh_a_year * (tariff.import_price - tariff.export_price) / inputs.households)

    def cars_draw_kwh() -> float:
        return float(rows(results.slots, system=BASE, season="summer", pv=0.8, ev=0.4).ev_charge_kwh.sum())

    def miles(commuter: bool) -> float:
        return float(rows(results.models["ev"]["cars"], commuter=commuter).miles.mean())

    return {
        "commuter_miles": partial(miles, True),
        "non_commuter_miles": partial(miles, False),
        "example_cars_draw_kwh": cars_draw_kwh,
        "v2g_import_fall_percent": partial(ours.fall, V2G, "import_kwh", 0.6, 0.4),
        "weeks_are_chained": lambda: Value("chained" in set(results.models["ev"]["sample"].get("weeks", []))),
        "netting_saving": netting_saving,
        "v2h_alone_saving": partial(ours.annual_mean, G_V2H),
        "saving_of_neither": partial(ours.annual_mean, V2H, household="neither"),
        "saving_of_pv_only": partial(ours.annual_mean, V2H, household="PV only"),
        "saving_of_car_only": partial(ours.annual_mean, V2H, household="EV only"),
        "saving_of_both": partial(ours.annual_mean, V2H, household="PV and EV"),
        "settled_percent": lambda: 100 * rows(results.days, system=V2H).converged.mean(),
    }
