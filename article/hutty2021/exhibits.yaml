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
  fig01:
    notebook: microgrid
    caption: >-
      The model, with the numbers of the case in Fig. 5. Grey arrows are inputs, dashed ones the bidding, and blue
      ones energy over the week.
    see: The coordinator sends prices and receives each home's planned net energy, and nothing else.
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
paper_figures:
  1: {ours: fig01, remark: "Ours is drawn from our own model, with the numbers of one case."}
  2: {ours: fig02, remark: "The text gives no values, so the curve is ours, from the study that the paper cites."}
  3: {ours: fig03}
  4: {ours: fig04, remark: Ours also gives the share of homes that own both.}
  5: {ours: fig05, remark: "Our week starts on Table 3's first date, a Tuesday; the paper's starts on a Monday."}
  6: {ours: fig06, remark: "Darker is better, where the paper shades from red to green."}
  7: {ours: fig07, remark: "The paper's (a) and (b) are our upper and lower rows."}
  8: {ours: fig08}
  9: {ours: fig09, remark: "Ours is in GBP a year; the paper's caption speaks of both a daily bill and a full year."}
