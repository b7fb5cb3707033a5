"""The week of Fig. 5, as a testbed."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from peerwatt.errors import InputError, nearest
from peerwatt.markets.ev_dispatch.problem import idle_net_kwh
from peerwatt.studies.case import PaperCase, scenario_named
from peerwatt.studies.hutty2021.config import Analysis, Inputs, Parameters
from peerwatt.studies.hutty2021.microgrid import Week, equipment_of
from peerwatt.studies.hutty2021.ownership import assign_ownership
from peerwatt.studies.hutty2021.weeks import slot_times
from peerwatt.studies.tables import Tables


def _car(parameters: Parameters, profile: pd.DataFrame) -> dict[str, Any]:
    """The battery is its usable part. Energy passes the inverter both ways, and bears the battery's loss once."""
    equipment = equipment_of(parameters)
    return {
        "kwh": equipment.max_kwh - equipment.min_kwh,
        "kw": equipment.charge_kw,
        "round_trip": equipment.battery_efficiency * equipment.inverter_efficiency**2,
        "charger": parameters.charger,
        "profile": profile,
    }


def case(
    inputs: Inputs, scenarios: Mapping[str, Parameters], analysis: Analysis, models: Mapping[str, Tables], seed: int
) -> PaperCase:
    example = analysis.example
    parameters = scenario_named("hutty2021", example.system, scenarios)
    if example.season not in inputs.weeks:
        raise InputError(
            f"config/hutty2021.yaml: analysis.example.season is no week. {nearest(example.season, inputs.weeks)}"
        )
    week, times = Week.of(models, example.season, seed), slot_times(inputs)[example.season]
    homes, roofs = len(week.load_kwh), len(week.orientations)
    owners = assign_ownership(homes, example.pv, example.ev, seed, parameters.redraw_owners, roofs)
    names = [f"home{number:0{len(str(homes))}}" for number in range(1, homes + 1)]
    pv_kwh = parameters.pv_kw * week.pv_kwh_per_kw[owners.roof(roofs)] * owners.has_pv[:, None]
    inverted_kwh = idle_net_kwh(np.zeros_like(pv_kwh), pv_kwh, equipment_of(parameters))
    drive_kwh = parameters.driving_factor * week.drive_kwh
    profiles = {
        names[home]: pd.DataFrame({"drive_kwh": drive_kwh[home], "at_home": week.at_home[home]}, times)
        for home in np.flatnonzero(owners.has_ev)
    }
    keys = {
        "timezone": inputs.timezone,
        "currency": "GBP",
        "load": pd.DataFrame(week.load_kwh.T, times, names),
        "generation": pd.DataFrame(inverted_kwh.T, times, names),
        "tariff": {"import": parameters.tariff.import_price, "export": parameters.tariff.export_price},
        "members": {name: {"ev": _car(parameters, profile)} for name, profile in profiles.items()},
        "rules": {"rounds": parameters.bidding.max_rounds, "public_charging_price": parameters.car.rapid_price},
    }
    summary = (
        f"the {example.season} week of Hutty et al. (2021), with PV on {example.pv:.0%} of the homes, cars at "
        f"{example.ev:.0%} and {parameters.charger} chargers"
    )
    departures = [
        "this is one case. The paper's annual figures are means over three weeks and many mixes of PV and cars",
        "the homes, the weather and the cars' diaries stand in for the paper's",
        "cars are planned over the whole period, start half full and end no emptier. The paper plans each day alone, "
        "with a least charge and a value for what is left at its end, and keeps a reserve when a car gives energy",
        "a car has the paper's round trip, but half of the loss falls each way, so driving takes a little less from "
        "the wall. It does not share the PV's inverter, so charging from PV bears that inverter's loss too",
        "without trading, the cars have the same chargers. The paper measures savings from one-way chargers",
    ]
    return PaperCase(keys, summary, departures)
