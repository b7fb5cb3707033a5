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
    winter_load: {value: 13.7, unit: kWh/day, section: Table 3, text: Winter load of a home, claims: [winter_load]}
    autumn_load: {value: 10.0, unit: kWh/day, section: Table 3, text: Autumn load of a home, claims: [autumn_load]}
    summer_load: {value: 10.0, unit: kWh/day, section: Table 3, text: Summer load of a home, claims: [summer_load]}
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
    parameters: {v2h_export: homes_with_pv, seasons: [summer]}
    scenarios: [G_V2H, P2P_V2H]
    claims: ["v2h_*", "g_v2h_*", "mid_*", v2g_like_v2h, v2g_shares_more_mid, v1g_below_g_v2h, ces500_like_v2h,
      ces_shaves_peak, sharing_peaks_mid, balance_best_mid, pv_matters_more, combination_at_high]
  store_without_end_value:
    title: The 500 kWh store puts no value on energy left at the day's end
    why: The store's objective as printed (Eq. 11) has no such term. Only the cars' has one (Eq. 33).
    base: matched
    parameters: {storage: {final_price: 0}, seasons: [summer]}
    scenarios: [P2P_CES_500]
    claims: [ces500_ssr_max, ces500_ebi_max, ces500_peak_high, ces500_like_v2h, ces_shaves_peak]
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
      class at every penetration.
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
    claims: ["bill_*", "commuter*", "non_commuter_*", annual_g_v2h_both, both_gain_from_trade, drivers_like_pv,
      orientations_alike, south_suffers_high_pv, "passive_gain_*", pv_owners_jump_more]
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
    store_with_token_peak_price: null
    cars_start_full: null
    cars_start_at_floor: null
    owners_redrawn: null
    homes_pooled: null
    generated_cars: null
    many_rounds: null
  control: null
  inputs: {households: 20, days: 2}
  parameters:
    pv_penetrations: [0.4, 0.8]
    ev_penetrations: [0.4, 0.8]

