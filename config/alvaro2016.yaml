# Alvaro-Hermana et al. (2016). Each key is documented in src/peerwatt/studies/alvaro2016/config.py.
# Prices are in EUR per MWh. "Ours" marks a value that the paper does not give.
# A generated fleet's size is sample.vehicles in config.yaml, and a surveyed one's is inputs.expansion.vehicles.
inputs:
  consumption:
    masses_kg: [1100, 1200, 1250, 1450, 1500, 1600] # ours
    mean: 0.011
    sd: 0.002 # ours
    lowest: 0.005
    highest: 0.02
  expansion:
    vehicles: 1141735
    zones: 2400 # ours; the paper's zones have numbers up to 2,350 at least
    shift_min: 30 # ours
    size_classes: 10 # ours

parameters:
  engine: fast
  price_day: 2013-10-29
  timezone: Europe/Brussels
  battery_kwh: 20
  slot_kwh: 0.825
  efficiency: 0.95
  lowest_price: 27
  night_price: 16.5
  offer: slot
  margin_kwh: 0
  market_opens: "06:00"
  trading: true

scenarios:
  quoted_day: {}
  named_day: {price_day: 2014-05-07}
  printed_offer: {offer: day}

analysis:
  main: quoted_day
  stops: typical # ours
  buyer: # Figs. 6 and 10
    trips: [["06:45", "07:30", 12.75], ["12:30", "13:45", 59.48], ["18:30", "19:15", 44.85]]
    kwh_per_km: 0.198
  seller: # Fig. 9. The paper gives the times and 2.95 kWh in all; the split is ours.
    trips: [["14:00", "14:30", 8], ["15:15", "15:45", 8], ["16:00", "16:15", 4]]
    kwh_per_km: 0.1475
  printed:
    prices_by_hour: {7: 46.04, 15: 47.22}
    low_zone_price: 27.62
    sold_kwh: 2.61
    revenue: 0.077

matched:
  summary: >-
    The daily use of the cars with energy to spare is spread out until enough of them end nearly full, with their
    total kept. The stops of the cars that must charge move towards large zones until the busiest has the paper's
    peak. The example zones are those most like the paper's in parked cars and planned demand. For a fleet of another
    size, our figures are scaled to the paper's number of cars.
  scenarios: [quoted_day]
  analysis: {main: quoted_day}
  figures:
    vehicles: {value: 1141735, unit: vehicles, section: section III, text: Vehicles on the road}
    nearly_full: {value: 200000, unit: vehicles, section: section III, claims: [many_nearly_full],
      text: "Cars that end the day with more than 18 kWh, at least"}
    spare: {value: 13246, unit: MWh, section: section III, claims: [spare, spare_over_needed],
      text: Energy spare in the cars that need no daytime charging}
    zone_peak: {value: 1382, unit: kWh, section: section IV, claims: [zone_peak],
      text: Peak of planned charging in the busiest zone}
    low_zone_peak: {value: 27.6, unit: kWh, section: section VI, claims: [low_zone_price, low_zone_premium],
      text: Peak of planned charging in the low-ratio zone}
    low_zone_cars: {value: 1043, unit: vehicles, section: section VI, claims: [low_zone_price, low_zone_premium],
      text: Mean number of cars with energy to spare in the low-ratio zone}
    medium_zone_peak: {value: 1215, unit: kWh, section: section VI, claims: [busy_zone_price, busy_zone_premium],
      text: Peak of planned charging in the medium-ratio zone}
    medium_zone_offers: {value: 4291, unit: kWh, section: section VI, claims: [busy_zone_price, busy_zone_premium],
      text: The most that parked cars could deliver in a slot in the medium-ratio zone}

