figures:
  savings:
    main: true
    per_household: true
    caption: >-
      Each peer's saving on the typical day, with inputs as described. The paper bills at the prices from before
      shifting. The prices after shifting cover what the community owes the grid.
    see: >-
      {% if scenario2_operator_loss_eur.ours > 0.005 %}The gap between the community's two bars is the operator's
      deficit.{% endif %}
  days:
    main: true
    caption: >-
      The community's saving if each day in turn is the typical day, against that day's imports plus exports without
      trading. On every day the generators are sized to the paper's bills without trading, which on dark days takes
      implausibly large PV. Orange marks the bright weekdays whose exchange with PV only is within 2 % of the paper's.
    see: >-
      The choice of day moves the saving by {{ (scenario1_best_day_pct.ours - scenario1_worst_day_pct.ours)|n(0) }}
      points with PV only, and by {{ (scenario2_best_day_pct.ours - scenario2_worst_day_pct.ours)|n(0) }} with CHP.
  fig01:
    per_household: true
    caption: >-
      The two communities, with the equipment that gives the paper's bills without trading, and the typical day's energy
      after shifting. Each peer's energy management system (EMS) sends its load and generation, and is sent the prices.
    see: The grid sells the community's imports, and buys its exports.
  fig02:
    inputs: []
    caption: >-
      Distances between the peers and the grid, without a unit. CB is the commercial building, AB the apartment
      building, RI the research institute and RB a home.
    see: Darker is further. Distance decides who supplies whom, and changes no bill.
  fig03:
    per_household: true
    inputs: [load]
    caption: Load on the typical day (GMT), before shifting. The large buildings follow standard profiles.
    see: A peer may shift only between its own lowest and highest hour, so a flat line leaves little to move.
  fig04:
    caption: Generation on the typical day (GMT).
    see: Generation at night is CHP.
  fig05:
    caption: The community's net demand before and after shifting. Above zero it imports.
    see: >-
      Shifting once {% if peak_falls.ours %}lowers the peak in both communities{% else %}fails to lower the peak in at
      least one community{% endif %}.
  fig06:
    caption: Internal prices on the typical day, before shifting and after one pass. The paper bills at the former.
    see: Where a dotted line lies above its solid one, shifting has made the hour dearer than it looked.
  trade_matrix:
    per_household: true
    caption: >-
      Energy matched between each seller and buyer over the typical day. CB is the commercial building, AB the
      apartment building, RI the research institute and RB a home.
    see: The grid's row is the community's imports, and its column the exports.
  inconvenience:
    caption: >-
      The typical day's saving as every peer's inconvenience coefficient is scaled. Opening prices are the paper's
      billing; one pass bills at the prices after shifting; the fixed point repeats until loads and prices agree. The
      net saving counts inconvenience as a cost. Each panel has its own scale.
    see: The gap from opening prices to one pass is the operator's deficit.
  year:
    caption: The daily saving over the whole year, by month.
    see: The wider the band, the less one day says about its month.
tables:
  table01: {per_household: true, caption: "The peers, with the equipment that gives their original bills."}
  table02: {per_household: true, caption: "Bills on the typical day, in EUR."}
  table03: {caption: Exchange with the grid on the typical day.}
  budget:
    caption: >-
      What the bills bring in and what the community owes the grid, in EUR, from the paper's Tables II and III and
      from ours. The operator loses the difference. The last column is the saving if the bills cover it. The paper's
      rows assume that its original exchange is summed over the peers' meters.
  net_exchange:
    caption: >-
      If Table III's original exchange is the community's net exchange instead: the sum over the peers' meters at which
      the paper's bills cover the cost, and how far that is above Table III's. The last column is how far the sum is
      above the net exchange with our profiles, on the typical day before shifting.
  methods:
    caption: >-
      The typical day by each method, in EUR and percent of the original bill. The net saving counts inconvenience
      as a cost. The last columns are 1 if no peer loses, on bills and net, and if prices and schedules agree.
  other_days:
    caption: >-
      The community's saving, and its fall in exchange with the grid, if each day in turn is the typical day and the
      equipment is fitted to it. A day is in band if it is within 5 points of the published value.
  kinds_of_day:
    caption: >-
      The saving and the fall in exchange by kind of day. A day is like the matched one if it is a weekday with at least
      half the mean PV yield, and its exchange with PV only and without trading is within 2 % of the paper's.
  whole_year: {caption: "Each method over every day of the year; the last columns count days."}
  matching: {caption: "Energy, and energy times distance under pro-rata and nearest matching."}
paper_figures:
  1: {ours: fig01,
    remark: "The paper sketches a possible network. Ours draws the two that are simulated, with their flows."}
  2: {ours: fig02,
    remark: "Our copy of the paper lacks the picture. Ours shows the distances that we assume, for a row."}
  3: {ours: fig03,
    remark: "The paper's loads are private. Ours are standard profiles and homes, scaled to its Table I."}
  4: {ours: fig04,
    remark: "The paper's generation is private. Ours is modelled, and sized to its bills without trading."}
  5: {ours: fig05, remark: Ours adds the loads at a fixed point of prices and shifting.}
  6: {ours: fig06, remark: Ours adds the prices that result from shifting.}
