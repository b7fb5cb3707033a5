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
      The community's saving if each Wednesday in turn is the typical day, against that day's imports plus exports
      without trading. On every day the generators are sized to the paper's bills without trading.
    see: >-
      With PV only, the choice of day moves the saving by
      {{ (scenario1_best_day_pct.ours - scenario1_worst_day_pct.ours)|n(0) }} points.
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
      Shifting once {% if peak_falls.ours %}lowers{% else %}does not lower{% endif %} the peak in both communities.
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
      from ours. The operator loses the difference. The last column is the saving if the bills cover it.
  methods:
    caption: >-
      The typical day by each method, in EUR and percent of the original bill. The net saving counts inconvenience
      as a cost. The last columns are 1 if no peer loses, on bills and net, and if prices and schedules agree.
  other_days:
    caption: >-
      The community's saving if each Wednesday in turn is taken as the typical day, and the equipment is fitted to it.
  whole_year: {caption: "Each method over every day of the year; the last columns count days."}
  matching: {caption: "Energy, and energy times distance under pro-rata and nearest matching."}
paper_figures:
  1: {remark: It is a schematic.}
  2: {ours: fig02}
  3: {ours: fig03}
  4: {ours: fig04}
  5: {ours: fig05}
  6: {ours: fig06}
