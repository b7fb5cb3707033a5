# The report's last chapter: what is left of the gain on one street. Keys are in src/peerwatt/studies/street/config.py.
# The homes and their equipment are those of compare.yaml. `report.readings` gives the reason for each added value.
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

report:
  title: Do the gains survive the real world?
  authors: One street
  citation: This chapter reproduces no paper.
  order: 90
  question: >-
    The papers plan with the future known, charge nothing for the network on a traded kWh, and have no heat pumps. How
    much of the gain is left without that?
  summary: >-
    On one street of 50 homes, twenty have PV, ten of those a battery, and five an electric car. We run three kinds of
    market. A sharing key divides the surplus and coordinates nothing. Under bidding, each home answers prices that
    follow the supply-demand ratio. Under central operation, one planner runs all equipment. Then we take four steps, each
    on top of the last: plans are made from yesterday’s load and sun; a shared kWh owes the network charge; the grid’s
    price peaks in the evening, with the same mean; and ten homes get heat pumps. Each gain is against no trading on the
    same terms. There is no shared battery, whose worth would not be that of trading.
  in_short:
    - >-
      Forecast error, a network charge, peak prices and heat pumps take a home’s yearly gain under bidding from
      £{{ ideal_bidding.ours|n }} to £{{ heat_pumps_bidding.ours|n }}.
    - A sharing key then breaks even at a {{ (100 * heat_pumps_key_break_even.ours)|n(1) }}p/kWh charge.
  result:
    - - >-
        On the papers’ terms, a home gains £{{ ideal_key.ours|n }} a year under the key, £{{ ideal_bidding.ours|n }} by
        bidding and £{{ ideal_central.ours|n }} under central operation.
      - >-
        After all four steps it gains £{{ heat_pumps_key.ours|n }}, £{{ heat_pumps_bidding.ours|n }} and
        £{{ heat_pumps_central.ours|n }} ({{ see("steps") }}).
      - >-
        {% if [heat_pumps_key.ours, heat_pumps_bidding.ours, heat_pumps_central.ours]|min > 0 %}Trading still pays under
        all three, before any cost of running a market.{% else %}Trading no longer pays under all three.{% endif %}
      - >-
        {% if ideal_days.ours < 365 %}These figures are scaled to a year from {{ ideal_days.ours|n }} days.{% endif %}
    - - >-
        With forecast error, what central operation adds to the key goes from £{{ (ideal_central.ours - ideal_key.ours)|n }}
        to £{{ (forecasts_central.ours - forecasts_key.ours)|n }}, and what bidding adds from
        £{{ (ideal_bidding.ours - ideal_key.ours)|n }} to £{{ (forecasts_bidding.ours - forecasts_key.ours)|n }}.
      - >-
        {% if forecasts_key_change.ours > 0.05 and forecasts_bill_without_trading_change.ours > forecasts_key_change.ours %}
        The key’s gain rises, but that is no benefit: the bill without trading rises by
        £{{ forecasts_bill_without_trading_change.ours|n(1) }}, and the key wins back only
        £{{ forecasts_key_change.ours|n(1) }} of it.{% endif %}
      - >-
        {% if forecasts_central_change.ours > 0.05 %}Central operation’s gain rises, because the error adds more to the bill
        without trading than to its own.{% endif %}
      - >-
        {% if charge_key_change.ours < 0 %}A charge of {{ (100 * charge_network_charge.ours)|n(2) }}p on each shared kWh
        takes £{{ (-charge_key_change.ours)|n }} from the key’s gain.{% endif %}
      - >-
        {% if charge_key_change.ours < [0, forecasts_key_change.ours, tariff_key_change.ours, heat_pumps_key_change.ours]|min
        and charge_bidding_change.ours < [0, forecasts_bidding_change.ours, tariff_bidding_change.ours, heat_pumps_bidding_change.ours]|min
        and charge_central_change.ours < [0, forecasts_central_change.ours, tariff_central_change.ours, heat_pumps_central_change.ours]|min %}
        In every market, no other step takes as much.{% endif %}
      - >-
        {% if charge_central.ours < charge_bidding.ours - 1 %}Central operation then falls behind bidding: a plan made
        on forecasts need not turn out the best.{% endif %}
      - >-
        With peak prices, central operation’s gain goes from £{{ charge_central.ours|n }} to £{{ tariff_central.ours|n }},
        and the bill without trading from £{{ charge_bill_without_trading.ours|n }} to
        £{{ tariff_bill_without_trading.ours|n }}.
      - >-
        Heat pumps take that bill to £{{ heat_pumps_bill_without_trading.ours|n }}, not counting the fuel that they
        replace, and move no market’s gain by more than
        £{{ [heat_pumps_key_change.ours, heat_pumps_bidding_change.ours, heat_pumps_central_change.ours]|map("abs")|max|round(1, "ceil")|n(1) }}.
    - - >-
        A key shares the same kWh whatever they cost, so its gain falls in a straight line with the charge, and goes on
        into a loss.
      - >-
        It stops paying at {{ (100 * charge_key_break_even.ours)|n(1) }}p per kWh under flat prices{% if
        (charge_key_break_even.ours - charge_widest_gap.ours)|abs < 0.000001 %}, which is the whole gap between the import
        and the export price, so no other market’s trades pay there either{% endif %}.
      - >-
        After all four steps it stops paying at {{ (100 * heat_pumps_key_break_even.ours)|n(1) }}p ({{ see("gains") }}).
      - >-
        {% if heat_pumps_widest_gap.ours > heat_pumps_key_break_even.ours + 0.001 %}Bidding and central operation can
        drop the trades that lose, so this figure is not theirs. None of their trades pays above
        {{ (100 * heat_pumps_widest_gap.ours)|n(1) }}p, the gap in the peak hours.{% endif %}
  readings:
    The street: >-
      The homes, PV, batteries, cars and prices are those on which we run every market, without the shiftable load, the
      shared battery and the cable. No equipment is paid for. No value was adjusted to change a result.
    The days: The year starts with empty batteries and, under forecasts, with a day that has no yesterday.
    Forecasts: >-
      At each midnight, two days are planned as if load and generation will repeat the last 24 hours, and the first is
      carried out. Prices are known. This is the simplest forecast in use, and a better one may lose less.
      Plans that cost the same on a forecast can turn out differently, so a pound or so between two markets shows nothing.
    The charge: >-
      It is 3.75p, a quarter of the import price, because networks take about a quarter of a British energy bill (Ofgem’s
      breakdown of a dual-fuel bill). A shared kWh owes all of it, as in Flanders and Czechia. It is a part of the import
      price, so the bill without trading does not change. What the street loses, the network keeps.
    The tariff: >-
      A kWh costs 12p more from 16:00 to 19:00, the premium in Octopus Energy’s published example of its Agile tariff. The
      mean over time stays 15p, which gives 25.5p in the peak and 13.5p outside it. The export price stays flat.
    Heat pumps: >-
      As many homes get one as have a battery, drawn at random whatever else they own. Each needs 10,000 kWh of heat a
      year: about what a boiler makes of Ofgem’s typical 11,500 kWh of gas. It feeds radiators at 55 °C, draws up to 4 kW
      (a pump that would leave its home cold is refused), and has a 10 kWh store, about a 200-litre tank.
    The order: A step’s size depends on those before it. We ran one order, and one draw of homes.
  figures:
    steps:
      main: true
      caption: >-
        What each step takes from a home’s yearly gain (orange) or adds to it (blue). Each keeps those above it, and each gain
        is against no trading on the same terms.
  tables:
    gains:
      main: true
      caption: >-
        A home’s yearly bill without trading and its gain under each market, in GBP. Then the kWh that it receives under
        the key, and the charge at which the key stops paying, in pence per kWh.
    spells: {inline: false, caption: "All measures for the whole street, by step, spell and market."}
