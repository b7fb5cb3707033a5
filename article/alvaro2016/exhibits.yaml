figures:
  examples:
    main: true
    caption: >-
      The paper's example buyer and seller, on their printed timetables in our zones, with inputs as described.
      The seller's gain is net of charging again at night.
    see: >-
      The buyer's saving {% if driver_saving.holds %}agrees with{% else %}differs from{% endif %} the paper's, and
      the seller's gain {% if seller_gain.holds %}agrees{% else %}differs{% endif %}.
  fig02: {notebook: fleet, inputs: [schedules],
    caption: "The consumption drawn for cars of each mass, (a) for each kg and (b) for the whole car.",
    see: "All masses draw from one distribution, so the lines in (a) differ by chance alone."}
  fig03: {notebook: fleet, inputs: [schedules],
    caption: "Distance driven by sellers (set A), buyers (set B), and cars that cannot finish (set C).",
    see: "Where lines overlap, consumption and the time parked decide a car's set.{% if cars_a_diary.ours > 1 %}
      Few surveyed drivers go very far, so the copies of single diaries show at the right.{% endif %}"}
  fig04: {notebook: fleet, inputs: [schedules],
    caption: "Energy left in the cars that need no daytime charging (set A), before any sales.",
    see: "The paper has over 200,000 cars above 18 kWh;
      {% if many_nearly_full.ours %}so do we{% else %}we have fewer{% endif %}."}
  fig05: {notebook: fleet, inputs: [schedules],
    caption: "Energy that the buyers (set B) must charge during the day.",
    see: "The paper has over 30,000 cars below 6 kWh;
      {% if many_need_little.ours %}so do we{% else %}we have fewer{% endif %}."}
  fig06: {caption: "The example buyer, charging at least cost from the grid. White bands are trips.",
    see: "It charges {% if driver_times.ours %}in the same hours as{% else %}in other hours than{% endif %}
      in the paper."}
  fig07: {caption: "Planned charging in the zone with the most demand, and the grid's price.",
    see: "The peak is {{ zone_peak.ours }}, against the paper's {{ zone_peak.published }}, and falls in
      {% if zone_peak_time.ours %}the same{% else %}another{% endif %} hour."}
  fig08: {caption: "Planned charging in each zone, in the slot with the most demand.
      Zones without coordinates are ranked instead. Neither generated nor copied cars stand in real places.",
    see: "{% if demand_in_cities.ours %}Demand is higher in the larger zones.{% endif %}"}
  fig09: {caption: "The example seller in our zones: its battery, the prices and its sales. White bands are trips.",
    see: "It sells {{ seller_sold.ours }}, against the paper's {{ seller_sold.published }}."}
  fig10: {caption: "The example buyer in our zones: its battery, the prices and its cost. White bands are trips.",
    see: "Trading saves it {{ driver_saving.ours }}, against the paper's {{ driver_saving.published }}."}
  fig11: {caption: "Cars buying for each car offering, in the three example zones.",
    see: "The ratio counts cars, not energy, and a line has a gap where nobody offers."}
  fig12:
    main: true
    caption: >-
      The traded price in three zones, with inputs as described. Where nobody buys, it is what a first buyer would
      pay. Diamonds are the paper's: in (a) the grid prices by which we chose the day, and in (b) its highest
      prices in a busy zone and in one with few buyers per seller.
    see: >-
      Our busiest zone's price reaches {{ busy_zone_price.ours }}, where the paper's busy zone reaches
      {{ busy_zone_price.published }}.
  gains:
    caption: >-
      (a) The savings of all buyers and (b) the gains of all cars with energy to spare, up to the 99.5th percentile.
      (c) What the buyers draw from the grid.
    see: >-
      The medians are {{ median_saving_cents.ours }} and {{ median_gain_cents.ours }} euro cents. In (c), the grey
      area above the line is what trading takes off the grid.
  copies:
    notebook: copies
    only_measured: true
    inputs: [schedules, prices_be]
    caption: >-
      The zones with the highest (a) peaks of demand and (b) prices, when the fleet is copied from the survey in
      other ways. With a quarter of the diaries, each is copied four times as often.
    see: Where copying makes the peaks, the line for a quarter of the diaries lies well above the line for all.
tables:
  copying:
    notebook: copies
    only_measured: true
    inputs: [schedules, prices_be]
    caption: >-
      The same day on fleets that are copied from the survey in other ways. Top ten means the ten zones with the
      highest peaks. Their share from one diary is the most that its copies add to a zone's peak, as a mean over the
      ten. A rise is above the sellers' floor.
  table01: {inputs: [], caption: Constants of the charging problem.}
  sets: {inputs: [schedules], caption: "Energy is what set A has spare, and what sets B and C lack."}
  outcomes: {caption: "Each scenario's day. Daytime is 08:00 to 20:00; the peak is set B's demand on the grid."}
  spread: {caption: "The spread of gains in the main scenario. A seller's gain is net of charging at night."}
paper_figures:
  1: {remark: It is a schematic.}
  2: {ours: fig02}
  3: {ours: fig03}
  4: {ours: fig04}
  5: {ours: fig05}
  6: {ours: fig06}
  7: {ours: fig07}
  8: {ours: fig08}
  9: {ours: fig09}
  10: {ours: fig10}
  11: {ours: fig11}
  12: {ours: fig12}
