# Every market on one street, in the report's appendix. Keys are in src/peerwatt/studies/compare/config.py.
# For a community of your own, see docs/community.md.
inputs:
  homes: 50
  start: 2013-01-01
  days: 365
  timezone: Europe/London
  currency: GBP
  import_price: 0.15
  export_price: 0.05
  shares: {pv: 0.4, battery: 0.2, ev: 0.1, shiftable: 0.2}
  pv: {kw: 4, tilt: 35, azimuth: 180}
  battery: {kwh: 4, kw: 2.5, round_trip: 0.885}
  ev:
    kwh: 30
    charger: V2H
    trips:
      - {days: [mon, tue, thu], leave: "08:00", back: "17:30", km: 30}
      - {days: [sat], leave: "10:00", back: "13:00", km: 35}
  shiftable: {share: 0.2}
  shared_battery: {kwh: 50, kw: 25, round_trip: 0.89}
  feeder: {sections: 10, r_ohm: 0.016, x_ohm: 0.004, kva: 100}

parameters: {loss: 0}

scenarios:
  street: {}

quick_settings:
  inputs: {homes: 10, start: 2013-06-03, days: 7}
