figures:
  savings:
    main: true
    caption: >-
      What trade and storage save, as a mean over the communities: (a) with the stated equipment, and (b) with its
      output scaled to the total that the paper’s Table 3 implies, and demand unchanged. Diamonds are from that table.
    see: >-
      {% if implied_flexi_total_saving_pct.ours > flexi_total_saving_pct.ours + 0.1 %}Scaling generation raises Flexi
      User’s saving from {{ flexi_total_saving_pct.ours }} to {{ implied_flexi_total_saving_pct.ours }}.
      {% else %}Scaling generation does not raise Flexi User’s saving.{% endif %}
  fig01:
    per_household: true
    caption: >-
      Where the batteries stand in each design, and the net trade between each pair of houses in the first community,
      with the stated equipment. The model fixes no partners, so buyers draw on sellers pro rata.
  fig02:
    per_household: true
    caption: >-
      The flows of the paper’s Eq. 1 in each design, for the first community with the stated equipment. Prices are in
      pence, as means over time. A private battery is free to use, and nothing flows back to the grid.
  fig03:
    per_household: true
    caption: >-
      How each house’s demand is met under Flexi User, with the stated equipment. The paper shows a windy spring day,
      and by default ours is the windiest within 30 days of its date. Each panel has its own scale. Which house gets a
      scarce kWh can be a tie, so this is one of several schedules that cost the same.
    see: >-
      Blue is bought from neighbours, and red comes from the house’s own battery. The turbines average
      {{ example_day_wind_pct.ours|n }} % of their rated power on this day, and {{ wind_output_pct.ours|n }} % over the
      whole period.
  fig04:
    per_household: true
    caption: How each house’s demand is met on the same day under Pool Hub. Each panel has its own scale.
    see: Red comes from the shared battery, so a house needs none of its own to have it.
  fig05:
    main: true
    per_household: true
    caption: How the first community’s demand is met on the average day, with the stated equipment.
    see: >-
      From 17:00 to 21:00, between the dotted lines, the private batteries deliver
      {{ private_evening_discharge_pct.ours|n }} % of their day’s supply to the homes, and the hub
      {{ shared_evening_discharge_pct.ours|n }} %.
  house_savings:
    per_household: true
    caption: Each house’s saving in the first community against having neither trade nor storage.
    see: Compare a house’s bars for what trade adds to each kind of storage, and the houses for what equipment earns.
tables:
  table03:
    caption: >-
      Means over the communities. Costs and savings are in GBP. Curtailment is a share of generation; the next
      four columns are shares of demand. A storage or trade saving is against the same case without it.
  table04: {inputs: [], caption: What differs between the two designs.}
  table05: {caption: "Investment in GBP, and saving after its annuity in GBP a year, from the paper's Table 3 and ours."}
  sensitivity:
    caption: >-
      Section 4.4's tests on the first community, in GBP: a hub that matches the private batteries together, and
      private batteries with the hub's prices.
  homes: {per_household: true, inputs: [load, households], caption: The homes. A scale of 1 means that the load was used as read.}
  bills: {per_household: true, caption: "Each house's bill in GBP. The total is the objective, which under Pool Hub includes the hub's margin."}
  trades: {per_household: true, inline: false, caption: "Energy delivered, and GBP paid, between each pair of houses."}
  cases: {inline: false, caption: "Every scenario, community and case."}
paper_figures:
  1: {ours: fig01, remark: "Ours is drawn from the model, and shows the net trade between each pair of houses."}
  2: {ours: fig02, remark: "Ours is drawn from the model, and shows the size of each flow and the mean prices."}
  3: {ours: fig03, remark: "The paper’s 19 April 2012 is windy in its weather. We draw our windiest day near it."}
  4: {ours: fig04, remark: It shows the same day as our version of Fig. 3.}
  5: {ours: fig05, remark: "Ours is in kW, and marks the evening hours that the claims use."}
