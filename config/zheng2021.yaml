# Zheng et al. (2021). Each key is documented in src/peerwatt/studies/zheng2021/config.py.
# "Ours" marks a value that the paper does not give.
inputs: # all ours
  day: 2013-06-21
  price_day: 2009-06-21
  tilt_deg: 35
  azimuth_deg: 180

parameters:
  engine: fast
  big_m: null
  big_m_values: [10, 50, 90, 100, 150, 200, 500, 1000]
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

quick_settings:
  parameters: {placements: 3}
  scenarios: {units_at_1_2_3: null}

report:
  claims_notebook: tables
  title: "Zheng et al. (2021): equilibrium and power flow"
  citation: >-
    Zheng, Fan, Wei, Xu, Huang and Mei. Distribution optimal power flow with energy sharing via a peer-to-peer
    transactive market. Frontiers in Energy Research 9, 701149 (2021). doi:10.3389/fenrg.2021.701149
  summary: >-
    Two sellers and four buyers each act for themselves, and the grid's price rises with the amount that a buyer
    takes. The price at which all their choices agree is the equilibrium. The trades then enter an optimal power
    flow on a six-bus feeder. The paper prints nearly all its inputs, so most claims here are exact.
  likely_cause: the paper's 24-hour data and its scaling are not given, so our homes, sun and prices stand in for them.
  causes:
    - claims: [flow_cost, flow_cost_nonconvex, flow_cost_strict, flow_cost_other_reading]
      text: >-
        we lack Fig. 5, which places the units and the peers. Moving the units to buses 1, 2 and 3 comes much
        nearer than the text's placing.
    - claims: [small_m_fails]
      text: >-
        no slack at the equilibrium need exceed 37.5, the amount that each buyer takes from the grid, and a
        trade can be split to stay under M.
    - claims: [strict_needs_recovery]
      text: >-
        a gap this small is the solver's precision, and our solver is not the paper's.
  readings:
    The grid's price: >-
      A buyer pays (0.5 + 0.001 g) g for g kWh, so its marginal price is 0.5 + 0.002 g, as Eq. 10 has it.
    What is not unique: >-
      Each peer's total is unique, but not who trades with whom, so we split pro rata. If supply exactly meets all
      demand, we take the lowest price that clears. With no trade there is no price.
    Big M: >-
      We build Eqs. 13 to 19 for every complementary pair, with Eq. 15 as the objective. No slack at the equilibrium
      need exceed 37.5, so the model is feasible from there, not from 100. By default M comes from the data.
    The feeder: >-
      Our copy of the paper lacks Fig. 5. We follow the text: loads at buses 2 to 6 and units at 2, 3 and 4. No price
      is given for the link at bus 1, so it carries nothing, and that bus's voltage is free within the limits. The
      scenario units_at_1_2_3 is the other reading. We put one peer at each bus, and also try other placements.
    Recovery: >-
      The penalty grows as min(tau rho, rho_max). V times I is not convex, as Eq. 30 says, so we write it as a
      difference of squares. To show the procedure on a truly inexact relaxation, we also pay the units to generate.
    The non-convex solve: >-
      SciPy's SLSQP stands in for KNITRO, on a separate model in complex bus voltages. It finds a local optimum.
    The 24-hour case: >-
      Its data is not given. We take four London homes and modelled PV on 21 June 2013, each scaled so that its
      highest hour is the peer's amount in Table 1. The price is Ireland's on 21 June 2009, scaled to a mean of 0.15
      EUR/kWh, the middle of Fig. 10's axis.
    Times: >-
      They depend on the machine, so they are no claims. They are in timings.csv, the one table that changes from
      run to run.
  figures:
    fig05: {inputs: [], caption: "The feeder, with its generators, loads, sellers and buyers. The peers' places are ours."}
    fig06: {inputs: [], caption: Where each buyer's energy comes from.}
    fig07: {inputs: [], caption: Each peer with and without the market.}
    fig08: {inputs: [], caption: "The first buyer's purchases as its demand grows, with the two turning points."}
    fig09: {per_household: true, inputs: [load], caption: The buyers' demand over the day (GMT).}
    fig10: {caption: "The grid's base price over the day, and the equilibrium price in the hours with trade."}
    fig11: {inputs: [weather], caption: The sellers' supply over the day (GMT).}
    voltages: {inputs: [], caption: Bus voltages at the optimum. The lower limit is 0.9 p.u.}
  tables:
    table04: {inputs: [], caption: "Total cost and revenue without and with the market, in dollars."}
    table05: {inputs: [], caption: "The MILP at each value of M, with the market's benefit in dollars."}
    table06:
      inputs: []
      caption: >-
        Optimal power flow by the relaxation, by the recovery procedure at each tolerance, and by the non-convex
        solver. Losses are per unit. When units are paid to generate, the relaxation is inexact.
    table07: {per_household: true, caption: "A seller's revenue or a buyer's cost over the day, in EUR."}
    placements: {inputs: [], caption: "The cost of generation under each reading, and over shuffles of the peers."}
    timings: {inputs: [], caption: "The times for Tables 5 and 6 on the machine that made this report."}

claims:
  # The market
  price: {kind: exact, section: case study, published: "0.575", unit: $/kWh, headline: true,
    text: The equilibrium price}
  cost_without: {kind: exact, section: Table 4, published: "173.8", unit: $, text: Buyers' cost without P2P}
  revenue_without: {kind: exact, section: Table 4, published: "60", unit: $,
    text: Sellers' revenue without P2P}
  cost_with: {kind: exact, section: Table 4, published: "166.875", unit: $, headline: true,
    text: Buyers' cost with P2P}
  revenue_with: {kind: exact, section: Table 4, published: "84.75", unit: $, headline: true,
    text: Sellers' revenue with P2P}
  benefit: {kind: exact, section: Table 4, published: "31.675", unit: $, headline: true,
    text: The market's benefit}
  b4_cost_with: {kind: exact, section: Fig. 7, published: "38.8438", unit: $, text: B4's cost with P2P}
  same_from_grid: {kind: finding, section: Fig. 6, text: All buyers take the same amount from the grid}
  all_gain: {kind: finding, section: abstract, text: Every peer gains}
  b2_gains_most: {kind: finding, section: Fig. 7, text: B2 saves the most}
  first_turn_demand: {kind: exact, section: Fig. 8, published: "33.33", unit: kWh,
    text: Demand at the first turning point}
  first_turn_bought: {kind: exact, section: Fig. 8, published: "0", unit: kWh,
    text: Purchases at the first turning point}
  second_turn_demand: {kind: exact, section: Fig. 8, published: "250", unit: kWh,
    text: Demand at the second turning point}
  second_turn_bought: {kind: exact, section: Fig. 8, published: "150", unit: kWh,
    text: Purchases at the second turning point}
  milp_benefit: {kind: exact, section: Table 5, published: "31.675", unit: $,
    text: The benefit that the MILP finds at M = 150}
  small_m_fails: {kind: finding, section: Table 5, text: The MILP fails for M below 100}
  large_m_agree: {kind: finding, section: Table 5, text: Every M from 100 gives the same benefit}
  # The network
  flow_cost: {kind: exact, section: Table 6, published: "12.65", headline: true,
    text: "Cost of generation, by the relaxation"}
  flow_cost_nonconvex: {kind: exact, section: Table 6, published: "12.65",
    text: "Cost of generation, by the non-convex solver"}
  flow_cost_strict: {kind: exact, section: Table 6, published: "12.74",
    text: Cost of generation after recovery at a tolerance of 1e-10}
  flow_cost_other_reading: {kind: exact, section: Table 6, published: "12.65",
    text: "Cost of generation with the units at buses 1, 2 and 3"}
  relaxation_exact: {kind: finding, section: Table 6, headline: true,
    text: The relaxation is exact at a tolerance of 1e-6}
  solvers_agree: {kind: finding, section: Table 6, text: The relaxation and the non-convex solver agree}
  strict_needs_recovery: {kind: finding, section: Table 6,
    text: A tolerance of 1e-10 sets off the recovery procedure}
  # The 24-hour case
  day_all_gain: {kind: finding, section: Table 7, text: Every peer gains over the day}
  day_s1_without: {kind: approximate, section: Table 7, published: "97.13", unit: EUR,
    text: S1's revenue over the day without P2P}
  day_s1_with_p2p: {kind: approximate, section: Table 7, published: "101.25", unit: EUR,
    text: S1's revenue over the day with P2P}
  day_s1_benefit_pct: {kind: approximate, section: Table 7, published: "4.24", unit: "%",
    text: S1's benefit over the day}
  day_s2_without: {kind: approximate, section: Table 7, published: "68.234", unit: EUR,
    text: S2's revenue over the day without P2P}
  day_s2_with_p2p: {kind: approximate, section: Table 7, published: "70.96", unit: EUR,
    text: S2's revenue over the day with P2P}
  day_s2_benefit_pct: {kind: approximate, section: Table 7, published: "3.99", unit: "%",
    text: S2's benefit over the day}
  day_b1_without: {kind: approximate, section: Table 7, published: "45.23", unit: EUR,
    text: B1's cost over the day without P2P}
  day_b1_with_p2p: {kind: approximate, section: Table 7, published: "38.95", unit: EUR,
    text: B1's cost over the day with P2P}
  day_b1_benefit_pct: {kind: approximate, section: Table 7, published: "13.88", unit: "%",
    text: B1's benefit over the day}
  day_b2_without: {kind: approximate, section: Table 7, published: "72.62", unit: EUR,
    text: B2's cost over the day without P2P}
  day_b2_with_p2p: {kind: approximate, section: Table 7, published: "62.00", unit: EUR,
    text: B2's cost over the day with P2P}
  day_b2_benefit_pct: {kind: approximate, section: Table 7, published: "14.62", unit: "%",
    text: B2's benefit over the day}
  day_b3_without: {kind: approximate, section: Table 7, published: "95.83", unit: EUR,
    text: B3's cost over the day without P2P}
  day_b3_with_p2p: {kind: approximate, section: Table 7, published: "87.76", unit: EUR,
    text: B3's cost over the day with P2P}
  day_b3_benefit_pct: {kind: approximate, section: Table 7, published: "8.42", unit: "%",
    text: B3's benefit over the day}
  day_b4_without: {kind: approximate, section: Table 7, published: "128.53", unit: EUR,
    text: B4's cost over the day without P2P}
  day_b4_with_p2p: {kind: approximate, section: Table 7, published: "110.21", unit: EUR,
    text: B4's cost over the day with P2P}
  day_b4_benefit_pct: {kind: approximate, section: Table 7, published: "14.25", unit: "%",
    text: B4's benefit over the day}
