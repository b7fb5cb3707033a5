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
paper_figures:
  1: {remark: It is a schematic.}
  2: {remark: It is a schematic.}
  3: {remark: It is a schematic.}
  4: {remark: It is a schematic.}
  5: {ours: fig05}
  6: {ours: fig06}
  7: {ours: fig07}
  8: {ours: fig08}
  9: {ours: fig09}
  10: {ours: fig10}
  11: {ours: fig11}
