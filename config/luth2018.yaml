# Lüth et al. (2018). Each key is documented in src/peerwatt/studies/luth2018/config.py.
# Prices are in GBP per kWh. "Ours" marks a value that the paper does not give.
inputs:
  start: 2012-01-01
  end: 2012-10-01
  load:
    communities: 3
    kwh_a_month: [1590, 690, 660, 900]
    tariff: Std
    group: Affluent
    scale: first # ours; or all, or none
    pool: 16 # ours
    completeness: 0.99 # ours
    most_at_night: 0.5 # ours
    reverse_others: false # ours
  pv: {tilt_deg: 35, azimuth_deg: 180, power_per_c: -0.0037, losses: 0.14} # ours, but for the tilt
  wind: {hub_height_m: 10, curve: null} # ours

parameters:
  engine: fast
  houses:
    - {wind_kw: 2.3, pv_kw: 4, battery: true}
    - {pv_kw: 4}
    - {battery: true}
    - {wind_kw: 2.3, battery: true}
  generation_kwh: null
  battery: {kwh: 4, kw: 2.5, round_trip: 0.885}
  hub: {kwh: 13.2, kw: 3.3, round_trip: 0.89}
  loss: 0.076
  mean_grid_price: 0.142
  local_price_share: 0.64
  grid_to_storage: false
  loss_on_hub: true
  trading: true

scenarios:
  as_described: {}
  implied_generation: {generation_kwh: 19400}

analysis:
  main: as_described
  example_day: 2012-04-19
  windy_day: {instead_of: 2012-04-19, within_days: 30} # ours
  investment:
    usd_per_kwh: 400
    gbp_per_usd: 0.7607 # implied by Table 5
    interest: 0.05
    years: 10
    printed_savings: {private: 931, central: 728}

quick_settings:
  inputs: {start: 2012-04-16, end: 2012-04-23, load: {communities: 2}}
  experiments: {hub_without_loss: null, night_load: null, equipment_reversed: null}
  control: null

matched:
  summary: >-
    The demand of the two undescribed communities and the wind speed are each multiplied by one factor, to give the
    demand and generation of the paper’s case with neither trade nor storage. Every difference that inputs
    explain rests on these two factors. The second shows how much generation the paper had, and not its source.
  scenarios: [as_described]
  claims: &of_one_scenario ["reference_*", "private_*", "central_*", "trade_*", "flexi_*", "hub_*",
    half_from_renewables, evening_grid_falls, designs_alike, all_features_save, features_in_order, matched_hub,
    priced_private, pricing_reverses_order, design_matters_more, both_viable]
  figures:
    demand: {value: 31397, unit: kWh, section: Table 3,
      claims: [reference_grid_kwh, reference_grid_pct, reference_cost], # The cost is that energy at a given price.
      text: "Mean demand in nine months, of which 20,345 kWh from the grid is 64.8 %"}
    generation: {value: 19423, unit: kWh, section: Table 3, claims: [reference_own_pct, reference_curtailed_pct],
      text: "Mean generation in nine months, of which 56.9 % meets 35.2 % of demand"}

experiments:
  hub_without_loss:
    title: No network loss on the way to and from the hub
    why: Table 4 lists a loss on the use of the hub, but Eq. 12 has only the battery's own efficiencies.
    base: matched
    parameters: {loss_on_hub: false}
    scenarios: [as_described]
  night_load:
    title: Homes that use most of their energy at night may be drawn
    why: The paper does not say that it left out such homes. We infer it from its flat tariff and its evening peak.
    explains: false
    inputs: {load: {most_at_night: 1}}
    scenarios: [as_described]
    claims: *of_one_scenario
  equipment_reversed:
    title: In the undescribed communities, the smallest home has the most equipment
    why: We give equipment by size of home, as in the one community that the paper describes. The others may differ.
    base: matched
    explains: false
    inputs: {load: {reverse_others: true}}
    scenarios: [as_described]

control:
  parameters: {trading: false}
  scenarios: [as_described]
  claims: ["trade_*", "flexi_*", "hub_*", half_from_renewables, evening_grid_falls, designs_alike,
    all_features_save, features_in_order, both_viable]
