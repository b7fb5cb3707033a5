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
    caption: "(a) Distance driven by sellers (set A), buyers (set B), and cars that cannot finish (set C). (b) The
      battery, of which only the effective part enters the model, beside each set's median use in the day.",
    see: "Where lines overlap in (a), consumption and the time parked decide a car's set.{% if cars_a_diary.ours > 1 %}
      Few surveyed drivers go very far, so the copies of single diaries show at its right.{% endif %}"}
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
  fig11:
    caption: >-
      Buyers for each seller in the three example zones: (a) of all parked cars, which the paper probably counts, and
      (b) of those that charge and offer. Diamonds are the paper's means over the day. A line has a gap where there is
      no seller, or the market is shut.
    see: >-
      Our means in (a) are {{ low_zone_ratio.ours|n(3) }}, {{ busy_zone_ratio.ours|n(3) }} and
      {{ tight_zone_ratio.ours|n(3) }}. Our whole fleet has {{ fleet_ratio.ours|n(3) }} buyers for each seller.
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
  example_zones:
    caption: >-
      Our three example zones. Parked cars are means over the market's hours; demand and offers are the most in a slot.
      The paper's low-ratio zone has 1,043 and 91 cars, and 27.6 and 990 kWh. Its medium one has 1,215 and 4,291 kWh,
      and its high-ratio one 1.65 and 5.775 kWh.
  outcomes: {caption: "Each scenario's day. Daytime is 08:00 to 20:00; the peak is set B's demand on the grid."}
  spread: {caption: "The spread of gains in the main scenario. A seller's gain is net of charging at night."}
paper_figures:
  1: {remark: "It shows the data flows of FEATHERS, the paper's travel model, which is not public. We have no such
    model: our schedules are copied from a survey, or generated from its statistics."}
  2: {ours: fig02, remark: "The paper shows logged consumption for six models of car. Ours shows draws from the
    distribution that it fits to them, for six masses of our choice."}
  3: {ours: fig03, remark: "The paper's battery has 24 kWh, of which 20 are effective and 3 a reserve. We draw the
    other 1 on top."}
  4: {ours: fig04}
  5: {ours: fig05}
  6: {ours: fig06, remark: The price has a panel of its own.}
  7: {ours: fig07, remark: "It shows our busiest zone, in kWh where the paper's text has MWh."}
  8: {ours: fig08, remark: "It is no map of Flanders. Generated zones have made-up places, and surveyed ones are
    ranked."}
  9: {ours: fig09, remark: The car keeps the paper's timetable in zones that we chose. We add its sales.}
  10: {ours: fig10, remark: The car keeps the paper's timetable in zones that we chose. We add its cost.}
  11: {ours: fig11, remark: "The zones are ours. Panel (a) counts parked cars, as the paper probably does, and (b) those
    that charge and offer."}
  12: {ours: fig12, remark: The zones are ours. We add an enlarged panel.}