report:
  claims_notebook: tables
  title: Homes with PV and electric cars (Hutty et al. 2021)
  authors: Hutty et al.
  order: 1
  citation: >-
    Hutty, Pena Bello, Dong, Parra, Rothman and Brown. Peer-to-peer electricity trading as an enabler of
    increased PV and EV ownership. Energy Conversion and Management 245, 114634 (2021).
    doi:10.1016/j.enconman.2021.114634
  question: Does trading between neighbours lower their bills, and does it pay more when cars can power their homes?
  summary: >-
    Fifty homes in England share a transformer, and each may own solar panels (PV), an electric vehicle (EV), both
    or neither. They trade at prices that fall from the grid's import price to its export price as local supply
    rises to meet demand. Each car's owner plans a day's charging against those prices, and bidding repeats until
    they settle or a limit is reached. Chargers are one-way (V1G), or let the car supply its home (vehicle-to-home,
    V2H) or anyone (vehicle-to-grid, V2G). The paper compares seven systems, two with a community battery or
    store, for 36 mixes of PV and car ownership (penetrations) in three weeks that stand for a year. Savings are
    against one-way chargers without trading. Self-sufficiency is the share of consumption that is not imported;
    the energy balance index counts exports against the community too.
  saving: annual_v2h
  in_short:
    - >-
      Trading, combined with electric cars that can power their own home, saves a home {{ annual_v2h.ours }}
      (paper: {{ annual_v2h.published|n }}).
    - >-
      {% if not v2h_import_fall.holds %}In one summer case, purchases from the grid fall by
      {{ v2h_import_fall.ours }}, not {{ v2h_import_fall.published }}.{% endif %}
  result:
    - - >-
        Trading with vehicle-to-home saves a home {{ annual_v2h.ours }} over all mixes of ownership,
        {% if annual_v2h.holds %}close to{% else %}far from{% endif %} the paper's {{ annual_v2h.published|n }}
        ({{ see("savings") }}).
      - The mean bill without trading is {{ bill_mean.ours }} (paper {{ bill_mean.published|n }}).
      - >-
        Trading alone saves {{ annual_v1g.ours }}, and vehicle-to-home alone {{ v2h_alone_saving.ours|n(1) }}, so the
        paper's central claim, that the two together save markedly more than either,
        {% if combination_beats_either.ours %}holds{% else %}does not hold{% endif %}.
      - >-
        {% if (annual_v2h.ours - annual_v1g.ours - v2h_alone_saving.ours)|abs < annual_v2h.ours / 10 %}Over the year,
        though, the two savings roughly add up, and do not amplify each other.{% endif %}
      - >-
        Letting cars sell to anyone makes {% if v2g_negligible.ours %}little{% else %}a clear{% endif %} difference
        ({{ annual_v2g.ours }}).
      - >-
        On matched inputs, trading with vehicle-to-home saves {{ annual_v2h.matched }}, which is
        {% if annual_v2h.holds_matched %}within{% else %}outside{% endif %} the band.
    - - >-
        {% if annual_v2h.ours > netting_saving.ours > annual_v2h.ours / 2 %}Most of the joint saving needs no
        change of behaviour.{% endif %}
      - >-
        Energy flows between neighbours even without a market, and merely netting it on their bills is worth
        {{ netting_saving.ours|n(1) }} GBP a home and year.
      - >-
        {% if pv_only_in_sellers_market.ours and largest_is_ev_only.ours %}The gain goes to the scarce side of the
        market, as the paper says: homes with only PV do best where few have it, and homes with only a car where
        many do ({{ see("gains") }}).{% else %}{{ see("gains") }} shows who gains as PV spreads.{% endif %}
    - - >-
        {% if annual_v2h.holds and not (example_export_before.holds and ces500_ssr_max.holds) %}The summer week's
        flows agree less well than the annual saving.{% endif %}
      - >-
        {% if example_export_before.explained == "inputs" %}Our stand-in inputs account for the exports without
        trading in the paper's example: {{ example_export_before.ours }} as described and
        {{ example_export_before.matched }} when load and PV are fitted to its flows, against
        {{ example_export_before.published }}.{% endif %}
      - >-
        {% if not ces500_ssr_max.holds %}With the larger community store, our self-sufficiency reaches
        {{ ces500_ssr_max.ours }} (paper {{ ces500_ssr_max.published }}).{% endif %}
      - >-
        {% if not ces500_ssr_max.holds %}It reaches {{ ces500_ssr_max.under.store_without_end_value }} on matched
        inputs if, as in the printed objective, the store puts no value on energy left at the day's end.{% endif %}
      - >-
        {% if v2h_import_fall.explained == "open" %}No run explains why trading with vehicle-to-home cuts summer
        imports by {{ v2h_import_fall.ours }} in the case for which the paper reports
        {{ v2h_import_fall.published }}.{% endif %}
    - - >-
        {% if weeks_are_chained.ours %}Our cars' weeks are not real weeks: they are chained from single surveyed days,
        and weighted to the paper's Table 2 ({{ see("real_weeks") }}).{% endif %}
      - >-
        With generated weeks in place of the surveyed ones, trading with vehicle-to-home saves
        {{ annual_v2h.under.generated_cars }} and not {{ annual_v2h.ours|n(1) }}, and the mean bill is
        {{ bill_mean.under.generated_cars }} and not {{ bill_mean.ours|n }}.
    - - >-
        With vehicle-to-home, the bidding settles within its limit on {{ settled_percent.ours|n }} % of days; on any
        other the last bids stand, as in the paper.
      - >-
        Allowing more rounds takes the summer saving, where nearly all homes have PV and a car, from
        {{ v2h_saving_high.ours|n(2) }} to {{ v2h_saving_high.under.many_rounds }}.
      - >-
        {% if annual_v2h.holds and annual_v1g.holds and combination_beats_either.ours %}In sum, the paper's case for
        joining trading with vehicle-to-home stands{% if not v2h_import_fall.holds %}, though not all of its summer
        flows do{% endif %}.{% else %}In sum, this run does not confirm all of the paper's annual savings.{% endif %}
  source_of_saving:
    - >-
      Netting flows that happen anyway gives {{ netting_saving.ours|n(1) }} GBP a year. Rescheduled charging makes it
      {{ annual_v1g.ours|n(1) }}, and cars that supply their homes {{ annual_v2h.ours|n(1) }}.
  who_gains:
    - >-
      A home with only a car saves {{ saving_of_car_only.ours|n }} GBP a year, with only PV
      {{ saving_of_pv_only.ours|n }}, with both {{ saving_of_both.ours|n }}, and with neither
      {{ saving_of_neither.ours|n }}.
  readings:
    Homes and weather: >-
      The paper does not say which London homes it used. We draw 50, with the seed, from those that are
      complete in all three weeks and read zero less than half of the time. Measured weather is Bedford's,
      46 km from the paper's Rothamsted. Measured inputs are not scaled; sample inputs are scaled to Table 3.
    Weeks: >-
      Each week starts at 05:30, local time, on Table 3's first date, and the diaries keep their weekdays.
      Fig. 5 of the paper starts on a Monday, but 4 June 2013 was a Tuesday.
    Cars: >-
      The paper's travel survey needs a licence, and is used only if the user supplies it. Otherwise, on measured
      data, single days of the US National Household Travel Survey of 2022 are chained into weeks, from cars that are
      alike; on sample data, weeks are generated. Neither are real weeks. Those that pass the paper's filter are
      weighted to its Table 2, whose figures are therefore calibrated, and 50 are drawn as in the paper. A car is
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
      On a day that reaches the 25-round limit the last bids stand, as in the paper, and are billed at the
      prices that they give. The share that converged is reported.
    Community storage: >-
      The paper gives only its size. We give it the cars' losses and end-of-day value, a power of half its
      capacity, an empty start, and a nominal 0.05 GBP per kW of daily peak. It never charges and discharges
      at once. Lambda is the root of the operator's daily cash flow. It is negative on a day that fills the
      store, and can put the buying price below the selling price on a day that empties it.
    Words in findings: >-
      We read "markedly" as more than a quarter greater, "similar" as within a quarter (5 points for a
      ratio), "negligible" and "very similar" as within a tenth, and "middling" as 40 to 60 %.
  figures:
    savings:
      main: true
      caption: >-
        What each system saves a home against one-way chargers without trading. Bars are ours, on inputs as
        described; diamonds are the values that the paper's text states.
      see: >-
        {% if combination_beats_either.ours %}Trading and vehicle-to-home save more together than either does
        alone.{% else %}Together, trading and vehicle-to-home do not save markedly more than the better one
        alone.{% endif %}
    gains:
      main: true
      caption: >-
        Annual saving by what a home owns, as PV spreads. Each point is a mean over the shares of homes with a car.
      see: >-
        {% if passive_gain_most_high_pv.ours %}In (b), even homes that own neither gain more where PV is
        common.{% endif %}
    fig02:
      notebook: microgrid
      inputs: [weather]
      caption: The cars' fuel economy against outdoor temperature.
      see: In a week whose square lies below the dotted line, trips take more energy than the rating implies.
    fig03:
      notebook: microgrid
      inputs: []
      caption: Internal prices against the ratio of supply to demand (Eqs. 4 and 5).
      see: Once supply meets demand, both equal the grid's export price.
    fig04:
      notebook: microgrid
      inputs: []
      caption: The mixes of PV and car ownership, and their four quadrants.
      see: Each cell is one case, and gives the share of homes that own both.
    fig05:
      notebook: microgrid
      caption: One week of the microgrid, summed over all homes.
      see: >-
        {% if example_tracking.ours %}Charging follows the sun, and discharge at night follows the load.
        {% endif %}Neighbours share {{ example_shared_after.ours }} (paper {{ example_shared_after.published }}).
    fig06:
      notebook: grids
      caption: >-
        Performance over the summer week, for each system and penetration. Each column has one colour scale,
        on which darker is better. Savings are against the grid tariff with V1G.
      see: >-
        {% if pv_matters_more.ours %}Self-sufficiency changes more with PV, across a block, than with cars, down
        it.{% endif %}
    fig07:
      caption: >-
        Self-sufficiency (top) and saving against the grid tariff with V1G (bottom) by season,
        as means over each quadrant.
      see: "{% if winter_tenth.ours %}Winter's values are about an order of magnitude below summer's.{% endif %}"
    fig08:
      notebook: grids
      caption: >-
        Annual saving against the grid tariff with V1G, in GBP a home, by what the home owns. Blocks in
        which no home can save are blank.
      see: "{% if largest_is_ev_only.ours %}Homes with only a car, among many with PV, save most.{% endif %}"
    fig09:
      caption: >-
        Annual saving against the grid tariff with V1G by kind of driver and by PV orientation. A home
        with both technologies counts in an EV group and in a PV group.
      see: >-
        Over all quadrants, commuters save {{ commuter_v2h.ours }} with V2H (paper {{ commuter_v2h.published|n }}),
        and other drivers {{ non_commuter_v2h.ours|n(1) }} ({{ non_commuter_v2h.published|n }}).
    convergence:
      caption: How far the bidding converges, over all seasons and penetrations.
      see: With V2H, {{ settled_percent.ours|n }} % of days settle within the limit.
  tables:
    table02:
      inputs: [trips]
      caption: >-
        The cars left after each filter, with their miles and trips a week. Weeks that are not real are then weighted
        to the paper's Table 2. The share at home at 03:00 is of the nights after a day of driving.
    real_weeks:
      notebook: microgrid
      inputs: [trips]
      caption: >-
        Our weeks beside real ones, for homes with one car. Great Britain's are from the paper's Table 2, and Puget
        Sound's from that region's household travel survey of 2017. A blank was not published.
    table03:
      caption: >-
        The representative weeks as run. A scale of 1 means that the input was used as read. The paper has
        26.3, 97.7 and 226.7 W/m², and 13.7, 10.0 and 10.0 kWh a day.
    table04: {inputs: [], caption: The systems.}
    savings_by_household: {caption: "Annual saving against the grid tariff with V1G by what a home owns, in GBP."}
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
  combination_beats_either: {kind: finding, section: abstract,
    text: Trading with vehicle-to-home saves markedly more than either does alone}
  v2g_negligible: {kind: finding, section: abstract,
    text: Allowing vehicle-to-grid as well as vehicle-to-home changes annual savings negligibly}
  all_classes_gain: {kind: finding, section: abstract,
    text: Every class of household gains from trading,
    not_counted: "It holds by construction: prices lie between the grid's two, so every kWh shared saves both sides money."}
  saves_at_every_penetration: {kind: finding, section: abstract,
    text: Trading saves money at every penetration,
    not_counted: "It holds by construction: prices lie between the grid's two, so every kWh shared saves both sides money."}
  v1g_modest: {kind: finding, section: abstract,
    text: "Trading with one-way chargers improves self-sufficiency, energy balance and bills"}
  some_save_over_200: {kind: finding, section: abstract,
    text: Some households save over 200 GBP a year}
  annual_best: {kind: approximate, section: abstract, published: "100", unit: GBP/year, headline: true,
    text: "A typical home's annual saving, at best"}
  bill_mean: {kind: approximate, section: abstract, published: "540", unit: GBP/year, headline: true,
    text: Mean annual bill without trading}
  # Inputs
  round_trip: {kind: exact, section: section 2.1, published: "84.9", unit: "%",
    text: Round-trip efficiency of a car used as storage,
    not_counted: "It is arithmetic on the paper's printed inputs."}
  capacity_factor: {kind: approximate, section: section 2.1, published: "11.8", unit: "%",
    text: Capacity factor of south-facing PV}
  cars_unused: {kind: approximate, section: section 2.1, published: "18", unit: "%",
    text: Cars that make no trip in the week}
  cars_viable: {kind: approximate, section: Table 2, published: "7769", unit: cars,
    text: Surveyed urban cars of one-car homes whose week suits a 30 kWh battery}
  viable_mean_miles: {kind: approximate, section: Table 2, published: "84.0", unit: miles/week,
    text: Mean distance of the cars that suit the battery}
  viable_median_miles: {kind: approximate, section: Table 2, published: "54", unit: miles/week,
    text: Median distance of the cars that suit the battery}
  viable_mean_trips: {kind: approximate, section: Table 2, published: "12.2", unit: trips/week,
    text: Mean number of trips of the cars that suit the battery}
  viable_median_trips: {kind: approximate, section: Table 2, published: "11", unit: trips/week,
    text: Median number of trips of the cars that suit the battery}
  final_mean_miles: {kind: approximate, section: Table 2, published: "78.1", unit: miles/week,
    text: Mean distance of the 50 cars simulated}
  final_median_miles: {kind: approximate, section: Table 2, published: "53.3", unit: miles/week,
    text: Median distance of the 50 cars simulated}
  final_mean_trips: {kind: approximate, section: Table 2, published: "12.4", unit: trips/week,
    text: Mean number of trips of the 50 cars simulated}
  final_median_trips: {kind: approximate, section: Table 2, published: "12", unit: trips/week,
    text: Median number of trips of the 50 cars simulated}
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
    text: Annual insolation that Table 3 implies,
    not_counted: "It is arithmetic on the paper's printed inputs."}
  both_share: {kind: exact, section: section 2.3, published: "12", unit: "%",
    text: "Homes with PV and a car, when 60 % have a car and 20 % PV",
    not_counted: "It is arithmetic on the paper's printed inputs."}
  # The summer week at 80 % PV and 40 % EV
  example_tracking: {kind: finding, section: section 3.1,
    text: "In summer with trading and vehicle-to-grid, charging follows PV and night-time discharge follows the load"}
  example_shared_before: {kind: approximate, section: section 3.1, published: "619", unit: kWh,
    text: "Shared energy in the summer week at 80 % PV and 40 % EV without trading"}
  example_shared_after: {kind: approximate, section: section 3.1, published: "1681", unit: kWh,
    text: "Shared energy in the summer week at 80 % PV and 40 % EV with trading and vehicle-to-grid"}
  example_import_before: {kind: approximate, section: section 3.1, published: "1714", unit: kWh,
    text: "Imports in the summer week at 80 % PV and 40 % EV without trading"}
  example_import_after: {kind: approximate, section: section 3.1, published: "701", unit: kWh,
    text: "Imports in the summer week at 80 % PV and 40 % EV with trading and vehicle-to-grid",
    not_counted: "It follows from two other claims: the figure without trading, and its fall."}
  example_import_fall: {kind: approximate, section: section 3.1, published: "59", unit: "%",
    text: "Fall in summer imports at 80 % PV and 40 % EV with trading and vehicle-to-grid"}
  example_export_before: {kind: approximate, section: section 3.1, published: "2012", unit: kWh,
    text: "Exports in the summer week at 80 % PV and 40 % EV without trading"}
  example_export_after: {kind: approximate, section: section 3.1, published: "908", unit: kWh,
    text: "Exports in the summer week at 80 % PV and 40 % EV with trading and vehicle-to-grid",
    not_counted: "It follows from two other claims: the figure without trading, and its fall."}
  example_export_fall: {kind: approximate, section: section 3.1, published: "55", unit: "%",
    text: "Fall in summer exports at 80 % PV and 40 % EV with trading and vehicle-to-grid"}
  example_ssr_before: {kind: approximate, section: section 3.1, published: "55", unit: "%",
    text: "Self-sufficiency in the summer week at 80 % PV and 40 % EV without trading"}
  example_ssr_after: {kind: approximate, section: section 3.1, published: "86", unit: "%",
    text: "Self-sufficiency in the summer week at 80 % PV and 40 % EV with trading and vehicle-to-grid"}
  example_saving: {kind: approximate, section: section 3.1, published: "3.19", unit: GBP/week,
    text: "Summer saving at 80 % PV and 40 % EV with trading and vehicle-to-grid"}
  # The summer week, over all penetrations
  pv_matters_more: {kind: finding, section: section 3.1,
    text: PV penetration matters more to self-sufficiency than EV penetration}
  sharing_peaks_mid: {kind: finding, section: section 3.1,
    text: Shared energy and savings peak at middling PV penetration}
  balance_best_mid: {kind: finding, section: section 3.1,
    text: Peak load and energy balance are best at middling PV penetration}
  base_ssr_min: {kind: approximate, section: section 3.1, published: "11", unit: "%",
    text: Lowest summer self-sufficiency without trading}
  base_ssr_max: {kind: approximate, section: section 3.1, published: "58", unit: "%",
    text: Highest summer self-sufficiency without trading}
  base_ebi_min: {kind: approximate, section: section 3.1, published: "21", unit: "%",
    text: Lowest summer energy balance index without trading}
  base_ebi_max: {kind: approximate, section: section 3.1, published: "57", unit: "%",
    text: Highest summer energy balance index without trading}
  base_peak_min: {kind: approximate, section: section 3.1, published: "40.5", unit: kW,
    text: Lowest summer peak without trading}
  base_peak_max: {kind: approximate, section: section 3.1, published: "91.7", unit: kW,
    text: Highest summer peak without trading}
  base_shared_min: {kind: approximate, section: section 3.1, published: "282", unit: kWh,
    text: Least energy shared in summer without trading}
  base_shared_max: {kind: approximate, section: section 3.1, published: "873", unit: kWh,
    text: Most energy shared in summer without trading}
  base_pv_helps: {kind: finding, section: section 3.1,
    text: "Without trading, more PV raises self-sufficiency and energy balance"}
  base_ev_lowers: {kind: finding, section: section 3.1,
    text: "Without trading, more EVs lower self-sufficiency and energy balance"}
  base_ev_helps_high_pv: {kind: finding, section: section 3.1,
    text: "Without trading and at high PV penetration, more EVs improve the energy balance"}
  g_v2h_needs_both: {kind: finding, section: section 3.1,
    text: Vehicle-to-home without trading does negligibly little at low penetrations}
  g_v2h_lowers_peak: {kind: finding, section: section 3.1,
    text: Vehicle-to-home without trading lowers the peak at high penetrations}
  g_v2h_shares_less: {kind: finding, section: section 3.1,
    text: "Without trading, vehicle-to-home lowers the energy shared"}
  g_v2h_ssr_max: {kind: approximate, section: section 3.1, published: "72", unit: "%",
    text: Highest summer self-sufficiency with vehicle-to-home but no trading}
  g_v2h_ebi_max: {kind: approximate, section: section 3.1, published: "70", unit: "%",
    text: Highest summer energy balance index with vehicle-to-home but no trading}
  v1g_shared_rise: {kind: finding, section: section 3.1,
    text: "Trading with one-way chargers typically raises shared energy by 20 % or more"}
  v1g_shared_rise_max: {kind: approximate, section: section 3.1, published: "250", unit: kWh,
    text: Largest rise in shared energy with trading and one-way chargers}
  v1g_shared_max: {kind: approximate, section: section 3.1, published: "1119", unit: kWh,
    text: Most energy shared with trading and one-way chargers}
  v1g_shared_max_case: {kind: finding, section: section 3.1,
    text: "Trading with one-way chargers shares most at 40 % PV and 90 % EV"}
  v1g_below_g_v2h: {kind: finding, section: section 3.1,
    text: Trading with one-way chargers improves self-sufficiency less than vehicle-to-home without trading does}
  v1g_peak_unchanged: {kind: finding, section: section 3.1,
    text: Trading with one-way chargers leaves the peak load about where it was}
  v1g_saving_max: {kind: approximate, section: section 3.1, published: "2.28", unit: GBP/week,
    text: Highest summer saving with trading and one-way chargers}
  v1g_saving_max_case: {kind: finding, section: section 3.1,
    text: Trading with one-way chargers saves most at middling PV and high EV penetration}
  v2h_mostly_better: {kind: finding, section: section 3.1,
    text: "Trading with vehicle-to-home beats either alone, and neither, at most penetrations"}
  v2h_like_v1g_low_pv: {kind: finding, section: section 3.1,
    text: "Below 20 % PV, trading with vehicle-to-home is similar to trading with one-way chargers"}
  v2h_shared_rise: {kind: finding, section: section 3.1,
    text: Trading with vehicle-to-home often adds several hundred kWh of shared energy}
  v2h_shared_rise_max: {kind: finding, section: section 3.1,
    text: "At its best, trading with vehicle-to-home adds over 1 MWh of shared energy in the summer week"}
  v2h_shared_rise_case: {kind: finding, section: section 3.1,
    text: "Trading with vehicle-to-home adds most shared energy from 60 % PV and up to 40 % EV"}
  v2h_import_before: {kind: approximate, section: section 3.1, published: "1952", unit: kWh,
    text: "Summer imports at 60 % PV and 40 % EV without trading"}
  v2h_import_after: {kind: approximate, section: section 3.1, published: "1071", unit: kWh,
    text: "Summer imports at 60 % PV and 40 % EV with trading and vehicle-to-home",
    not_counted: "It follows from two other claims: the figure without trading, and its fall."}
  v2h_import_fall: {kind: approximate, section: section 3.1, published: "45", unit: "%",
    text: "Fall in summer imports at 60 % PV and 40 % EV with trading and vehicle-to-home"}
  v2h_ssr_max: {kind: approximate, section: section 3.1, published: "88", unit: "%",
    text: Highest summer self-sufficiency with trading and vehicle-to-home}
  v2h_ebi_max: {kind: approximate, section: section 3.1, published: "87", unit: "%",
    text: Highest summer energy balance index with trading and vehicle-to-home}
  v2h_saving_max: {kind: approximate, section: section 3.1, published: "3.54", unit: GBP/week,
    text: Highest summer saving with trading and vehicle-to-home}
  base_peak_high: {kind: approximate, section: section 3.1, published: "90", unit: kW,
    text: "Summer peak at 90 % PV and EV without trading"}
  v2h_peak_high: {kind: approximate, section: section 3.1, published: "58", unit: kW,
    text: "Summer peak at 90 % PV and EV with trading and vehicle-to-home",
    not_counted: "It follows from two other claims: the figure without trading, and its fall."}
  v2h_peak_fall: {kind: approximate, section: section 3.1, published: "36", unit: "%",
    text: "Fall in the summer peak at 90 % PV and EV with trading and vehicle-to-home"}
  v2g_like_v2h: {kind: finding, section: section 3.1,
    text: "With trading, vehicle-to-grid differs negligibly from vehicle-to-home on all five summer indicators"}
  v2g_shares_more_mid: {kind: finding, section: section 3.1,
    text: "At middling PV penetration, vehicle-to-grid shares more than vehicle-to-home"}
  ces100_ssr_max: {kind: approximate, section: section 3.1, published: "73", unit: "%",
    text: Highest summer self-sufficiency with the 100 kWh community store}
  ces100_ebi_max: {kind: approximate, section: section 3.1, published: "74", unit: "%",
    text: Highest summer energy balance index with the 100 kWh community store}
  ces500_ssr_max: {kind: approximate, section: section 3.1, published: "87", unit: "%",
    text: Highest summer self-sufficiency with the 500 kWh community store}
  ces500_ebi_max: {kind: approximate, section: section 3.1, published: "86", unit: "%",
    text: Highest summer energy balance index with the 500 kWh community store}
  ces500_peak_high: {kind: approximate, section: section 3.1, published: "39", unit: kW,
    text: "Summer peak at 90 % PV and EV with the 500 kWh community store"}
  ces500_needs_high_pv: {kind: finding, section: section 3.1,
    text: "The 500 kWh community store beats the 100 kWh one only above 60 % PV"}
  ces500_like_v2h: {kind: finding, section: section 3.1,
    text: The 500 kWh community store gives similar independence to trading with vehicle-to-home in most penetrations}
  ces_shaves_peak: {kind: finding, section: section 3.1,
    text: Community storage lowers the peak more than vehicle-to-home does}
  autumn_smaller: {kind: finding, section: section 3.1,
    text: Savings are smaller in autumn than in summer}
  autumn_same_order: {kind: finding, section: section 3.1,
    text: "In autumn, trading with vehicle-to-home still beats either alone"}
  winter_tenth: {kind: finding, section: section 3.1,
    text: Winter savings and self-sufficiency are about an order of magnitude below summer's}
  # Annual bills
  bill_neither: {kind: approximate, section: section 3.2, published: "590", unit: GBP/year,
    text: Bill without trading of a home with neither PV nor an EV}
  bill_ev: {kind: approximate, section: section 3.2, published: "770", unit: GBP/year,
    text: Bill without trading of a home with only an EV}
  bill_pv: {kind: approximate, section: section 3.2, published: "380", unit: GBP/year,
    text: Bill without trading of a home with only PV}
  bill_both: {kind: approximate, section: section 3.2, published: "440", unit: GBP/year,
    text: Bill without trading of a home with PV and an EV}
  annual_g_v2h_both: {kind: approximate, section: section 3.2, published: "44", unit: GBP/year,
    text: Saving from vehicle-to-home alone of a home with PV and an EV}
  annual_v1g: {kind: approximate, section: section 3.2, published: "38", unit: GBP/year,
    text: Mean saving with trading and one-way chargers}
  annual_v1g_max: {kind: approximate, section: section 3.2, published: "54", unit: GBP/year,
    text: Highest mean saving with trading and one-way chargers}
  annual_v2h: {kind: approximate, section: section 3.2, published: "60", unit: GBP/year, headline: true,
    text: "Annual saving: trading, and cars powering homes"}
  annual_v2h_high_pv: {kind: approximate, section: section 3.2, published: "90", unit: GBP/year,
    text: Saving with trading and vehicle-to-home at high PV penetration}
  annual_v2g: {kind: approximate, section: section 3.2, published: "60", unit: GBP/year,
    text: Mean saving with trading and vehicle-to-grid}
  annual_ces100: {kind: approximate, section: section 3.2, published: "51", unit: GBP/year,
    text: Mean saving with the 100 kWh community store}
  annual_ces500: {kind: approximate, section: section 3.2, published: "60", unit: GBP/year,
    text: Mean saving with the 500 kWh community store}
  both_gain_from_trade: {kind: finding, section: section 3.2,
    text: "Trading markedly raises what homes with PV and an EV save by vehicle-to-home, even at 90 % of each"}
  passive_gain_less: {kind: finding, section: section 3.2,
    text: Homes with neither PV nor an EV gain less than owners do}
  largest_is_ev_only: {kind: finding, section: section 3.2,
    text: The largest savings go to EV-only homes at high PV penetration}
  pv_only_in_sellers_market: {kind: finding, section: section 3.2,
    text: PV-only homes gain most at low PV and high EV penetration}
  g_v2h_only_both_gain: {kind: finding, section: section 3.2,
    text: "Without trading, only homes with PV and an EV gain from vehicle-to-home"}
  v1g_peaks_mid: {kind: finding, section: section 3.2,
    text: Annual savings with trading and one-way chargers peak at middling PV penetration}
  v2h_peaks_high: {kind: finding, section: section 3.2,
    text: Annual savings with trading and vehicle-to-home keep rising past middling PV penetration}
  pv_owners_jump_more: {kind: finding, section: section 3.2,
    text: Adding vehicle-to-home to trading helps PV owners more than EV owners}
  ces_more_even: {kind: finding, section: section 3.2,
    text: Community storage spreads the gain more evenly than vehicle-to-home}
  ces_saves_like_v2h: {kind: finding, section: section 3.2,
    text: The 500 kWh community store saves about as much as trading with vehicle-to-home,
    not_counted: "It repeats the claims on the mean savings of the two systems."}
  commuters_gain_less: {kind: finding, section: section 3.2,
    text: Commuters gain less than other drivers,
    not_counted: "It repeats the four claims on the savings of the two kinds of driver."}
  commuter_v1g: {kind: approximate, section: section 3.2, published: "29", unit: GBP/year,
    text: A commuter's saving with trading and one-way chargers}
  non_commuter_v1g: {kind: approximate, section: section 3.2, published: "47", unit: GBP/year,
    text: A non-commuter's saving with trading and one-way chargers}
  commuter_v2h: {kind: approximate, section: section 3.2, published: "60", unit: GBP/year,
    text: A commuter's saving with trading and vehicle-to-home}
  non_commuter_v2h: {kind: approximate, section: section 3.2, published: "77", unit: GBP/year,
    text: A non-commuter's saving with trading and vehicle-to-home}
  commuter_gap_grows: {kind: finding, section: section 3.2,
    text: Non-commuters' lead in savings over commuters grows with EV penetration}
  drivers_like_pv: {kind: finding, section: section 3.2,
    text: More PV raises the savings of both commuters and other drivers}
  orientations_alike: {kind: finding, section: section 3.2,
    text: "Savings are very similar for south-, east- and west-facing PV"}
  south_suffers_high_pv: {kind: finding, section: section 3.2,
    text: High PV penetration costs south-facing homes the most}
  bill_south: {kind: approximate, section: section 3.2, published: "362", unit: GBP/year,
    text: Bill without trading of a home with south-facing PV}
  bill_east_west: {kind: approximate, section: section 3.2, published: "431", unit: GBP/year,
    text: Bill without trading of a home with east- or west-facing PV}
  # The discussion
  mid_saving: {kind: approximate, section: section 4, published: "2.42", unit: GBP/week, headline: true,
    text: "Summer saving: trading, 40 % PV and two-way cars"}
  mid_saving_share: {kind: approximate, section: section 4, published: "33", unit: "%",
    text: "Share of the summer bill saved at 40 % PV and EV with trading and vehicle-to-home"}
  mid_ssr_before: {kind: approximate, section: section 4, published: "41", unit: "%",
    text: "Summer self-sufficiency at 40 % PV and EV without trading"}
  mid_ssr_after: {kind: approximate, section: section 4, published: "60", unit: "%",
    text: "Summer self-sufficiency at 40 % PV and EV with trading and vehicle-to-home"}
  g_v2h_saving_high: {kind: approximate, section: section 4, published: "1.02", unit: GBP/week,
    text: "Summer saving at 90 % PV and EV with vehicle-to-home but no trading"}
  v1g_saving_high: {kind: approximate, section: section 4, published: "1.52", unit: GBP/week,
    text: "Summer saving at 90 % PV and EV with trading and one-way chargers"}
  v2h_saving_high: {kind: approximate, section: section 4, published: "3.23", unit: GBP/week, headline: true,
    text: "Summer saving: trading, 90 % PV and two-way cars"}
  combination_at_high: {kind: finding, section: section 4,
    text: "Trading with vehicle-to-home beats either alone even at 90 % PV and EV",
    not_counted: "It repeats the three claims on savings at 90 % PV and EV."}
  non_commuter_lead: {kind: approximate, section: section 4, published: "28", unit: "%",
    text: How much more non-commuters save than commuters with trading and vehicle-to-home,
    not_counted: "It is the ratio of two other claims, the savings of the two kinds of driver."}
  passive_gain_most_high_pv: {kind: finding, section: section 4,
    text: Homes with neither PV nor an EV gain most in a buyer's market}
  passive_always_below_ev: {kind: finding, section: section 4,
    text: Homes with neither PV nor an EV always gain less than EV-only homes}
  passive_sometimes_above_pv: {kind: finding, section: section 4,
    text: Homes with neither PV nor an EV sometimes gain more than PV-only homes}
