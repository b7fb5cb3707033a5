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
  units_from_bus_1:
    title: Generators at buses 1, 2 and 3
    why: >-
      The text puts them at buses 2, 3 and 4, so this is no reading of it. But it also names a generator at the link
      to the grid, and we lack Fig. 5, which shows the places.
    explains: false
    parameters: {network: {units: {G1: {bus: 1}, G2: {bus: 2}, G3: {bus: 3}}}, big_m_values: [], placements: 0}
    scenarios: [benchmark]
    claims: &feeder_claims [flow_cost, flow_cost_nonconvex, flow_cost_strict, relaxation_exact, solvers_agree,
      strict_needs_recovery]
  load_at_every_bus:
    title: A fixed load at bus 1 too
    why: The text gives one demand for the buses, and does not say whether the bus at the link to the grid has it.
    parameters: {network: {loads: {1: [0.5, 0.1]}}, big_m_values: [], placements: 0}
    scenarios: [benchmark]
    claims: *feeder_claims
  root_at_1_pu:
    title: Bus 1 held at 1 p.u.
    why: The text gives no voltage for the link to the grid, and 1 p.u. is the usual choice.
    parameters: {network: {root_voltage: 1}, big_m_values: [], placements: 0}
    scenarios: [benchmark]
    claims: *feeder_claims
  limits_on_squared_voltage:
    title: Limits on the squared voltage
    why: >-
      The case study calls 0.9 and 1.05 limits on the magnitude, but Eq. 27 and the nomenclature put the same symbols
      on its square. The magnitude then lies between their square roots.
    parameters: {network: {v_min: 0.948683, v_max: 1.024695}, big_m_values: [], placements: 0}
    scenarios: [benchmark]
    claims: *feeder_claims
  default_precision:
    title: The cone solver at a precision of 1e-8
    why: The paper solves with MOSEK and gives no settings. MOSEK's default tolerance for cone programs is 1e-8.
    parameters: {solver_precision: 1.0e-8, big_m_values: [], placements: 0}
    scenarios: [benchmark]
    claims: *feeder_claims
  prices_within_fig_10:
    title: The day's price from 0.10 to 0.20 EUR/kWh
    why: We lack the paper's prices. The axis of its Fig. 10 spans this range, and our stand-in swings more widely.
    base: matched
    parameters: {day: {price_range: [0.10, 0.20]}, big_m_values: []}
    scenarios: [benchmark]
    claims: ["day_*"]
  equinox:
    title: Demand and sun of 21 March
    why: The text names no date for the 24-hour case. The equinox has a day of average length.
    base: matched
    inputs: {day: 2013-03-21}
    parameters: {big_m_values: []}
    scenarios: [benchmark]
    claims: ["day_*"]

control:
  parameters: {trading: false, placements: 0}
  claims: [price, cost_with, revenue_with, benefit, b4_cost_with, same_from_grid, all_gain, b2_gains_most, "*_turn_*",
    milp_benefit, large_m_agree, "flow_cost*", day_all_gain, "day_*_with_p2p", "day_*_benefit_pct"]

quick_settings:
  parameters: {placements: 3}
  scenarios: {units_at_1_2_3: null}
  experiments:
    units_from_bus_1: null
    load_at_every_bus: null
    limits_on_squared_voltage: null
    default_precision: null
    prices_within_fig_10: null
    equinox: null

