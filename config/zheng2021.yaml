# Zheng et al. (2021). Each key is documented in src/peerwatt/studies/zheng2021/config.py.
# "Ours" marks a value that is not in the paper's text. We lack its Fig. 5 and its Supplementary Material.
inputs: # all ours
  day: 2013-06-21
  price_day: 2009-06-21
  tilt_deg: 35
  azimuth_deg: 180

parameters:
  trading: true
  engine: fast
  big_m: null
  big_m_values: [10, 50, 90, 100, 150, 200, 500, 1000]
  big_m_on_totals: false
  sweep_to_kwh: 300
  placements: 30 # ours
  sellers: # Table 1; the buses are ours
    S1: {kwh: 50, bus: 5}
    S2: {kwh: 100, bus: 6}
  buyers:
    B1: {kwh: 50, bus: 1}
    B2: {kwh: 100, bus: 2}
    B3: {kwh: 80, bus: 3}
    B4: {kwh: 70, bus: 4}
  tariff: {grid_price: 0.5, slope: 0.001, feed_in: 0.4, trade_cost: 0.01}
  network:
    base_kva: 1000
    root: 1
    lines: # Table 2: from, to, r, x, limit
      - [1, 2, 0.041, 0.052, 3]
      - [2, 3, 0.049, 0.055, 3]
      - [3, 4, 0.066, 0.070, 3]
      - [2, 5, 0.036, 0.049, 3]
      - [3, 6, 0.056, 0.078, 3]
    loads: {2: [0.5, 0.1], 3: [0.5, 0.1], 4: [0.5, 0.1], 5: [0.5, 0.1], 6: [0.5, 0.1]}
    units: # Table 3
      G1: {bus: 2, a: 0.99, b: 3.76, p: [0, 1.5], q: [-1, 1]}
      G2: {bus: 3, a: 1.33, b: 3.81, p: [0, 1.5], q: [-0.5, 0.5]}
      G3: {bus: 4, a: 0.68, b: 4.53, p: [0, 1.5], q: [-0.5, 0.5]}
    v_min: 0.9
    v_max: 1.05
    root_voltage: null
  solver_precision: 1.0e-10 # ours
  recovery:
    tolerances: [1.0e-10, 1.0e-9, 1.0e-8, 1.0e-7, 1.0e-6]
    first_penalty: 1.0e-4
    growth: 2
    most_penalty: 10
    most_iterations: 50 # ours
  day: {mean_price: 0.15, feed_in_share: 0.7, trade_cost: 0.005} # the mean is ours

scenarios:
  benchmark: {}
  units_at_1_2_3: {network: {units: {G1: {bus: 1}, G2: {bus: 2}, G3: {bus: 3}}}}

analysis:
  main: benchmark

matched:
  summary: >-
    In the 24-hour case, each peer's profile is scaled so that its revenue or cost without trading is the paper's.
    The benchmark hour and the feeder do not change.
  parameters: {placements: 0}
  figures: # each has the name of its peer
    S1: {value: 97.13, unit: EUR, section: Table 7, claims: [day_s1_without],
      text: Seller 1's revenue over the day without trading}
    S2: {value: 68.234, unit: EUR, section: Table 7, claims: [day_s2_without],
      text: Seller 2's revenue over the day without trading}
    B1: {value: 45.23, unit: EUR, section: Table 7, claims: [day_b1_without],
      text: Buyer 1's cost over the day without trading}
    B2: {value: 72.62, unit: EUR, section: Table 7, claims: [day_b2_without],
      text: Buyer 2's cost over the day without trading}
    B3: {value: 95.83, unit: EUR, section: Table 7, claims: [day_b3_without],
      text: Buyer 3's cost over the day without trading}
    B4: {value: 128.53, unit: EUR, section: Table 7, claims: [day_b4_without],
      text: Buyer 4's cost over the day without trading}

experiments:
  # Readings of the text. Each is run whole.
  load_at_every_bus:
    title: A fixed load at bus 1 too
    why: The text gives one demand for the buses, and does not say whether the bus at the link to the grid has it.
    parameters: {network: {loads: {1: [0.5, 0.1]}}, placements: 0}
  root_at_1_pu:
    title: Bus 1 held at 1 p.u.
    why: The text gives no voltage for the link to the grid, and 1 p.u. is the usual choice.
    parameters: {network: {root_voltage: 1}, placements: 0}
  limits_on_squared_voltage:
    title: Limits on the squared voltage
    why: >-
      The case study calls 0.9 and 1.05 limits on the magnitude, but Eq. 27 and the nomenclature put the same symbols
      on its square. The magnitude then lies between their square roots.
    parameters: {network: {v_min: 0.948683, v_max: 1.024695}, placements: 0}
  # Departures from the text, other inputs and tests of sensitivity. They explain nothing.
  big_m_on_totals:
    title: M also bounds each peer's traded total
    why: >-
      Multiplying out Eq. 15 leaves the product of a binary and a peer's traded total, and linearising that puts the
      total under M. Eq. 18 prints another form, so this is no reading of the text.
    explains: false
    parameters: {big_m_on_totals: true, placements: 0}
    scenarios: [benchmark]
    claims: [small_m_fails, large_m_agree, milp_benefit]
  units_from_bus_1:
    title: Generators at buses 1, 2 and 3
    why: >-
      The text puts them at buses 2, 3 and 4, so this is no reading of it. But it also names a generator at the link
      to the grid, and we lack Fig. 5, which shows the places.
    explains: false
    parameters: {network: {units: {G1: {bus: 1}, G2: {bus: 2}, G3: {bus: 3}}}, big_m_values: [], placements: 0}
    scenarios: [benchmark]
    claims: &feeder_claims [flow_cost, flow_cost_nonconvex, flow_cost_strict, "relaxation_exact*", solvers_agree,
      strict_needs_recovery]
  default_precision:
    title: The cone solver at a precision of 1e-8
    why: The paper solves with MOSEK and gives no settings. MOSEK's default tolerance for cone programs is 1e-8.
    explains: false
    parameters: {solver_precision: 1.0e-8, big_m_values: [], placements: 0}
    scenarios: [benchmark]
    claims: *feeder_claims
  prices_within_fig_10:
    title: The day's price from 0.10 to 0.20 EUR/kWh
    why: We lack the paper's prices, so this is another stand-in. The axis of its Fig. 10 spans this range.
    explains: false
    base: matched
    parameters: {day: {price_range: [0.10, 0.20]}, big_m_values: []}
    scenarios: [benchmark]
    claims: ["day_*"]
  equinox:
    title: Demand and sun of 21 March
    why: The text names no date for the 24-hour case, so this is another stand-in, with a day of average length.
    explains: false
    base: matched
    inputs: {day: 2013-03-21}
    parameters: {big_m_values: []}
    scenarios: [benchmark]
    claims: ["day_*"]

control:
  parameters: {trading: false, placements: 0}
  claims: [price, cost_with, revenue_with, benefit, b4_cost_with, same_from_grid, all_gain, "b2_*_most", "*_turn_*",
    milp_benefit, large_m_agree, "flow_cost*", day_all_gain, day_buyers_gain_more, "day_*_with_p2p",
    "day_*_benefit_pct"]

quick_settings:
  parameters: {placements: 3}
  scenarios: {units_at_1_2_3: null}
  experiments:
    root_at_1_pu: {parameters: {big_m_values: []}}
    load_at_every_bus: null
    limits_on_squared_voltage: null
    big_m_on_totals: null
    units_from_bus_1: null
    default_precision: null
    prices_within_fig_10: null
    equinox: null
