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

parameters:
  market: p2p
  charger: V1G
  engine: fast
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
  example: {system: P2P_V2G, season: summer, pv: 0.8, ev: 0.4}

quick_settings:
  inputs: {households: 20, days: 2}
  parameters:
    pv_penetrations: [0.4, 0.8]
    ev_penetrations: [0.4, 0.8]

report:
  claims_notebook: tables
  title: "Hutty et al. (2021): trading with PV and electric cars"
  citation: >-
    Hutty, Pena Bello, Dong, Parra, Rothman and Brown. Peer-to-peer electricity trading as an enabler of
    increased PV and EV ownership. Energy Conversion and Management 245, 114634 (2021).
    doi:10.1016/j.enconman.2021.114634
  summary: >-
    Fifty homes share a transformer and trade at prices set by the ratio of their supply to their demand.
    Each car's owner plans its charging against those prices, and the bidding repeats until they settle.
    Seven systems, from a plain grid tariff to vehicle-to-grid and a community battery, are run for 36 mixes
    of PV and car ownership in each of three weeks.
  likely_cause: our homes, cars and weather stand in for the paper's, and each side has one draw of them.
  causes:
    - claims: [v2g_like_v2h, v2h_shared_rise_max, v2h_shared_rise_case, v2h_import_fall, ces500_like_v2h,
        mid_ssr_after, mid_saving_share]
      text: >-
        Eq. 30 leaves V2H open. Our V2H cars serve only their own homes, and fall short of V2G; the paper's do
        not.
    - claims: [base_peak_min, base_peak_max, base_peak_high, v2h_peak_high, v2h_peak_fall, v1g_peak_unchanged]
      text: >-
        a peak is one half hour, set by the sun on one day and by how ties between schedules are broken.
    - claims: [ces500_ssr_max, ces500_ebi_max, ces500_peak_high, ces100_ssr_max, ces100_ebi_max]
      text: >-
        the paper does not give the store's power, losses or end-of-day value. Ours carries energy from day to
        day.
    - claims: [example_export_before, example_export_after, example_export_fall, sharing_peaks_mid,
        balance_best_mid, v1g_shared_max_case, v1g_saving_max_case, base_ebi_max, g_v2h_ebi_max]
      text: >-
        our PV yields less in the summer week than the paper's flows imply, so a surplus comes at higher
        penetrations.
    - claims: [bill_pv, bill_ev, bill_both, bill_neither, bill_south, bill_east_west, commuter_v1g,
        non_commuter_v1g, commuter_v2h, non_commuter_v2h, commuter_gap_grows, non_commuter_lead]
      text: >-
        a class has few homes here, and they keep their loads in every case, so who was drawn matters.
    - claims: [g_v2h_only_both_gain]
      text: >-
        a car starts the week 1.5 kWh above the V2X floor, and V2H can spend that without PV; or it spends
        charge that the next day's trip needed.
  readings:
    Homes and weather: >-
      The paper does not say which London homes it used. We draw 50, with the seed, from those that are
      complete in all three weeks and read zero less than half of the time. Measured weather is Bedford's,
      46 km from the paper's Rothamsted. Measured inputs are not scaled; sample inputs are scaled to Table 3.
    Weeks: >-
      Each week starts at 05:30, local time, on Table 3's first date, and the diaries keep their weekdays.
      Fig. 5 of the paper starts on a Monday, but 4 June 2013 was a Tuesday.
    Cars: >-
      The travel survey needs a licence, so diaries are generated unless the user supplies it. A car is
      available for the share of each half hour that it spends at home. Fig. 2 has no printed values, so we
      join the points of Geotab's 2020 study of 4,200 cars: 54 % of rated range at -15 °C, 100 % at 10 and
      30 °C, and 115 % at 21.5 °C.
    PV: >-
      Irradiance is split by the Erbs model and tilted by the Hay-Davies model. One constant is then set so
      that a south-facing system has a capacity factor of 11.8 % over the year, before the inverter.
    Ownership: >-
      The number of homes with both technologies is rounded so that each of the four classes keeps at least
      one home, since the paper wants minorities observed. Class means weigh every penetration equally.
    Misprints: Eq. 14 defines the energy balance index, though it prints SSR. Eq. 33 is maximised.
    Supply-demand ratio: >-
      It is infinite when nobody buys. Prices stop changing at 1, so we cap it there before Eqs. 7 and 9.
    V2H: >-
      Eq. 30 as printed would ban the export of PV too. We let a V2H home export at most its own PV surplus.
    Battery levels: >-
      The 15 kWh said to be available for V2X imply a floor of 13.5 kWh. The paper gives neither the first
      day's charge nor the end-of-day minimum; we use 15 and 13.5 kWh. Charge carries from day to day.
    Bills: >-
      A bill includes rapid charging, so that a system gains nothing by pushing a car towards it. Energy
      still stored at the week's end is not credited; it is reported beside the bills.
    Metrics: >-
      Consumption is the load plus all that the cars draw, even if they later give it back. The paper's own
      imports and self-sufficiency for Fig. 5 imply this. Generation is PV alone. Both are on the AC side.
    Equal optima: >-
      Flat prices leave many optimal schedules, and the choice among them sets the peak. The paper
      randomises it. We add a seeded 0 to 1e-7 GBP/kWh to each home's prices in each slot, the same in every
      round and system.
    Convergence: >-
      Many days reach the 25-round limit. As in the paper, the last bids then stand, and are billed at the
      prices that they give. The share that converged is reported.
    Community storage: >-
      The paper gives only its size. We give it the cars' losses and end-of-day value, a power of half its
      capacity, an empty start, and a nominal 0.05 GBP per kW of daily peak. It never charges and discharges
      at once. Lambda is the root of the operator's daily cash flow. It is negative on a day that fills the
      store, and can put the buying price below the selling price on a day that empties it.
    Words in findings: >-
      We read "markedly" as more than a quarter greater, "similar" as within a quarter (5 points for a
      ratio), "negligible" as within a tenth, and "middling" as 40 to 60 %.
  figures:
    fig02: {notebook: microgrid, inputs: [weather], caption: The cars' fuel economy against outdoor temperature.}
    fig03: {notebook: microgrid, inputs: [], caption: Internal prices against the supply-demand ratio (Eqs. 4 and 5).}
    fig04: {notebook: microgrid, inputs: [], caption: "The penetration scenarios, and their four quadrants."}
    fig05: {notebook: microgrid, caption: "One week of the microgrid, summed over all homes."}
    fig06:
      caption: >-
        Performance over the summer week, for each system and penetration. Each column has one colour scale,
        on which darker is better. Savings are against the grid tariff with V1G.
    fig07:
      caption: >-
        Self-sufficiency (top) and saving against the grid tariff with V1G (bottom) by season,
        as means over each quadrant.
    fig08:
      caption: >-
        Annual saving against the grid tariff with V1G, in GBP a home, by what the home owns. Blocks in
        which no home can save are blank.
    fig09:
      caption: >-
        Annual saving against the grid tariff with V1G by kind of driver and by PV orientation. A home
        with both technologies counts in an EV group and in a PV group.
    convergence: {caption: "How far the bidding converges, over all seasons and penetrations."}
  tables:
    table02: {inputs: [trips], caption: "The cars left after each filter, with their miles and trips a week."}
    table03:
      caption: >-
        The representative weeks as run. A scale of 1 means that the input was used as read. The paper has
        26.3, 97.7 and 226.7 W/m², and 13.7, 10.0 and 10.0 kWh a day.
    table04: {inputs: [], caption: The systems.}
    savings_by_household: {caption: "Annual saving against G_V1G by what a home owns, in GBP."}
    savings_by_driver: {caption: "Annual saving of homes with a car, in GBP."}
    savings_by_orientation: {caption: "Annual saving of homes with PV, in GBP."}
    end_of_week:
      caption: >-
        Bills and savings in GBP a home and week, beside the energy that all cars and the community store
        hold at the week's end, and the energy bought at rapid chargers. Means over all penetrations.
    bidding:
      caption: >-
        Convergence by system. The gap is the left side of Eq. 9 after the last round. The last two columns
        count days with community storage on which lambda was negative, or so large that prices crossed.
    cases: {inline: false, caption: "Every season, system and penetration."}
    annual_bills: {per_household: true, inline: false, caption: "Each home's annual bill and saving in every case, in GBP."}

claims:
  # The abstract
  combination_beats_either: {kind: finding, section: abstract, headline: true,
    text: Trading with V2H saves markedly more than either does alone}
  v2g_negligible: {kind: finding, section: abstract, headline: true,
    text: Allowing V2G as well as V2H changes savings negligibly}
  all_classes_gain: {kind: finding, section: abstract, headline: true,
    text: Every class of household gains from trading}
  saves_at_every_penetration: {kind: finding, section: abstract,
    text: Trading saves money at every penetration}
  v1g_modest: {kind: finding, section: abstract,
    text: "Trading with V1G improves self-sufficiency, balance and bills"}
  some_save_over_200: {kind: finding, section: abstract, text: Some households save over 200 GBP a year}
  annual_best: {kind: approximate, section: abstract, published: "100", unit: GBP/year,
    text: The typical home's saving in the best cases}
  bill_mean: {kind: approximate, section: abstract, published: "540", unit: GBP/year, headline: true,
    text: Mean bill without trading}
  # Inputs
  round_trip: {kind: exact, section: section 2.1, published: "84.9", unit: "%",
    text: Round-trip efficiency of V2G}
  capacity_factor: {kind: approximate, section: section 2.1, published: "11.8", unit: "%",
    text: Capacity factor of south-facing PV}
  cars_unused: {kind: approximate, section: section 2.1, published: "18", unit: "%",
    text: Cars that make no trip in the week}
  cars_viable: {kind: approximate, section: Table 2, published: "7769", unit: cars,
    text: Cars that pass the filters}
  viable_mean_miles: {kind: approximate, section: Table 2, published: "84.0", unit: miles/week,
    text: Their mean distance}
  viable_median_miles: {kind: approximate, section: Table 2, published: "54", unit: miles/week,
    text: Their median distance}
  viable_mean_trips: {kind: approximate, section: Table 2, published: "12.2", unit: trips/week,
    text: Their mean number of trips}
  viable_median_trips: {kind: approximate, section: Table 2, published: "11", unit: trips/week,
    text: Their median number of trips}
  final_mean_miles: {kind: approximate, section: Table 2, published: "78.1", unit: miles/week,
    text: Mean distance in the final sample}
  final_median_miles: {kind: approximate, section: Table 2, published: "53.3", unit: miles/week,
    text: Median distance in the final sample}
  final_mean_trips: {kind: approximate, section: Table 2, published: "12.4", unit: trips/week,
    text: Mean trips in the final sample}
  final_median_trips: {kind: approximate, section: Table 2, published: "12", unit: trips/week,
    text: Median trips in the final sample}
  winter_irradiance: {kind: approximate, section: Table 3, published: "26.3", unit: W/m²,
    text: Winter irradiance}
  autumn_irradiance: {kind: approximate, section: Table 3, published: "97.7", unit: W/m²,
    text: Autumn irradiance}
  summer_irradiance: {kind: approximate, section: Table 3, published: "226.7", unit: W/m²,
    text: Summer irradiance}
  winter_load: {kind: approximate, section: Table 3, published: "13.7", unit: kWh/day,
    text: Winter load of a home}
  autumn_load: {kind: approximate, section: Table 3, published: "10.0", unit: kWh/day,
    text: Autumn load of a home}
  summer_load: {kind: approximate, section: Table 3, published: "10.0", unit: kWh/day,
    text: Summer load of a home}
  annual_insolation: {kind: exact, section: section 2.3, published: "982", unit: kWh/m²,
    text: Annual insolation that Table 3 implies}
  both_share: {kind: exact, section: section 2.3, published: "12", unit: "%",
    text: "Homes with both at 60 % EV and 20 % PV"}
  # The summer week at 80 % PV and 40 % EV
  example_tracking: {kind: finding, section: section 3.1,
    text: "In Fig. 5, charging follows PV and night-time discharge follows the load"}
  example_shared_before: {kind: approximate, section: section 3.1, published: "619", unit: kWh,
    text: Shared energy in Fig. 5's week under G_V1G}
  example_shared_after: {kind: approximate, section: section 3.1, published: "1681", unit: kWh,
    text: Shared energy in Fig. 5's week under P2P_V2G}
  example_import_before: {kind: approximate, section: section 3.1, published: "1714", unit: kWh,
    text: Imports in Fig. 5's week under G_V1G}
  example_import_after: {kind: approximate, section: section 3.1, published: "701", unit: kWh,
    text: Imports in Fig. 5's week under P2P_V2G}
  example_import_fall: {kind: approximate, section: section 3.1, published: "59", unit: "%",
    text: Fall in imports in Fig. 5's week}
  example_export_before: {kind: approximate, section: section 3.1, published: "2012", unit: kWh,
    text: Exports in Fig. 5's week under G_V1G}
  example_export_after: {kind: approximate, section: section 3.1, published: "908", unit: kWh,
    text: Exports in Fig. 5's week under P2P_V2G}
  example_export_fall: {kind: approximate, section: section 3.1, published: "55", unit: "%",
    text: Fall in exports in Fig. 5's week}
  example_ssr_before: {kind: approximate, section: section 3.1, published: "55", unit: "%",
    text: Self-sufficiency in Fig. 5's week under G_V1G}
  example_ssr_after: {kind: approximate, section: section 3.1, published: "86", unit: "%", headline: true,
    text: Self-sufficiency in Fig. 5's week under P2P_V2G}
  example_saving: {kind: approximate, section: section 3.1, published: "3.19", unit: GBP/week,
    text: Saving in Fig. 5's week}
  # The summer week, over all penetrations
  pv_matters_more: {kind: finding, section: section 3.1,
    text: PV penetration matters more than EV penetration}
  sharing_peaks_mid: {kind: finding, section: section 3.1,
    text: Shared energy and savings peak at middling PV penetration}
  balance_best_mid: {kind: finding, section: section 3.1,
    text: Peak load and energy balance are best at middling PV penetration}
  base_ssr_min: {kind: approximate, section: section 3.1, published: "11", unit: "%",
    text: Lowest summer self-sufficiency under G_V1G}
  base_ssr_max: {kind: approximate, section: section 3.1, published: "58", unit: "%",
    text: Highest summer self-sufficiency under G_V1G}
  base_ebi_min: {kind: approximate, section: section 3.1, published: "21", unit: "%",
    text: Lowest summer energy balance index under G_V1G}
  base_ebi_max: {kind: approximate, section: section 3.1, published: "57", unit: "%",
    text: Highest summer energy balance index under G_V1G}
  base_peak_min: {kind: approximate, section: section 3.1, published: "40.5", unit: kW,
    text: Lowest summer peak under G_V1G}
  base_peak_max: {kind: approximate, section: section 3.1, published: "91.7", unit: kW,
    text: Highest summer peak under G_V1G}
  base_shared_min: {kind: approximate, section: section 3.1, published: "282", unit: kWh,
    text: Least energy shared in summer under G_V1G}
  base_shared_max: {kind: approximate, section: section 3.1, published: "873", unit: kWh,
    text: Most energy shared in summer under G_V1G}
  base_pv_helps: {kind: finding, section: section 3.1,
    text: "Under G_V1G, more PV raises self-sufficiency and balance"}
  base_ev_lowers: {kind: finding, section: section 3.1,
    text: "Under G_V1G, more EVs lower self-sufficiency and balance"}
  base_ev_helps_high_pv: {kind: finding, section: section 3.1,
    text: "At high PV penetration, more EVs improve the balance"}
  g_v2h_needs_both: {kind: finding, section: section 3.1,
    text: G_V2H does negligibly little at low penetrations}
  g_v2h_lowers_peak: {kind: finding, section: section 3.1, text: G_V2H lowers the peak at high penetrations}
  g_v2h_shares_less: {kind: finding, section: section 3.1, text: G_V2H shares less energy than G_V1G}
  g_v2h_ssr_max: {kind: approximate, section: section 3.1, published: "72", unit: "%",
    text: Highest summer self-sufficiency under G_V2H}
  g_v2h_ebi_max: {kind: approximate, section: section 3.1, published: "70", unit: "%",
    text: Highest summer energy balance index under G_V2H}
  v1g_shared_rise: {kind: finding, section: section 3.1,
    text: "P2P_V1G typically raises shared energy by 20 % or more"}
  v1g_shared_rise_max: {kind: approximate, section: section 3.1, published: "250", unit: kWh,
    text: Largest rise in shared energy under P2P_V1G}
  v1g_shared_max: {kind: approximate, section: section 3.1, published: "1119", unit: kWh,
    text: Most energy shared under P2P_V1G}
  v1g_shared_max_case: {kind: finding, section: section 3.1,
    text: P2P_V1G shares most at middling PV and high EV penetration}
  v1g_below_g_v2h: {kind: finding, section: section 3.1,
    text: P2P_V1G improves self-sufficiency less than G_V2H does}
  v1g_peak_unchanged: {kind: finding, section: section 3.1, text: P2P_V1G leaves the peak about where it was}
  v1g_saving_max: {kind: approximate, section: section 3.1, published: "2.28", unit: GBP/week,
    text: Highest summer saving under P2P_V1G}
  v1g_saving_max_case: {kind: finding, section: section 3.1,
    text: P2P_V1G saves most at middling PV and high EV penetration}
  v2h_mostly_better: {kind: finding, section: section 3.1,
    text: "P2P_V2H beats G_V1G, G_V2H and P2P_V1G in most penetrations"}
  v2h_like_v1g_low_pv: {kind: finding, section: section 3.1,
    text: "Below 20 % PV, P2P_V2H is similar to P2P_V1G"}
  v2h_shared_rise: {kind: finding, section: section 3.1,
    text: P2P_V2H often adds several hundred kWh of shared energy}
  v2h_shared_rise_max: {kind: finding, section: section 3.1,
    text: P2P_V2H adds over 1 MWh of shared energy at most}
  v2h_shared_rise_case: {kind: finding, section: section 3.1,
    text: "That rise is largest from 60 % PV and up to 40 % EV"}
  v2h_import_before: {kind: approximate, section: section 3.1, published: "1952", unit: kWh,
    text: "Imports at 60 % PV and 40 % EV under G_V1G"}
  v2h_import_after: {kind: approximate, section: section 3.1, published: "1071", unit: kWh,
    text: "Imports at 60 % PV and 40 % EV under P2P_V2H"}
  v2h_import_fall: {kind: approximate, section: section 3.1, published: "45", unit: "%", headline: true,
    text: "Fall in imports at 60 % PV and 40 % EV"}
  v2h_ssr_max: {kind: approximate, section: section 3.1, published: "88", unit: "%",
    text: Highest summer self-sufficiency under P2P_V2H}
  v2h_ebi_max: {kind: approximate, section: section 3.1, published: "87", unit: "%",
    text: Highest summer energy balance index under P2P_V2H}
  v2h_saving_max: {kind: approximate, section: section 3.1, published: "3.54", unit: GBP/week,
    text: Highest summer saving under P2P_V2H}
  base_peak_high: {kind: approximate, section: section 3.1, published: "90", unit: kW,
    text: "Peak at 90 % PV and EV under G_V1G"}
  v2h_peak_high: {kind: approximate, section: section 3.1, published: "58", unit: kW,
    text: "Peak at 90 % PV and EV under P2P_V2H"}
  v2h_peak_fall: {kind: approximate, section: section 3.1, published: "36", unit: "%",
    text: Fall in that peak under P2P_V2H}
  v2g_like_v2h: {kind: finding, section: section 3.1, headline: true,
    text: P2P_V2G differs negligibly from P2P_V2H on all five indicators}
  v2g_shares_more_mid: {kind: finding, section: section 3.1,
    text: "At middling PV penetration, V2G shares more than V2H"}
  ces100_ssr_max: {kind: approximate, section: section 3.1, published: "73", unit: "%",
    text: Highest summer self-sufficiency with the 100 kWh store}
  ces100_ebi_max: {kind: approximate, section: section 3.1, published: "74", unit: "%",
    text: Highest summer energy balance index with the 100 kWh store}
  ces500_ssr_max: {kind: approximate, section: section 3.1, published: "87", unit: "%",
    text: Highest summer self-sufficiency with the 500 kWh store}
  ces500_ebi_max: {kind: approximate, section: section 3.1, published: "86", unit: "%",
    text: Highest summer energy balance index with the 500 kWh store}
  ces500_peak_high: {kind: approximate, section: section 3.1, published: "39", unit: kW,
    text: "Peak at 90 % PV and EV with the 500 kWh store"}
  ces500_needs_high_pv: {kind: finding, section: section 3.1,
    text: "The 500 kWh store beats the 100 kWh one only above 60 % PV"}
  ces500_like_v2h: {kind: finding, section: section 3.1,
    text: The 500 kWh store gives similar independence to P2P_V2H in most penetrations}
  ces_shaves_peak: {kind: finding, section: section 3.1,
    text: Community storage lowers the peak more than V2H does}
  autumn_smaller: {kind: finding, section: section 3.1, text: Savings are smaller in autumn than in summer}
  autumn_same_order: {kind: finding, section: section 3.1,
    text: "In autumn, P2P_V2H still beats G_V2H and P2P_V1G"}
  winter_tenth: {kind: finding, section: section 3.1,
    text: Winter savings and self-sufficiency are about an order of magnitude below summer's}
  # Annual bills
  bill_neither: {kind: approximate, section: section 3.2, published: "590", unit: GBP/year,
    text: Bill under G_V1G with neither PV nor an EV}
  bill_ev: {kind: approximate, section: section 3.2, published: "770", unit: GBP/year,
    text: Bill under G_V1G with an EV}
  bill_pv: {kind: approximate, section: section 3.2, published: "380", unit: GBP/year,
    text: Bill under G_V1G with PV}
  bill_both: {kind: approximate, section: section 3.2, published: "440", unit: GBP/year,
    text: Bill under G_V1G with both}
  annual_g_v2h_both: {kind: approximate, section: section 3.2, published: "44", unit: GBP/year,
    text: Saving under G_V2H of a home with both}
  annual_v1g: {kind: approximate, section: section 3.2, published: "38", unit: GBP/year, headline: true,
    text: Mean saving under P2P_V1G}
  annual_v1g_max: {kind: approximate, section: section 3.2, published: "54", unit: GBP/year,
    text: Highest mean saving under P2P_V1G}
  annual_v2h: {kind: approximate, section: section 3.2, published: "60", unit: GBP/year, headline: true,
    text: Mean saving under P2P_V2H}
  annual_v2h_high_pv: {kind: approximate, section: section 3.2, published: "90", unit: GBP/year,
    text: Saving under P2P_V2H at high PV penetration}
  annual_v2g: {kind: approximate, section: section 3.2, published: "60", unit: GBP/year, headline: true,
    text: Mean saving under P2P_V2G}
  annual_ces100: {kind: approximate, section: section 3.2, published: "51", unit: GBP/year,
    text: Mean saving with the 100 kWh store}
  annual_ces500: {kind: approximate, section: section 3.2, published: "60", unit: GBP/year, headline: true,
    text: Mean saving with the 500 kWh store}
  both_gain_from_trade: {kind: finding, section: section 3.2,
    text: "Homes with both save markedly more under P2P_V2H than G_V2H, even at 90 %"}
  passive_gain_less: {kind: finding, section: section 3.2, text: Homes with neither gain less than owners do}
  largest_is_ev_only: {kind: finding, section: section 3.2,
    text: The largest savings go to EV-only homes at high PV penetration}
  pv_only_in_sellers_market: {kind: finding, section: section 3.2,
    text: PV-only homes gain most at low PV and high EV penetration}
  g_v2h_only_both_gain: {kind: finding, section: section 3.2, text: "Under G_V2H, only homes with both gain"}
  v1g_peaks_mid: {kind: finding, section: section 3.2,
    text: Annual savings under P2P_V1G peak at middling PV penetration}
  v2h_peaks_high: {kind: finding, section: section 3.2,
    text: Annual savings under P2P_V2H keep rising past middling PV penetration}
  pv_owners_jump_more: {kind: finding, section: section 3.2,
    text: Adding V2H to trading helps PV owners more than EV owners}
  ces_more_even: {kind: finding, section: section 3.2,
    text: Community storage spreads the gain more evenly than V2H}
  ces_saves_like_v2h: {kind: finding, section: section 3.2,
    text: The 500 kWh store saves about as much as P2P_V2H}
  commuters_gain_less: {kind: finding, section: section 3.2, text: Commuters gain less than other drivers}
  commuter_v1g: {kind: approximate, section: section 3.2, published: "29", unit: GBP/year,
    text: A commuter's saving under P2P_V1G}
  non_commuter_v1g: {kind: approximate, section: section 3.2, published: "47", unit: GBP/year,
    text: A non-commuter's saving under P2P_V1G}
  commuter_v2h: {kind: approximate, section: section 3.2, published: "60", unit: GBP/year,
    text: A commuter's saving under P2P_V2H}
  non_commuter_v2h: {kind: approximate, section: section 3.2, published: "77", unit: GBP/year,
    text: A non-commuter's saving under P2P_V2H}
  commuter_gap_grows: {kind: finding, section: section 3.2,
    text: The gap between the two kinds of driver grows with EV penetration}
  drivers_like_pv: {kind: finding, section: section 3.2, text: More PV helps both kinds of driver}
  orientations_alike: {kind: finding, section: section 3.2,
    text: Savings are similar for the three PV orientations}
  south_suffers_high_pv: {kind: finding, section: section 3.2,
    text: High PV penetration costs south-facing homes the most}
  bill_south: {kind: approximate, section: section 3.2, published: "362", unit: GBP/year,
    text: Bill under G_V1G with south-facing PV}
  bill_east_west: {kind: approximate, section: section 3.2, published: "431", unit: GBP/year,
    text: Bill under G_V1G with east- or west-facing PV}
  # The discussion
  mid_saving: {kind: approximate, section: section 4, published: "2.42", unit: GBP/week,
    text: "Summer saving at 40 % PV and EV under P2P_V2H"}
  mid_saving_share: {kind: approximate, section: section 4, published: "33", unit: "%",
    text: That saving as a share of the bill}
  mid_ssr_before: {kind: approximate, section: section 4, published: "41", unit: "%",
    text: "Self-sufficiency at 40 % PV and EV under G_V1G"}
  mid_ssr_after: {kind: approximate, section: section 4, published: "60", unit: "%",
    text: "Self-sufficiency at 40 % PV and EV under P2P_V2H"}
  g_v2h_saving_high: {kind: approximate, section: section 4, published: "1.02", unit: GBP/week,
    text: "Summer saving at 90 % PV and EV under G_V2H"}
  v1g_saving_high: {kind: approximate, section: section 4, published: "1.52", unit: GBP/week,
    text: "Summer saving at 90 % PV and EV under P2P_V1G"}
  v2h_saving_high: {kind: approximate, section: section 4, published: "3.23", unit: GBP/week,
    text: "Summer saving at 90 % PV and EV under P2P_V2H"}
  combination_at_high: {kind: finding, section: section 4,
    text: "Trading with V2H beats either alone even at 90 % PV and EV"}
  non_commuter_lead: {kind: approximate, section: section 4, published: "28", unit: "%",
    text: How much more non-commuters save than commuters under P2P_V2H}
  passive_gain_most_high_pv: {kind: finding, section: section 4,
    text: Homes with neither gain most in a buyer's market}
  passive_always_below_ev: {kind: finding, section: section 4,
    text: Homes with neither always gain less than EV-only homes}
  passive_sometimes_above_pv: {kind: finding, section: section 4,
    text: Homes with neither sometimes gain more than PV-only homes}