report:
  claims_notebook: tables
  title: A market equilibrium on a feeder (Zheng et al. 2021)
  authors: Zheng et al.
  order: 4
  citation: >-
    Zheng, Fan, Wei, Xu, Huang and Mei. Distribution optimal power flow with energy sharing via a peer-to-peer
    transactive market. Frontiers in Energy Research 9, 701149 (2021). doi:10.3389/fenrg.2021.701149
  question: >-
    If every peer acts only for itself, at what price do they trade, does each of them gain, and what do the trades do
    to the network?
  summary: >-
    Two sellers with solar panels (PV) and four buyers each act for themselves, and the grid's price rises with the
    amount that a buyer takes. The price at which all their choices agree is the equilibrium. The paper finds it by a
    mixed-integer linear program (MILP), which needs a bound M on its variables. The trades then enter an optimal power
    flow on a six-bus feeder, solved by a convex (cone) relaxation, with a recovery procedure in case that is inexact.
    The paper prints all the market's inputs for one benchmark hour. We lack its drawing of the feeder, and the data of
    its 24-hour case.
  saving: benefit
  in_short:
    - >-
      In the paper's test hour, trading gains six neighbours {{ benefit.ours }}{% if benefit.holds %}, exactly as
      published{% else %} (published {{ benefit.published }}){% endif %}.
    - >-
      {% if not flow_cost.holds %}The cost of generation, which should agree exactly, is {{ flow_cost.ours }} against
      {{ flow_cost.published }} (the paper gives no unit).{% endif %}
    - >-
      {% if not day_s1_benefit_pct.holds %}Over a day a seller gains {{ day_s1_benefit_pct.ours }}, not
      {{ day_s1_benefit_pct.published }}.{% endif %}
  errors:
    - >-
      {% if small_m_fails.contradicted %}The market is reported as unsolvable at solver settings that the paper's own
      solution satisfies.{% endif %}
  result:
    - - >-
        {% if price.holds and benefit.holds and revenue_with.holds %}The market of the benchmark hour reproduces to the
        last printed digit: the price is {{ price.ours }}, and the peers gain {{ benefit.ours }} in all
        {% else %}In the benchmark hour our price is {{ price.ours }} and the peers gain {{ benefit.ours }}, against the
        published {{ price.published }} and {{ benefit.published }}{% endif %} ({{ see("fig07") }}).
      - >-
        {% if first_turn_demand.holds and second_turn_demand.holds %}We also find the paper's two turning points as one
        buyer's demand grows ({{ see("fig08") }}).{% endif %}
      - >-
        {% if small_m_fails.contradicted and not small_m_fails.ours %}The paper's rule that M must reach the largest
        peer's amount is too strict: our model solves below that ({{ see("table05") }}).{% endif %}
    - - >-
        Over 24 hours, on our stand-in profiles and prices, {% if day_all_gain.ours %}every peer gains, as in the
        paper{% else %}not every peer gains, unlike in the paper{% endif %} ({{ see("day_gains") }}).
      - >-
        The sellers earn {{ day_sellers_gain_pct.ours }} % more, where the paper has
        {{ day_s1_benefit_pct.published }} and {{ day_s2_benefit_pct.published }}, and the buyers save
        {{ day_buyers_gain_pct.ours }} %.
      - >-
        With each peer scaled to its published revenue or cost without trading, these become
        {{ day_sellers_gain_pct.matched }} % and
        {{ day_buyers_gain_pct.matched }} %{% if day_b1_benefit_pct.holds_matched and day_b2_benefit_pct.holds_matched
        and day_b3_benefit_pct.holds_matched and day_b4_benefit_pct.holds_matched %}, and all four buyers' savings are
        close to the paper's{% endif %}.
      - >-
        {% if (day_sellers_gain_pct.ours - day_sellers_gain_pct.matched)|abs > 5 %}So the split of the gain depends on
        the peers' sizes, and the published percentages do not carry over to another community.{% endif %}
    - - >-
        On the feeder, generation costs {{ flow_cost.ours }}{% if flow_cost.holds %}, as published{% else %}, against the
        published {{ flow_cost.published }}{% endif %}; without the trades it costs
        {{ flow_cost_without_trades.ours|n(2) }}.
      - "{% if solvers_agree.ours %}The relaxation and a separate non-convex solver agree, as in the paper.{% endif %}"
      - >-
        {% if not flow_cost.holds and not cheapest_placement.ours <= flow_cost.published <= dearest_placement.ours %}
        Shuffling the peers among the buses does not close the gap: it gives {{ cheapest_placement.ours|n(2) }} to
        {{ dearest_placement.ours|n(2) }}.{% endif %}
      - >-
        {% if (flow_cost_other_reading.ours - flow_cost.published)|abs < (flow_cost.ours - flow_cost.published)|abs %}
        Generators at buses 1, 2 and 3 come nearer, at {{ flow_cost_other_reading.ours }}, but the text puts them
        elsewhere, so that explains nothing.{% endif %}
  source_of_saving:
    - >-
      {% if traded_kwh.ours > 0 %}Netting alone, since no load or storage moves. In the benchmark hour
      {{ traded_kwh.ours|n(0) }} kWh go to neighbours instead of the grid, and each gains
      {{ (benefit.ours / traded_kwh.ours)|n(2) }} $.{% endif %}
  who_gains:
    - "{% if all_gain.ours %}Every peer gains.{% else %}Not every peer gains.{% endif %}"
    - >-
      {% if benefit.ours > 0 %}In the benchmark hour the sellers take
      {{ (100 * (revenue_with.ours - revenue_without.ours) / benefit.ours)|n(0) }} % of the benefit.{% endif %}
  readings:
    The grid's price: >-
      A buyer pays (0.5 + 0.001 g) g for g kWh, so its marginal price is 0.5 + 0.002 g, as Eq. 10 has it.
    What is not unique: >-
      Each peer's total is unique, but not who trades with whom, so we split pro rata. If supply exactly meets all
      demand, we take the lowest price that clears. With no trade there is no price.
    Big M: >-
      We build Eqs. 13 to 19 for every complementary pair, with Eq. 15 as the objective. By default M comes from the
      data.
    The feeder: >-
      Our copy of the paper lacks Fig. 5. We follow the text: loads at buses 2 to 6 and units at 2, 3 and 4. No price
      is given for the link at bus 1, so it carries nothing, and that bus's voltage is free within the limits. A
      second scenario puts the units at buses 1, 2 and 3. We put one peer at each bus, and also try other placements.
    Recovery: >-
      The penalty grows as min(tau rho, rho_max). V times I is not convex, as Eq. 30 says, so we write it as a
      difference of squares. To show the procedure on a truly inexact relaxation, we also pay the units to generate.
    The non-convex solve: >-
      SciPy's SLSQP stands in for KNITRO, on a separate model in complex bus voltages. It finds a local optimum.
    The 24-hour case: >-
      Its data is in the paper's Supplementary Material, which we lack. We take four London homes and modelled PV on
      21 June 2013, each scaled so that its highest hour is the peer's amount in Table 1. The price is Ireland's on 21
      June 2009, scaled to a mean of 0.15 EUR/kWh, the middle of Fig. 10's axis.
    Times: >-
      They depend on the machine, so they are no claims. They are in timings.csv, the one table that changes from
      run to run.
  figures:
    fig05:
      inputs: []
      caption: The feeder, with its generators, loads, sellers and buyers. The peers' places are ours.
      see: Circles are buses, and what is connected to each stands above it, to the right.
    fig06:
      inputs: []
      caption: Where each buyer's energy comes from in the benchmark hour.
      see: "{% if same_from_grid.ours %}All buyers take the same amount from the grid, as in the paper.{% endif %}"
    fig07:
      main: true
      inputs: []
      caption: What buyers pay and sellers earn in the benchmark hour, without and with trading.
      see: >-
        Buyers pay {{ (cost_without.ours - cost_with.ours)|n(2) }} $ less, and sellers earn
        {{ (revenue_with.ours - revenue_without.ours)|n(2) }} $ more.
    day_gains:
      main: true
      per_household: true
      caption: >-
        Each peer's gain over 24 hours, with inputs as described: the rise in a seller's revenue, or the fall in a
        buyer's cost.
      see: >-
        {% if day_sellers_gain_pct.ours > day_buyers_gain_pct.ours %}In percent our sellers gain more than our buyers;
        in the paper it is the reverse.{% else %}In percent our buyers gain at least as much as our sellers.{% endif %}
    fig08:
      inputs: []
      caption: The first buyer's purchases from peers as its demand grows, with the two turning points.
      see: They start at a demand of {{ first_turn_demand.ours }}, and stop growing at {{ second_turn_demand.ours }}.
    fig09:
      per_household: true
      inputs: [load]
      caption: The buyers' demand over the day (GMT).
      see: Each line is one home, scaled up to a buyer's size.
    fig10:
      caption: The grid's base price over the day, and the equilibrium price in the hours with trade.
      see: A price above the base can still save a buyer money, since the grid's price rises with the amount taken.
    fig11:
      inputs: [weather]
      caption: The sellers' supply over the day (GMT).
      see: The sellers share one solar profile, so they have energy to spare in the same hours.
    voltages:
      inputs: []
      caption: Bus voltages at the optimum, per unit (p.u.). The lower limit is 0.9.
      see: The gap between a dot and its cross is the effect of the trades.
  tables:
    table04: {inputs: [], caption: "Total cost and revenue without and with the market, in dollars."}
    table05: {inputs: [], caption: "The MILP at each value of M, with the market's benefit in dollars."}
    table06:
      inputs: []
      caption: >-
        Optimal power flow by the relaxation, by the recovery procedure at each tolerance, and by the non-convex
        solver. Losses are per unit. Paying the units to generate tests the procedure on an inexact relaxation.
    table07: {per_household: true, caption: "A seller's revenue or a buyer's cost over the day, in EUR."}
    placements: {inputs: [], caption: "The cost of generation in each scenario, and over shuffles of the peers."}
    timings: {inputs: [], caption: "The times for Tables 5 and 6 on the machine that made this report."}

