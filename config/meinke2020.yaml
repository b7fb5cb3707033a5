# Meinke et al. (2020). Each key is documented in src/peerwatt/studies/meinke2020/config.py.
# Prices are in EUR per kWh. "Ours" marks a value that the paper does not give.
inputs: # all ours
  year: 2013
  day: null
  home_pool: 12
  tilt_deg: 35
  azimuth_deg: 180
  chp_share_of_peak: 0.5

parameters:
  engine: fast
  buy_price: 0.2988
  sell_price: 0.1074
  printed_eq9: false
  method: opening prices
  trading: true
  distances: null
  # Ours, from here on.
  fixed_sides: false
  chp_led_by: heat
  chp_hours: null
  day_step: 1
  typical_day_only: false
  rounds: 300
  damping: 0.5
  tolerance: 1.0e-4
  inconvenience_factors: [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100]

scenarios: # Table I, with Table II's original bills. The CHP shares are ours.
  scenario1:
    peers:
      CB: {load: commercial, kwh_a_day: 218.2, inconvenience: 0.01, fit_to_bill: 34.52}
      AB: {load: apartment, kwh_a_day: 179.8, inconvenience: 0.015, fit_to_bill: 26.78}
      RB1: {load: home, kwh_a_day: 27.4, inconvenience: 0.05, fit_to_bill: 5.12}
      RB2: {load: home, kwh_a_day: 24.1, inconvenience: 0.04, fit_to_bill: 5.16}
      RB3: {load: home, kwh_a_day: 20.2, inconvenience: 0.06, fit_to_bill: 3.64}
  scenario2:
    peers:
      CB: {load: commercial, kwh_a_day: 218.2, inconvenience: 0.01, fit_to_bill: 18.24, chp_share: 0.5}
      AB: {load: apartment, kwh_a_day: 179.8, inconvenience: 0.015, fit_to_bill: 21.25, chp_share: 0.5}
      RI: {load: research, kwh_a_day: 141.1, inconvenience: 0.07, fit_to_bill: 11.91, chp_share: 1}
      RB1: {load: home, kwh_a_day: 27.4, inconvenience: 0.05, fit_to_bill: 5.38}
      RB2: {load: home, kwh_a_day: 24.1, inconvenience: 0.04, fit_to_bill: 5.34}

matched:
  summary: >-
    The typical day is the weekday on which scenario 1's exchange with the grid, without trading, is nearest Table
    III's. The equipment is sized to the original bills again. Scenario 2's exchange is not fitted.
  parameters: {typical_day_only: true, inconvenience_factors: [1]}
  figures:
    exchange1: {value: 341.99, unit: kWh, section: Table III, text: Original exchange with the grid in scenario 1,
      claims: [scenario1_exchange_original]}

experiments: # Each runs both scenarios. The first four read the text in another way, and the rest change our stand-ins.
  printed_eq9:
    title: Eq. 9 as printed
    why: As printed, buyers pay the grid's price when supply exceeds demand. It may be no misprint.
    base: matched
    parameters: {printed_eq9: true}
  fixed_sides:
    title: A peer keeps its price when it changes side
    why: >-
      Eq. 12 gives a peer one price in each hour, and does not say whether the load before or after shifting makes it
      the buying or the selling price. Here the load before does.
    base: matched
    parameters: {fixed_sides: true}
  as_printed:
    title: Eqs. 9 and 12 to the letter
    why: >-
      Eq. 9 is as printed, and a peer has one price in each hour, as Eq. 12 is written. The two act in the same hours,
      since a seller that shifts load into a surplus may become a buyer.
    base: matched
    parameters: {printed_eq9: true, fixed_sides: true}
  prices_in_cents:
    title: Prices in cents in the peers' costs
    why: >-
      The paper gives its tariff in cents and its inconvenience coefficients without a unit. With prices in cents they
      weigh a hundredth as much.
    base: matched
    scenarios:
      scenario1:
        peers: {CB: {inconvenience: 0.0001}, AB: {inconvenience: 0.00015}, RB1: {inconvenience: 0.0005},
          RB2: {inconvenience: 0.0004}, RB3: {inconvenience: 0.0006}}
      scenario2:
        peers: {CB: {inconvenience: 0.0001}, AB: {inconvenience: 0.00015}, RI: {inconvenience: 0.0007},
          RB1: {inconvenience: 0.0005}, RB2: {inconvenience: 0.0004}}
  chp_on_off:
    title: CHP runs at its rating for half the day
    why: >-
      Small units often run at their rating or not at all. On the measured data, the 12 hours of most heat demand give
      Table III's original exchange in scenario 2. We chose this model after we had seen that smooth CHP saves more
      than the paper's, so it is no part of the matched inputs, and its agreement is no evidence.
    base: matched
    explains: false
    parameters: {chp_hours: 12}
  chp_led_by_load:
    title: CHP follows the building's demand for electricity
    why: The paper does not say how the units are run. They are commonly led either by heat or by electricity.
    base: matched
    explains: false
    parameters: {chp_led_by: load}
  same_pv:
    title: The two large buildings keep their PV in scenario 2
    why: >-
      The paper does not split their generation between PV and CHP. They have the same names and loads in both
      scenarios, so here they have the same PV, and CHP gives the rest of the fall in their original bills.
    base: matched
    explains: false
    scenarios:
      scenario1: {}
      scenario2: {peers: {CB: {fit_pv_to_bill: 34.52}, AB: {fit_pv_to_bill: 26.78}}}
  institute_base_load:
    title: The research institute uses more at night
    why: >-
      Its profile is private. We take an office's, which is nearly idle at night. Laboratories are not, so here it has
      the general commercial profile.
    base: matched
    explains: false
    scenarios:
      scenario1: {}
      scenario2: {peers: {RI: {load: commercial}}}

control:
  parameters: {trading: false, typical_day_only: true, inconvenience_factors: [1]}
  claims: ["every_*", "diverse_*", "*_falls", homes_save_more, commercial_saves_least, matching_is_shorter, "*_p2p",
    "*_saving", "*_exchange_*"]

quick_settings:
  parameters: {day_step: 8, rounds: 30, inconvenience_factors: [0.1, 1, 10]}
  experiments: {printed_eq9: null, fixed_sides: null, as_printed: null, prices_in_cents: null, chp_on_off: null,
    chp_led_by_load: null, same_pv: null, institute_base_load: null}
  control: null
