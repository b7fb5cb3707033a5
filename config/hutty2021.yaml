# Hutty et al. (2021). Each key is documented in src/peerwatt/studies/hutty2021/config.py.
# Prices are in GBP per kWh. "Ours" marks a value that the paper does not give.
inputs:
  households: 50
  weeks: # Table 3
    winter: {start: 2013-11-23, irradiance_w_m2: 26.3, load_kwh_a_day: 13.7}
    autumn: {start: 2013-09-22, irradiance_w_m2: 97.7, load_kwh_a_day: 10.0}
    summer: {start: 2013-06-04, irradiance_w_m2: 226.7, load_kwh_a_day: 10.0}
  days: 7
  day_start: "05:30"
  timezone: Europe/London
  scale_to_table3: sample # or always, or never
  load:
    max_zero_share: 0.5 # ours
  pv:
    tilt_deg: 40
    azimuths_deg: {south: 180, east: 90, west: 270}
    capacity_factor: 0.118
    calibration_tilt_deg: 40
  ev:
    miles_per_kwh: 3.75
    range_by_temperature: [[-15, 0.54], [10, 1.0], [21.5, 1.15], [30, 1.0]] # ours, from Geotab (2020)
    viable_battery_kwh: 30
    viable_charger_kw: 7.2
    commuter_mornings: 4
    chaining: {only_cars: 8948, other_cars: 12241} # Table 2's 21,189 urban cars
    table2: {mean_miles: 84.0, median_miles: 54, mean_trips: 12.2, median_trips: 11, unused_share: 0.18}

parameters:
  market: p2p
  charger: V1G
  v2h_export: pv_surplus # ours; or homes_with_pv
  engine: fast
  redraw_owners: false # ours
  driving_factor: 1
  pv_penetrations: [0.1, 0.2, 0.4, 0.6, 0.8, 0.9]
  ev_penetrations: [0.1, 0.2, 0.4, 0.6, 0.8, 0.9]
  pv_kw: 3
  tariff: {import_price: 0.15, export_price: 0.05}
  car: # Table 5
    capacity_kwh: 30
    min_soc: 0.05
    max_soc: 0.95
    battery_efficiency: 0.94
    charge_kw: 7.2
    discharge_kw: 7.2
    final_price: 0.06
    rapid_price: 0.30
    initial_kwh: 15 # ours
    final_min_kwh: 13.5 # ours
    v2x_min_kwh: 13.5 # ours
  inverter: {efficiency: 0.95, kw: 10}
  bidding:
    max_rounds: 25
    damping: 0.5
    step_limits_kwh: [[2, 0.5], [6, 0.1], [12, 0.05]]
    ratio_tolerance: 0.02
    drift_kwh: 0.05
    tie_break_price: 1.0e-7 # ours
  storage:
    kwh: 0
    # All ours. The losses are the cars': 0.95 x 0.94 in, 0.95 out.
    kw_per_kwh: 0.5
    charge_efficiency: 0.893
    discharge_efficiency: 0.95
    initial_soc: 0
    final_price: 0.06
    capacity_price: 0.05

scenarios: # Table 4
  G_V1G: {market: grid}
  G_V2H: {market: grid, charger: V2H}
  P2P_V1G: {}
  P2P_V2H: {charger: V2H}
  P2P_V2G: {charger: V2G}
  P2P_CES_100: {storage: {kwh: 100}}
  P2P_CES_500: {storage: {kwh: 500}}

analysis:
  baseline: G_V1G
  weights: {winter: 0.25, autumn: 0.5, summer: 0.25}
  weeks_a_year: 52
  quadrant_split: 0.5
  pool_homes: false # ours
  example: {system: P2P_V2G, season: summer, pv: 0.8, ev: 0.4}