experiments: # One with no scenarios reads the results that there are in another way.
  busiest_stops:
    title: The example cars park in the three busiest zones
    why: >-
      The paper does not say where its example cars park. The hours of trade that it gives for the seller's home are
      much like those of its medium-ratio zone, whose demand is near the busiest zone's.
    analysis: {stops: busiest}
    scenarios: []
  busiest_stops_matched:
    title: The example cars park in the three busiest matched zones
    why: >-
      The paper does not say where its example cars park, and the matched zones follow its account of where demand
      gathers.
    base: matched
    analysis: {stops: busiest}
    scenarios: []
  named_day:
    title: The prices of 7 May 2014
    why: The paper names this day, although the prices that it quotes are those of 29 October 2013.
    analysis: {main: named_day}
    scenarios: []
  printed_offer:
    title: A seller offers its whole day's surplus in each slot
    why: Eq. 8 and the example seller define the offer so, although the offers in the results are one slot's.
    analysis: {main: printed_offer}
    scenarios: []
  generated_cars:
    title: The cars drive generated schedules
    why: This shows how far the results depend on where the schedules come from. No generated car is a copy.
    explains: false
    generated: [schedules]
    scenarios: [quoted_day]
    analysis: {main: quoted_day}

control:
  parameters: {trading: false}
  scenarios: [quoted_day]
  analysis: {main: quoted_day}
  claims: [driver_p2p_cost, driver_saving, "seller_*", "*_zone_price", "*_zone_premium", tight_zone_dearer,
    grid_price_when_short, largest_reduction, off_grid, nobody_loses]

quick_settings:
  inputs: {expansion: {vehicles: 20000, zones: 200}}
  scenarios: {named_day: null, printed_offer: null}
  experiments: {busiest_stops: null, busiest_stops_matched: null, named_day: null, printed_offer: null,
    generated_cars: null}
  control: null

