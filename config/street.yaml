# The report's last chapter: what is left of the gain on one street. Keys are in src/peerwatt/studies/street/config.py.
# The homes and their equipment are those of compare.yaml. article/street/chapter.md gives the reason for each added value.
inputs:
  homes: 50
  start: 2013-01-01
  days: 365
  shares: {pv: 0.4, battery: 0.2, ev: 0.1, heat_pump: 0.2}
  pv: {kw: 4, tilt: 35, azimuth: 180}

parameters:
  timezone: Europe/London
  currency: GBP
  import_price: 0.15
  export_price: 0.05
  battery: {kwh: 4, kw: 2.5, round_trip: 0.885}
  ev:
    kwh: 30
    charger: V2H
    trips:
      - {days: [mon, tue, thu], leave: "08:00", back: "17:30", km: 30}
      - {days: [sat], leave: "10:00", back: "13:00", km: 35}
  spells: null # The whole year. With 4, four fortnights stand for it, in about a quarter of the time.
  spell_days: 14
  foresight: perfect
  network_charge: 0
  peak_premium: 0
  peak_hours: [16, 19]

scenarios: # Each keeps the changes of the one before. The figure follows this order.
  ideal: {}
  forecasts: {foresight: yesterday}
  charge: {foresight: yesterday, network_charge: 0.0375}
  tariff: {foresight: yesterday, network_charge: 0.0375, peak_premium: 0.12}
  heat_pumps:
    foresight: yesterday
    network_charge: 0.0375
    peak_premium: 0.12
    heat_pump: {heat_kwh_a_year: 10000, kw: 4, flow_c: 55, store_kwh: 10}

quick_settings:
  inputs: {homes: 10, start: 2013-04-15, days: 7}
  parameters: {spells: 1, spell_days: 3}