matched:
  summary: >-
    Each week's load is scaled to Table 3, and winter's and autumn's PV in proportion to its irradiance. Summer's
    PV is scaled to the yield that the paper's flows without trading imply.
  figures:
    # The bill of a home with neither PV nor a car is the three loads times the import price.
    winter_load: {value: 13.7, unit: kWh/day, section: Table 3, text: Winter load of a home,
      claims: [winter_load, bill_neither]}
    autumn_load: {value: 10.0, unit: kWh/day, section: Table 3, text: Autumn load of a home,
      claims: [autumn_load, bill_neither]}
    summer_load: {value: 10.0, unit: kWh/day, section: Table 3, text: Summer load of a home,
      claims: [summer_load, bill_neither]}
    winter_irradiance: {value: 26.3, unit: W/m², section: Table 3, text: Winter irradiance,
      claims: [winter_irradiance]}
    autumn_irradiance: {value: 97.7, unit: W/m², section: Table 3, text: Autumn irradiance,
      claims: [autumn_irradiance]}
    summer_yield:
      value: 36.0
      unit: kWh/kW
      section: section 3.1
      text: >-
        PV output in the summer week. Without trading, imports of 1,714 kWh at 55 % self-sufficiency mean that
        2,095 kWh were used locally. With exports of 2,012 kWh, that is 4,107 kWh from 120 kW, or 36.0 kWh a kW
        before the inverter's loss of 5 %.
      claims: [example_import_before, example_export_before, example_ssr_before]

experiments:
  pv_homes_sell:
    title: Vehicle-to-home cars may sell if their home has PV
    why: >-
      The model's only switch between vehicle-to-home and vehicle-to-grid allows or bans all of a home's exports
      (Eq. 30). Homes with PV do export, so it may have been on for them, which lets their cars sell too.
    base: matched
    parameters: {v2h_export: homes_with_pv}
    scenarios: [G_V2H, P2P_V2H]
  store_without_end_value:
    title: The community store puts no value on energy left at the day's end
    why: The store's objective as printed (Eq. 11) has no such term. Only the cars' has one (Eq. 33).
    base: matched
    parameters: {storage: {final_price: 0}}
    scenarios: [P2P_CES_100, P2P_CES_500]
  equations_as_printed:
    title: Cars of homes with PV may sell, and the store puts no value on energy left
    why: >-
      We add two things to the printed optimisations: a cap on exports that follows the PV surplus (Eq. 30), and a
      value on the energy left in the store (Eq. 11). This takes both away.
    base: matched
    parameters: {v2h_export: homes_with_pv, storage: {final_price: 0}}
    scenarios: [G_V2H, P2P_V2H, P2P_CES_100, P2P_CES_500]
  store_with_token_peak_price:
    title: The 500 kWh store shaves peaks only where that is almost free
    why: >-
      The paper calls the price of the daily peak nominal, and gives no value. At 0.001 GBP per kW it does little
      more than choose among equally cheap schedules.
    base: matched
    parameters: {storage: {capacity_price: 0.001}, seasons: [summer], pv_penetrations: [0.9], ev_penetrations: [0.9]}
    scenarios: [P2P_CES_500]
    claims: [ces500_peak_high]
  cars_start_full:
    title: Cars start the week full
    why: >-
      The first day's charge is not given. The paper's flows without trading leave about 310 kWh for 20 cars,
      which is less than they drive, so they may have started full.
    base: matched
    parameters: {car: {initial_kwh: 28.5}}
    scenarios:
      G_V1G: {}
      G_V2H: {}
      P2P_V1G: {seasons: [summer]}
      P2P_V2H: {seasons: [summer]}
      P2P_V2G: {seasons: [summer], pv_penetrations: [0.8], ev_penetrations: [0.4]}
    claims: ["example_*", "base_*", "g_v2h_*", "v1g_*", "v2h_*", "mid_*", "bill_*", annual_g_v2h_both,
      pv_matters_more, combination_at_high]
  cars_start_at_floor:
    title: Cars start the week with nothing to spare
    why: >-
      The first day's charge is not given. Starting at the 13.5 kWh with which each day must end gives no car
      any energy that it has not paid for.
    base: matched
    parameters: {car: {initial_kwh: 13.5}}
    scenarios: [G_V1G, G_V2H]
    claims: ["*_before", "base_*", "g_v2h_*", "bill_*", annual_g_v2h_both]
  owners_redrawn:
    title: PV and cars are dealt afresh at each penetration
    why: >-
      The paper does not say which homes own what. Dealing afresh stops the same few homes from making up a
      class at every penetration, but leaves it to chance whether the classes have like loads and cars.
    base: matched
    parameters: {redraw_owners: true}
    scenarios: [G_V1G, G_V2H]
    claims: ["*_before", "base_*", "g_v2h_*", "bill_*", annual_g_v2h_both]
  homes_pooled:
    title: Means over a class weigh every home equally
    why: The paper averages over all scenarios, and does not say whether each scenario or each home counts once.
    base: matched
    analysis: {pool_homes: true}
    scenarios: []
  less_driving:
    title: The cars use half as much energy
    why: >-
      The paper's flows without trading leave about 310 kWh for 20 cars in the summer week, about half of what ours
      draw. Its Table 2 does not allow so little driving, so this is no reading of the text.
    base: matched
    explains: false
    parameters: {driving_factor: 0.5}
    scenarios:
      G_V1G: {}
      G_V2H: {seasons: [summer]}
      P2P_V1G: {seasons: [summer]}
      P2P_V2H: {seasons: [summer]}
      P2P_V2G: {seasons: [summer], pv_penetrations: [0.8], ev_penetrations: [0.4]}
    claims: ["example_*", "base_*", "g_v2h_s*", g_v2h_ebi_max, g_v2h_needs_both, g_v2h_lowers_peak, "v1g_s*",
      v1g_modest, v1g_below_g_v2h, v1g_peak_unchanged, "v2h_s*", "v2h_import_*", v2h_ebi_max, v2h_peak_high,
      v2h_peak_fall, v2h_mostly_better, v2h_like_v1g_low_pv, "mid_*", "bill_*", pv_matters_more, combination_at_high]
  less_driving_and_selling:
    title: The cars use half as much energy, and may sell if their home has PV
    why: This shows whether the two changes together give the paper's fall in summer imports, and at what cost.
    base: matched
    explains: false
    parameters: {driving_factor: 0.5, v2h_export: homes_with_pv}
    scenarios:
      G_V1G: {}
      G_V2H: {seasons: [summer]}
      P2P_V1G: {seasons: [summer]}
      P2P_V2H: {seasons: [summer]}
      P2P_V2G: {seasons: [summer], pv_penetrations: [0.8], ev_penetrations: [0.4]}
    claims: ["example_*", "base_*", "g_v2h_s*", g_v2h_ebi_max, g_v2h_needs_both, g_v2h_lowers_peak, "v1g_s*",
      v1g_modest, v1g_below_g_v2h, v1g_peak_unchanged, "v2h_s*", "v2h_import_*", v2h_ebi_max, v2h_peak_high,
      v2h_peak_fall, v2h_mostly_better, v2h_like_v1g_low_pv, "mid_*", "bill_*", pv_matters_more, combination_at_high]
  generated_cars:
    title: The cars drive generated weeks
    why: >-
      This shows how far the results depend on where the diaries come from. The 50 cars are also drawn anew, so it
      includes the chance of that draw.
    explains: false
    generated: [trips]
  many_rounds:
    title: Bidding runs for up to 200 rounds
    why: The paper stops at 25 rounds, settled or not. This shows how much the savings owe to that.
    explains: false
    parameters: {bidding: {max_rounds: 200}, seasons: [summer], pv_penetrations: [0.4, 0.9], ev_penetrations: [0.4, 0.9]}
    scenarios: [P2P_V2H]
    claims: [mid_saving, mid_saving_share, mid_ssr_after, v2h_saving_high, v2h_peak_high, v2h_peak_fall,
      combination_at_high]

