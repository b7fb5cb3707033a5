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