report:
  title: Trading between parked electric cars (Alvaro-Hermana et al. 2016)
  authors: Alvaro-Hermana et al.
  order: 5
  citation: >-
    Alvaro-Hermana, Fraile-Ardanuy, Zufiria, Knapen and Janssens. Peer to peer energy trading with electric
    vehicles. IEEE Intelligent Transportation Systems Magazine 8(3), 33-44 (2016).
  question: >-
    If electric cars that must charge during the day buy from cars parked nearby, and not from the grid, what do
    buyers save and sellers gain?
  summary: >-
    The paper follows the cars of Flanders through one day. All are electric and start full. Those that end with
    energy to spare (set A) are the sellers, those that must charge on the way (set B) are the buyers, and those that
    cannot finish even so (set C) are left out. Each buyer plans its charging at least cost against the grid's hourly
    wholesale prices, and then buys that energy from sellers parked in the same zone. In each zone and quarter of an
    hour, the peer-to-peer (P2P) price rises from the sellers' floor towards the grid's price as demand uses up the
    offers. The paper reports one example buyer, one example seller, and three zones with a low, a medium and a high
    ratio of buyers to sellers. Its travel schedules are not public.
  saving: driver_saving
  in_short:
    - >-
      {% if driver_saving.ours > 0 %}Buying from parked cars cuts one example driver's daytime charging cost by
      {{ driver_saving.ours }}{% else %}Buying from parked cars saves the example driver nothing{% endif %}
      (published: {{ driver_saving.published }}).
      {% if not seller_gain.holds %}The example seller gains {{ (100 * seller_gain.ours)|n(2) }} euro cents, not
      {{ (100 * seller_gain.published)|n(1) }}.{% endif %}
  errors:
    - >-
      {% if printed_reduction.contradicted %}The abstract's cost cut of up to {{ printed_reduction.published }} is
      {{ printed_reduction.implied|n(1) }} % by the paper's own prices; it divides by the lower price.{% endif %}
  result:
    - - >-
        The example buyer's daytime charging costs {{ driver_cost_on_the_day.ours }} from the grid and
        {{ driver_p2p_cost.ours }} with trading ({{ see("examples") }}).
      - >-
        That saving of {{ driver_saving.ours }} {% if driver_saving.holds %}agrees with{% else %}differs from{% endif %}
        the published {{ driver_saving.published }}.
      - On matched inputs it is {{ driver_saving.matched }}.
      - >-
        {% if (fleet_saving_pct.ours - driver_saving.ours)|abs < 5 %}The example is typical: all{% else %}All{% endif %}
        buyers together save {{ fleet_saving_pct.ours }} %.
      - >-
        {% if off_grid.ours %}As the paper says, trading takes most of the daytime charging off the grid
        {% else %}Trading leaves at least half of the daytime charging on the grid {% endif %}({{ see("gains") }}).
    - - >-
        With nothing fitted to them, the fleet has {{ spare.ours }} to spare and its buyers need {{ needed.ours }}
        (published: {{ spare.published|n }} and {{ needed.published|n }}).
      - >-
        With generated schedules in place of the surveyed ones, those totals are {{ spare.under.generated_cars|n }} and
        {{ needed.under.generated_cars|n }} MWh, the busiest zone peaks at {{ zone_peak.under.generated_cars }}, and the
        example buyer saves {{ driver_saving.under.generated_cars }}.
      - >-
        The mean traded price is {{ mean_traded_price.ours }} EUR/MWh, between the sellers' floor of
        {{ floor_price.ours }} and the {{ mean_avoided_price.ours }} that the grid would have charged
        ({{ see("fig12") }}).
      - >-
        {% if mean_traded_price.ours - floor_price.ours < 0.1 * (mean_avoided_price.ours - floor_price.ours) %}
        The price thus stays near the floor, and the saving is set almost wholly by two inputs: that floor and the
        grid's price. Agreement on it says little about the travel schedules.{% endif %}
      - >-
        {% if printed_reduction.contradicted %}The abstract's reduction of up to {{ printed_reduction.published }}
        does not follow from the paper's own prices, which give {{ printed_reduction.implied|n(1) }} %; our largest
        in any zone and quarter of an hour is {{ largest_reduction.ours }}.{% endif %}
    - - >-
        In the busiest zone, demand peaks at {{ zone_peak.ours }} (published: {{ zone_peak.published }}), and the
        price rises {{ busy_zone_premium.ours }} above the floor (published for a busy zone:
        {{ busy_zone_premium.published }}).
      - >-
        {% if cars_a_diary.ours > 1 %}Each surveyed diary stands for {{ cars_a_diary.ours|n }} cars on average;
        {{ see("copying") }} shows how far the zones' peaks and prices depend on that copying.{% endif %}
      - >-
        {% if zone_peak.ours < zone_peak.published and not busy_zone_premium.holds and
        busy_zone_premium.holds_matched %}Our buyers are spread more evenly than the paper's. Once they gather as it
        describes, the rise is {{ busy_zone_premium.matched }}; as that zone is chosen by its demand and offers,
        this is no independent test.{% endif %}
      - >-
        The example seller {% if seller_gain.holds %}agrees{% else %}does not agree{% endif %} with the paper's: it
        sells {{ seller_sold.ours }} and gains {{ seller_gain.ours }}, against {{ seller_sold.published }} and
        {{ seller_gain.published }}.
      - >-
        It sells {{ seller_sold.matched }} on matched inputs, and {{ seller_sold.under.busiest_stops_matched }} if it
        also parks in the busiest zones.
      - >-
        {% if seller_sold.published > 2 * median_sold_kwh.ours %}Our median seller sells
        {{ median_sold_kwh.ours|n(2) }} kWh, so the paper's example would be no typical seller in our fleet.{% endif %}
    - - >-
        In money, the median buyer saves {{ median_saving_cents.ours }} euro cents in the day, and the median seller
        gains {{ median_gain_cents.ours }}.
      - >-
        {% if 0 < median_gain_cents.ours < 5 and off_grid.ours %}The market can therefore relieve the grid by day, but
        at these prices it gives a seller little reason to plug in.{% endif %}
  source_of_saving:
    - >-
      {% if mean_avoided_price.ours > floor_price.ours %}Energy moves from night to day in other cars' batteries.
      Sellers ask at least {{ floor_price.ours|n }} EUR/MWh for it, where the grid would charge
      {{ mean_avoided_price.ours|n }} on average.{% endif %}
  who_gains:
    - >-
      Buyers keep {{ buyers_share_pct.ours|n }} % of the gain. The median buyer saves {{ median_saving_cents.ours }}
      euro cents a day, and the median seller gains {{ median_gain_cents.ours }}.
  readings:
    The price day: >-
      The paper names 7 May 2014, but quotes 46.04 EUR/MWh at 07:45 and 47.22 at 15:00. That day had 44.82 and
      45.00. The quoted prices are those of 29 October 2013, whose shape also fits the text. It is the main
      scenario, quoted_day; named_day is the other.
    The offer in Eq. 8: >-
      Eq. 8 takes a whole day's surplus as the offer, but the offers in the paper's results are capped at the
      0.825 kWh that a slot can deliver. The cap is our default; the scenario printed_offer has the printed form.
    Reduced up to 71 %: >-
      The paper's 47.22 is 71 % above its 27.62, which makes a reduction of 41.5 %. We report both.
    Misprints: >-
      Eq. 20's numerator is the seller's own offer. "20 - 1.95" should read 20 - 2.95. Eq. 3 must also stop a
      moving car from charging.
    Sellers: >-
      An offer shrinks by what was sold, and always leaves enough for the day's trips. The paper's example keeps
      no further margin, so nor do we. The market opens at 06:00. Nobody sells unless the grid price is above
      the floor.
    Buyers: >-
      Demand is what a buyer draws, before its charging loss. If offers fall short, the grid supplies the rest,
      and a zone's buyers share one mean price. Of equally cheap slots a driver takes the earliest.
    Population: >-
      The FEATHERS schedules are not public. On measured data, the drivers of the travel survey of Loire-Atlantique in
      2015 are copied, by their weights, to the paper's number of cars. On sample data, days with that survey's
      statistics are generated, in 2,400 zones with six cities. Neither is fitted to the paper's energy totals. A car is
      not parked in a slot in which it moves at all, and driving past midnight counts in the last slot.
    Copies of a diary: >-
      Each copy draws its own consumption, and its day is moved by up to 30 minutes either way. Each zone that it visits
      is replaced by one from the same tenth of the zones, ranked by size, and a stop outside the surveyed area by any
      zone inside it. Each surveyed zone is halved, to come near the paper's number of zones. So our zones have real
      sizes, but are not real places.
    Consumption: >-
      The six masses and the spread are not given. We use 1,100 to 1,600 kg, and a standard deviation of 0.002
      kWh per 100 km and kg within the paper's limits.
    Example zones: >-
      Among zones with trade, we rank the day's demand over the day's offers. The low-ratio zone is at the 5th
      percentile and the high-ratio zone at the top. The busiest zone stands in for the paper's medium one.
      On matched inputs, the low and medium zones are those most like the paper's.
    Example cars: >-
      The paper's buyer and seller keep their printed timetables, and take the prices of our zones at the 50th,
      75th and 90th percentile of demand. The exact cost uses only the two printed prices, so it does not depend
      on the price data.
  claims_notebook: tables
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

