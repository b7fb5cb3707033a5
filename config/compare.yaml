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

report:
  title: Every market on one street
  in_article: false
  citation: This chapter reproduces no paper. It is what peerwatt compare gives for a community of your own.
  summary: >-
    Each paper tests one market on its own data. Here all of them, and the field's usual baselines, are run on the same
    50 homes for a year, under one tariff. Twenty homes have PV, ten of those a battery, five an electric car and ten
    shiftable load. They share a 50 kWh battery and one cable. The keys that need agreed shares or priorities do not
    apply, because this street has none.
  readings:
    Equal terms: >-
      All markets are billed under one tariff and one loss rate. The papers' own rules, such as no feed-in or a rising
      grid price, are options, and are off here.
    The baseline: >-
      Without trading, each member runs its own battery, car and shiftable load at its own least cost, and the shared
      battery stands idle. Every market has the same equipment. Where one has no rule for the shared battery, that is
      run for the street's least cost.
    Ranking: >-
      Markets are ranked by net saving: the fall in the members' bills, plus the operator's balance, less any added
      inconvenience from moving load.
    Foresight: Every schedule knows the whole period in advance, and no equipment is paid for.
  figures:
    savings:
      caption: >-
        The fall in the street's bills under each market, in order of net saving. It is split into sharing with
        unchanged schedules, what the shared battery adds, and what coordinating the members' equipment adds.
        What an operator keeps lowers no bill, and so is in no bar.
    who_gains: {per_household: true, caption: Each member's saving. Those left of the line pay more than without trading.}
    mean_day: {caption: "The mean day at the street's connection. A market that is not drawn has nearly the flows of one that is."}
  tables:
    answer: {caption: The result in words.}
    overview:
      caption: >-
        Costs and savings in GBP. The share is of the optimum's saving. The operator's balance is what members pay beyond
        what the grid is owed. Violations are half hours in which a bus or a line is beyond its limit.
    parts:
      caption: >-
        The three parts of each saving, in GBP. Inconvenience is the cost that members see in moving load. It is in no
        bill, and its rise from no trading is taken off the net saving.
    markets: {inputs: [], caption: "How each market settles the bills, and who runs the equipment."}
    summary: {inline: false, caption: All measures for each market.}
    bills: {per_household: true, inline: false, caption: Each member's bill under each market.}
