figures:
  fig02:
    inputs: []
    caption: The market of the benchmark hour, with what each seller delivers to each buyer.
    see: Each peer's total is unique. The split among its partners is not, and ours is pro rata.
  fig03:
    inputs: []
    caption: >-
      The branch flow model at one bus of the feeder, at the optimum with the trades. Each power is real + j reactive,
      per unit (p.u.).
    see: >-
      What is sent to bus j, less the loss, plus what is generated there, equals its demand plus what it sends on. A
      negative power flows against its arrow.
  fig04:
    inputs: []
    caption: The benchmark hour's trades as payments, and as energy on the feeder. The peers' places are ours.
    see: A seller's payment is shown before the cost of trading.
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
      Each peer's gain over one stand-in day, with inputs as described: the rise in a seller's revenue, or the fall in
      a buyer's cost.
    see: >-
      In the paper every buyer gains more, in per cent, than either seller. On our stand-in day that
      {% if day_buyers_gain_more.ours %}holds too{% else %}does not hold{% endif %}.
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
  table05: {inputs: [], caption: "The MILP as printed at each value of M, with the market's benefit in dollars."}
  table06:
    inputs: []
    caption: >-
      Optimal power flow by the relaxation, by the recovery procedure at each tolerance, and by the non-convex
      solver. Losses are per unit. Paying the units to generate tests the procedure on an inexact relaxation.
  table07: {per_household: true, caption: "A seller's revenue or a buyer's cost over the day, in EUR."}
  placements: {inputs: [], caption: "The cost of generation in each scenario, and over shuffles of the peers."}
  timings: {inputs: [], caption: "The times for Tables 5 and 6 on the machine that made this report."}
paper_figures:
  1:
    remark: >-
      It sketches three kinds of market from the literature: decentralised, centralised and hybrid. The paper models
      one market, so no model of it gives this figure.
  2: {ours: fig02, remark: The paper's is a general schematic. Ours shows the benchmark hour's peers and trades.}
  3: {ours: fig03, remark: The paper's is a general schematic. Ours shows one bus of the feeder with its solved flows.}
  4: {ours: fig04, remark: The paper's is a general schematic. Ours shows the benchmark hour on the six-bus feeder.}
  5: {ours: fig05, remark: "Our copy lacks it, so we follow Table 2 and the text. The peers' buses are ours."}
  6: {ours: fig06}
  7: {ours: fig07, remark: Ours adds a panel with the totals of Table 4.}
  8: {ours: fig08}
  9: {ours: fig09, remark: London homes stand in for the paper's Irish demand.}
  10: {ours: fig10, remark: "Our price is a stand-in, and we add the price between peers."}
  11: {ours: fig11, remark: One modelled solar profile stands in for both sellers' supply.}