claims:
  # From inputs that the paper prints
  driver_use: {kind: exact, section: section IV, published: "23.18", unit: kWh,
    text: Energy that the example buyer uses in the day,
    not_counted: It is the printed distance times the printed consumption.}
  driver_cost: {kind: exact, section: section VI, published: "0.156", unit: EUR, headline: true,
    text: Example buyer's cost without trading}
  offer: {kind: exact, section: section VI, published: "16.19", unit: kWh,
    text: Energy that the example seller can offer, not_counted: It is arithmetic on printed inputs.}
  printed_gain: {kind: exact, section: section VI, published: "0.029", unit: EUR,
    text: "The example seller's gain, from its printed sales", not_counted: It is arithmetic on printed figures.}
  printed_rise: {kind: exact, section: section VI, published: "71", unit: "%",
    text: How far the grid price is above the P2P price in a zone with few buyers,
    not_counted: It is arithmetic on two printed prices.}
  printed_reduction: {kind: exact, section: abstract, published: "71", unit: "%", headline: true,
    text: "Largest cost cut, from the paper's own prices"}
  # The population
  vehicles: {kind: approximate, section: section III, published: "1141735", unit: vehicles,
    text: Vehicles on the road}
  spare: {kind: approximate, section: section III, published: "13246", unit: MWh,
    text: Energy spare in the cars that need no daytime charging}
  needed: {kind: approximate, section: section III, published: "363.67", unit: MWh,
    text: Energy needed by the cars that charge during the day}
  spare_over_needed: {kind: approximate, section: section III, published: "36", unit: times,
    text: The fleet's spare energy over its needed energy, not_counted: It is the ratio of two other claims.}
  many_nearly_full: {kind: finding, section: section III,
    text: "Over 200,000 vehicles end the day with more than 18 kWh"}
  many_need_little: {kind: finding, section: section III,
    text: "Over 30,000 of the cars that charge during the day need less than 6 kWh"}
  b_is_smaller: {kind: finding, section: section VII, text: Far fewer cars need daytime charging than do not,
    not_counted: It repeats the totals of spare and needed energy.}
  zone_peak: {kind: approximate, section: section IV, published: "1382", unit: kWh,
    text: Peak demand in the busiest zone (printed as MWh)}
  zone_peak_time: {kind: finding, section: section IV,
    text: "The busiest zone's demand peaks in the hour from 15:00"}
  demand_in_cities: {kind: finding, section: section IV, text: Charging demand is higher in the cities}
  # The market
  driver_times: {kind: finding, section: section IV,
    text: "The example buyer charges in the hours from 07:00 and 15:00"}
  driver_cost_on_the_day: {kind: approximate, section: section VI, published: "0.156", unit: EUR,
    text: "The example buyer's cost without trading, at this run's prices",
    not_counted: It repeats the cost at the printed prices.}
  driver_p2p_cost: {kind: approximate, section: section VI, published: "0.0934", unit: EUR,
    text: The example buyer's cost with trading, not_counted: It repeats that buyer's saving.}
  driver_saving: {kind: approximate, section: section VI, published: "40.1", unit: "%", headline: true,
    text: Example buyer's saving by trading}
  seller_sold: {kind: approximate, section: section VI, published: "2.61", unit: kWh,
    text: Energy that the example seller sells}
  seller_revenue: {kind: approximate, section: section VI, published: "0.077", unit: EUR,
    text: The example seller's revenue, not_counted: It follows from that seller's sales and gain.}
  seller_gain: {kind: approximate, section: section VI, published: "0.029", unit: EUR, headline: true,
    text: Example seller's gain by trading}
  low_zone_price: {kind: approximate, section: section VI, published: "27.62", unit: EUR/MWh,
    text: Highest P2P price in a zone with few buyers for each seller,
    not_counted: "Its band includes the sellers' floor of 27 EUR/MWh, so the rise above the floor counts instead."}
  busy_zone_price: {kind: approximate, section: section VI, published: "32", unit: EUR/MWh,
    text: Highest P2P price in a busy zone,
    not_counted: "Its band includes the sellers' floor of 27 EUR/MWh, so the rise above the floor counts instead."}
  low_zone_premium: {kind: approximate, section: section VI, published: "0.62", unit: EUR/MWh, # 27.62 - 27
    text: The P2P price's rise above its floor in a zone with few buyers for each seller}
  busy_zone_premium: {kind: approximate, section: section VI, published: "5", unit: EUR/MWh, # 32 - 27
    text: The P2P price's rise above its floor in a busy zone}
  tight_zone_dearer: {kind: finding, section: section VI,
    text: A zone with many buyers for each seller has higher P2P prices,
    not_counted: "The zones are chosen by demand over offers, with which Eq. 8 makes the price rise."}
  grid_price_when_short: {kind: finding, section: section VI,
    text: "Where demand takes all offers, the P2P price is the grid's", not_counted: Eq. 8 makes it so.}
  largest_reduction: {kind: approximate, section: abstract, published: "71", unit: "%",
    text: The largest reduction in price in any zone and slot,
    not_counted: "It repeats the 71 % reduction, which the paper's own prices contradict."}
  off_grid: {kind: finding, section: abstract, text: Trading takes most of the daytime charging off the grid}
  nobody_loses: {kind: finding, section: abstract, text: No buyer or seller loses by trading,
    not_counted: "Eq. 8 keeps every price between the sellers' floor, which covers their cost, and the grid's."}