control: # The community store goes with the market, whose prices pay for it.
  parameters: {market: grid, storage: {kwh: 0}}
  scenarios: [P2P_V1G, P2P_V2H, P2P_V2G, P2P_CES_100, P2P_CES_500]
  claims: ["combination_*", "v1g_*", "v2g_*", "v2h_s*", "v2h_peak*", v2h_ebi_max, v2h_import_fall, v2h_mostly_better,
    v2h_like_v1g_low_pv, "ces*", "*_after", "example_*_fall", example_tracking, example_saving, "mid_saving*",
    annual_best, "annual_v*", "annual_ces*", all_classes_gain, saves_at_every_penetration, some_save_over_200,
    sharing_peaks_mid, balance_best_mid, pv_matters_more, autumn_smaller, autumn_same_order, winter_tenth,
    both_gain_from_trade, "passive_*", largest_is_ev_only, "pv_o*", "commuter*", "non_commuter_*", drivers_like_pv,
    orientations_alike, south_suffers_high_pv]

quick_settings:
  experiments:
    pv_homes_sell: null
    store_without_end_value: null
    equations_as_printed: null
    store_with_token_peak_price: null
    cars_start_full: null
    cars_start_at_floor: null
    owners_redrawn: null
    homes_pooled: null
    less_driving: null
    less_driving_and_selling: null
    generated_cars: null
    many_rounds: null
  control: null
  inputs: {households: 20, days: 2}
  parameters:
    pv_penetrations: [0.4, 0.8]
    ev_penetrations: [0.4, 0.8]