claims:
  # The market
  price: {kind: exact, section: case study, published: "0.575", unit: $/kWh, headline: true,
    text: The equilibrium price}
  cost_without: {kind: exact, section: Table 4, published: "173.8", unit: $, text: Buyers' cost without trading,
    not_counted: It is arithmetic on the printed amounts and tariff.}
  revenue_without: {kind: exact, section: Table 4, published: "60", unit: $, text: Sellers' revenue without trading,
    not_counted: It is arithmetic on the printed amounts and tariff.}
  cost_with: {kind: exact, section: Table 4, published: "166.875", unit: $, text: Buyers' cost with trading,
    not_counted: It follows from the market's benefit and the sellers' revenue.}
  revenue_with: {kind: exact, section: Table 4, published: "84.75", unit: $, headline: true,
    text: Sellers' revenue with trading}
  benefit: {kind: exact, section: Table 4, published: "31.675", unit: $, headline: true,
    text: The market's benefit to all peers}
  b4_cost_with: {kind: exact, section: Fig. 7, published: "38.8438", unit: $, text: Buyer 4's cost with trading}
  same_from_grid: {kind: finding, section: Fig. 6, text: All buyers take the same amount from the grid}
  all_gain: {kind: finding, section: abstract, text: Every peer gains in the benchmark hour}
  b2_gains_most: {kind: finding, section: Fig. 7, text: Buyer 2 saves the most in the benchmark hour}
  first_turn_demand: {kind: exact, section: Fig. 8, published: "33.33", unit: kWh,
    text: The demand at which buyer 1 starts to buy from peers}
  first_turn_bought: {kind: exact, section: Fig. 8, published: "0", unit: kWh,
    text: What buyer 1 buys from peers at the demand where it starts to,
    not_counted: It is zero by the definition of that point.}
  second_turn_demand: {kind: exact, section: Fig. 8, published: "250", unit: kWh,
    text: The demand at which buyer 1's purchases from peers stop growing}
  second_turn_bought: {kind: exact, section: Fig. 8, published: "150", unit: kWh,
    text: The most that buyer 1 buys from peers as its demand grows,
    not_counted: It is the sum of the sellers' printed amounts.}
  milp_benefit: {kind: exact, section: Table 5, published: "31.675", unit: $,
    text: "The market's benefit by the mixed-integer model, with its bound M at 150",
    not_counted: It repeats the market's benefit.}
  small_m_fails: {kind: finding, section: Table 5,
    text: The market's mixed-integer model is infeasible when its bound M is below 100}
  large_m_agree: {kind: finding, section: Table 5,
    text: The market's mixed-integer model gives the same benefit for every bound M from 100,
    not_counted: "It is true by construction, since no slack can exceed the largest peer's 100 kWh."}
  # The network
  flow_cost: {kind: exact, section: Table 6, published: "12.65", headline: true,
    text: Cost of generation on the feeder}
  flow_cost_nonconvex: {kind: exact, section: Table 6, published: "12.65",
    text: "Cost of generation, by the non-convex solver",
    not_counted: It repeats the cost of generation.}
  flow_cost_strict: {kind: exact, section: Table 6, published: "12.74",
    text: Cost of generation after recovery at a tolerance of 1e-10,
    not_counted: "It repeats the cost of generation, at a tolerance that the paper says distorts it."}
  flow_cost_other_reading: {kind: exact, section: Table 6, published: "12.65",
    text: "Cost of generation with the generators at buses 1, 2 and 3",
    not_counted: "It repeats the cost of generation, on a feeder that is not the text's."}
  relaxation_exact: {kind: finding, section: Table 6,
    text: The power flow's cone relaxation is exact at tolerances of 1e-9 and above}
  solvers_agree: {kind: finding, section: Table 6,
    text: The cone relaxation and the non-convex solver agree on the cost of generation}
  strict_needs_recovery: {kind: finding, section: Table 6,
    text: "At a tolerance of 1e-10, the power flow's cone relaxation needs the recovery procedure",
    not_counted: "It turns on a solver's last digits, so it tests neither the model nor a reading of the text."}
  # The 24-hour case
  day_all_gain: {kind: finding, section: Table 7, text: Every peer gains over the day}
  day_s1_without: {kind: approximate, section: Table 7, published: "97.13", unit: EUR,
    text: Seller 1's revenue over the day without trading}
  day_s1_with_p2p: {kind: approximate, section: Table 7, published: "101.25", unit: EUR,
    text: Seller 1's revenue over the day with trading,
    not_counted: &follows It follows from the peer's figure without trading and its gain in per cent.}
  day_s1_benefit_pct: {kind: approximate, section: Table 7, published: "4.24", unit: "%",
    text: Seller 1's gain from trading over the day}
  day_s2_without: {kind: approximate, section: Table 7, published: "68.234", unit: EUR,
    text: Seller 2's revenue over the day without trading}
  day_s2_with_p2p: {kind: approximate, section: Table 7, published: "70.96", unit: EUR,
    text: Seller 2's revenue over the day with trading,
    not_counted: *follows}
  day_s2_benefit_pct: {kind: approximate, section: Table 7, published: "3.99", unit: "%",
    text: Seller 2's gain from trading over the day}
  day_b1_without: {kind: approximate, section: Table 7, published: "45.23", unit: EUR,
    text: Buyer 1's cost over the day without trading}
  day_b1_with_p2p: {kind: approximate, section: Table 7, published: "38.95", unit: EUR,
    text: Buyer 1's cost over the day with trading,
    not_counted: *follows}
  day_b1_benefit_pct: {kind: approximate, section: Table 7, published: "13.88", unit: "%",
    text: Buyer 1's saving from trading over the day}
  day_b2_without: {kind: approximate, section: Table 7, published: "72.62", unit: EUR,
    text: Buyer 2's cost over the day without trading}
  day_b2_with_p2p: {kind: approximate, section: Table 7, published: "62.00", unit: EUR,
    text: Buyer 2's cost over the day with trading,
    not_counted: *follows}
  day_b2_benefit_pct: {kind: approximate, section: Table 7, published: "14.62", unit: "%",
    text: Buyer 2's saving from trading over the day}
  day_b3_without: {kind: approximate, section: Table 7, published: "95.83", unit: EUR,
    text: Buyer 3's cost over the day without trading}
  day_b3_with_p2p: {kind: approximate, section: Table 7, published: "87.76", unit: EUR,
    text: Buyer 3's cost over the day with trading,
    not_counted: *follows}
  day_b3_benefit_pct: {kind: approximate, section: Table 7, published: "8.42", unit: "%",
    text: Buyer 3's saving from trading over the day}
  day_b4_without: {kind: approximate, section: Table 7, published: "128.53", unit: EUR,
    text: Buyer 4's cost over the day without trading}
  day_b4_with_p2p: {kind: approximate, section: Table 7, published: "110.21", unit: EUR,
    text: Buyer 4's cost over the day with trading,
    not_counted: *follows}
  day_b4_benefit_pct: {kind: approximate, section: Table 7, published: "14.25", unit: "%",
    text: Buyer 4's saving from trading over the day}
