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
  earlier_min: 0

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
    The daily use of the cars with energy to spare is shifted until they have the paper's total, and spread out if too
    few then end nearly full. The stops of the cars that must charge move towards large zones until the busiest has the
    paper's peak. For a fleet of another size, our figures are scaled to the paper's number of cars.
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

experiments: # One with no scenarios reads the results that there are in another way.
  busiest_stops:
    title: The example cars park in the three busiest zones
    why: >-
      This shows how far the two cars' results depend on where they park, which the paper does not say. It is no
      reading of the text, whose seller trades almost nothing at its first stop.
    explains: false
    analysis: {stops: busiest}
    scenarios: []
  busiest_stops_matched:
    title: The example cars park in the three busiest matched zones
    why: This is the same test of sensitivity, once demand gathers as the paper describes.
    explains: false
    base: matched
    analysis: {stops: busiest}
    scenarios: []
  one_zone_matched:
    title: The example cars park only in the busiest matched zone
    why: >-
      The seller's hours of trade at home are much like those of the paper's medium-ratio zone. This is no reading of
      the text, in which each car visits three zones.
    explains: false
    base: matched
    analysis: {stops: one_zone}
    scenarios: []
  earlier_days:
    title: Every car's day is an hour earlier
    why: >-
      The paper has much trade from 06:00 to 08:00, when a car can charge only if it has driven already. This shows how
      far the morning's results depend on the hours of our schedules.
    explains: false
    inputs: {earlier_min: 60}
    scenarios: [quoted_day]
    analysis: {main: quoted_day}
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
  claims: [driver_p2p_cost, driver_saving, "seller_*", "*_zone_price", "*_zone_premium", "*_zone_price_time",
    tight_zone_dearer, tight_zone_at_grid_price, zone_prices_in_order, grid_price_when_short, largest_reduction,
    off_grid, nobody_loses]

quick_settings:
  inputs: {expansion: {vehicles: 20000, zones: 200}}
  scenarios: {named_day: null, printed_offer: null}
  experiments: {busiest_stops: null, busiest_stops_matched: null, one_zone_matched: null, earlier_days: null,
    named_day: null, printed_offer: null, generated_cars: null}
  control: null
