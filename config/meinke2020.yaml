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
    The typical day is the weekday on which scenario 1's exchange with the grid, without trading, is nearest the paper's Table
    III's. The CHP units run at their rating in the hours of most heat demand, for as many hours as bring scenario 2's
    nearest. The equipment is sized to the original bills again.
  parameters: {typical_day_only: true, inconvenience_factors: [1]}
  figures:
    exchange1: {value: 341.99, unit: kWh, section: Table III, text: Original exchange with the grid in scenario 1,
      claims: [scenario1_exchange_original]}
    exchange2: {value: 346.08, unit: kWh, section: Table III, text: Original exchange with the grid in scenario 2,
      claims: [scenario2_exchange_original]}

experiments: # Each runs both scenarios, since the fit needs both.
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
  chp_led_by_load:
    title: CHP runs when the building needs most electricity
    why: The paper does not say how the units are run. They are commonly led either by heat or by electricity.
    base: matched
    parameters: {chp_led_by: load}
  same_pv:
    title: The two large buildings keep their PV in scenario 2
    why: >-
      The paper does not split their generation between PV and CHP. They have the same names and loads in both
      scenarios, so here they have the same PV, and CHP gives the rest of the fall in their original bills.
    base: matched
    scenarios:
      scenario1: {}
      scenario2: {peers: {CB: {fit_pv_to_bill: 34.52}, AB: {fit_pv_to_bill: 26.78}}}
  institute_base_load:
    title: The research institute uses more at night
    why: >-
      Its profile is private. We take an office's, which is nearly idle at night. Laboratories are not, so here it has
      the general commercial profile.
    base: matched
    scenarios:
      scenario1: {}
      scenario2: {peers: {RI: {load: commercial}}}

control:
  parameters: {trading: false, typical_day_only: true, inconvenience_factors: [1]}
  claims: ["every_*", "diverse_*", "*_falls", matching_is_shorter, "*_p2p", "*_saving", "*_exchange_*"]

quick_settings:
  parameters: {rounds: 30, inconvenience_factors: [0.1, 1, 10]}
  experiments: {printed_eq9: null, fixed_sides: null, prices_in_cents: null, chp_led_by_load: null, same_pv: null,
    institute_base_load: null}
  control: null

report:
  claims_notebook: tables
  title: Buildings that shift their demand (Meinke et al. 2020)
  authors: Meinke et al.
  order: 3
  citation: >-
    Meinke, Sun and Jiang. Optimising demand and bid matching in a peer-to-peer energy trading model. IEEE
    International Conference on Communications (2020). doi:10.1109/ICC40277.2020.9148652
  question: >-
    How much do five buildings save if they trade and move their demand to cheaper hours, and does a more varied
    community save more?
  summary: >-
    Five buildings trade for one typical day, at hourly prices that fall as their supply nears their demand. Each moves
    some of its load to cheaper hours, at a cost in convenience, and is billed at the prices from before that shift.
    The trades are then matched so that energy travels least. In scenario 1 a commercial building, an apartment building
    and three homes all have solar panels (PV). In scenario 2 a research institute replaces one home, and the three
    large buildings have small units for cogeneration, or combined heat and power (CHP). The paper's profiles are
    private.
  saving: scenario2_community_saving
  in_short:
    - With solar panels and small heat-and-power plants, trading saves {{ scenario2_community_saving.ours }}
      (published {{ scenario2_community_saving.published }}).
    - >-
      With panels alone it saves {% if not scenario1_community_saving.holds and scenario1_community_saving.ours <
      scenario1_community_saving.published %}only {% endif %}{{ scenario1_community_saving.ours }} on the weekday that we take as typical
      (published {{ scenario1_community_saving.published }}).
  errors:
    - >-
      {% set claim = scenario2_community_saving %}{% if claim.contradicted %}The bills leave the market's operator with
      a deficit; once it is covered, the {{ claim.published }} saving is {{ claim.implied }}.{% endif %}
  result:
    - - >-
        {% set claim = scenario2_community_saving %}The community with PV and CHP saves {{ claim.ours }},
        {% if claim.holds %}close to{% else %}against{% endif %} the published {{ claim.published }}
        ({{ see("savings") }}).
      - >-
        {% set claim = scenario1_community_saving %}With PV only it saves {{ claim.ours }},
        {% if claim.holds %}close to{% elif claim.ours < claim.published %}well below{% else %}well above{% endif %}
        the published {{ claim.published }}.
      - >-
        On matched inputs the two savings are {{ scenario2_community_saving.matched }} and
        {{ scenario1_community_saving.matched }}.
      - >-
        The paper's conclusion that the more varied community saves more
        {% if diverse_saves_more.ours %}holds{% else %}does not hold{% endif %} with inputs as described.
    - - >-
        {% if scenario2_community_saving.contradicted %}Part of the published saving is a deficit. Peers move load into
        the hours that look cheap, and are still billed at the old prices, so the bills no longer cover what the
        community owes the grid. By the paper's own tables, bills that cover it leave savings of
        {{ scenario2_community_saving.implied }} with CHP and {{ scenario1_community_saving.implied }} without
        ({{ see("budget") }}).{% endif %}
      - >-
        {% if scenario2_operator_loss_eur.ours > 0.005 %}In our run with CHP the market's operator loses
        {{ scenario2_operator_loss_eur.ours|n(2) }} EUR on the day, and covering that leaves a saving of
        {{ scenario2_balanced_pct.ours }} %.{% endif %}
      - >-
        {% set claim = scenario2_community_saving %}
        {% if claim.holds and claim.implied - scenario2_balanced_pct.ours > 5 %}So our agreement as described rests
        on a larger deficit than the paper's.{% endif %}
      - On matched inputs, bills that cover the cost save {{ scenario2_balanced_pct.matched }} %.
    - - >-
        The paper reports one day, and does not name it. If each Wednesday in turn is that day, the saving with PV only
        runs from {{ scenario1_worst_day_pct.ours }} to {{ scenario1_best_day_pct.ours }} %, and with CHP from
        {{ scenario2_worst_day_pct.ours }} to {{ scenario2_best_day_pct.ours }} % ({{ see("days") }}).
      - >-
        {% if scenario1_community_saving.ours < scenario1_median_day_pct.ours and scenario2_community_saving.ours <
        scenario2_median_day_pct.ours %}Our typical day saves less than the median day in both communities
        ({{ scenario1_median_day_pct.ours }} and {{ scenario2_median_day_pct.ours }} %).{% endif %}
      - >-
        {% set claim = scenario1_community_saving %}
        {% if not claim.holds and scenario1_worst_day_pct.ours <= claim.published <= scenario1_best_day_pct.ours %}The
        published saving with PV only lies within our range, so the day could account for our difference, though
        we cannot show that it does.{% endif %}
      - >-
        For what such a market is worth, a whole year billed at the prices after shifting is the better guide: it saves
        {{ scenario1_year_balanced_pct.ours }} % with PV only, and {{ scenario2_year_balanced_pct.ours }} % with CHP.
  source_of_saving:
    - >-
      On the day with CHP, netting existing flows gives {{ scenario2_pricing_pct.ours }} points of the saving, and
      shifting load {{ (scenario2_balanced_pct.ours - scenario2_pricing_pct.ours)|n(1) }}.
    - >-
      {% if scenario2_operator_loss_eur.ours > 0.005 %}The other
      {{ (scenario2_community_saving.ours - scenario2_balanced_pct.ours)|n(1) }} are the operator's deficit.{% endif %}
  who_gains:
    - "{% if every_peer_gains.ours %}Every peer's bill falls.{% else %}Not every peer's bill falls.{% endif %}"
    - >-
      With CHP the homes save {{ scenario2_homes_pct.ours }} %, and the large buildings
      {{ scenario2_large_buildings_pct.ours }} %.
  readings:
    Eq. 9: >-
      As printed, buyers pay the grid's price when supply exceeds demand. That jumps at a ratio of 1 and leaves the
      operator a surplus. We use the selling price there, as Hutty et al. do; an experiment tries the other.
    Eq. 12: >-
      Prices are in EUR/kWh and steps are hours. A peer pays the buying price where it is short and gets the selling
      price where it is long, so its cost has a kink, but stays convex.
    The prices of the bills: >-
      Section III-B bills at the prices on which the shifting was based, and so do Tables II and III here (opening
      prices). The bills then need not cover what the community owes the grid. Beside that we report the same
      shifting billed at the prices that result from it (one pass), and a damped fixed point. Both balance the budget.
    Everyone benefits: >-
      At opening prices this is true by construction, even with the inconvenience counted as a cost. The table of
      methods tests it with a balanced budget.
    Loads: >-
      The buildings follow the German standard (BDEW) profiles G0, H0 and G1. The homes are drawn, with the seed, from the 12 heaviest
      users. Each peer's year is scaled so that the typical day has Table I's total.
    The typical day: >-
      It is the weekday of 2013 whose irradiation and temperature are nearest the year's means. We also report
      the result for every Wednesday.
    Generation: >-
      CHP follows the building's BDEW heat profile, up to half of its peak. A peer with both gets half of the day's
      generation from each. Sizes are fitted to Table II's original bills, which are therefore calibrated; the
      bills with trading are the result.
    Distances: >-
      Our copy of the paper lacks Fig. 2. We put the peers in a row, one apart, with the grid further from each than
      any peer. Of equally short matchings we take the one with the shorter hops.
  figures:
    savings:
      main: true
      per_household: true
      caption: >-
        Each peer's saving on the typical day, with inputs as described. The paper bills at the prices from before
        shifting. The prices after shifting cover what the community owes the grid.
      see: >-
        {% if scenario2_operator_loss_eur.ours > 0.005 %}The gap between the community's two bars is the operator's
        deficit.{% endif %}
    days:
      main: true
      caption: >-
        The community's saving if each Wednesday in turn is the typical day, against that day's imports plus exports
        without trading. On every day the generators are sized to the paper's bills without trading.
      see: >-
        With PV only, the choice of day moves the saving by
        {{ (scenario1_best_day_pct.ours - scenario1_worst_day_pct.ours)|n(0) }} points.
    fig02:
      inputs: []
      caption: >-
        Distances between the peers and the grid, without a unit. CB is the commercial building, AB the apartment
        building, RI the research institute and RB a home.
      see: Darker is further. Distance decides who supplies whom, and changes no bill.
    fig03:
      per_household: true
      inputs: [load]
      caption: Load on the typical day (GMT), before shifting. The large buildings follow standard profiles.
      see: A peer may shift only between its own lowest and highest hour, so a flat line leaves little to move.
    fig04:
      caption: Generation on the typical day (GMT).
      see: Generation at night is CHP.
    fig05:
      caption: The community's net demand before and after shifting. Above zero it imports.
      see: >-
        Shifting once {% if peak_falls.ours %}lowers{% else %}does not lower{% endif %} the peak in both communities.
    fig06:
      caption: Internal prices on the typical day, before shifting and after one pass. The paper bills at the former.
      see: Where a dotted line lies above its solid one, shifting has made the hour dearer than it looked.
    trade_matrix:
      per_household: true
      caption: >-
        Energy matched between each seller and buyer over the typical day. CB is the commercial building, AB the
        apartment building, RI the research institute and RB a home.
      see: The grid's row is the community's imports, and its column the exports.
    inconvenience:
      caption: >-
        The typical day's saving as every peer's inconvenience coefficient is scaled. Opening prices are the paper's
        billing; one pass bills at the prices after shifting; the fixed point repeats until loads and prices agree. The
        net saving counts inconvenience as a cost. Each panel has its own scale.
      see: The gap from opening prices to one pass is the operator's deficit.
    year:
      caption: The daily saving over the whole year, by month.
      see: The wider the band, the less one day says about its month.
  tables:
    table01: {per_household: true, caption: "The peers, with the equipment that gives their original bills."}
    table02: {per_household: true, caption: "Bills on the typical day, in EUR."}
    table03: {caption: Exchange with the grid on the typical day.}
    budget:
      caption: >-
        What the bills bring in and what the community owes the grid, in EUR, from the paper's Tables II and III and
        from ours. The operator loses the difference. The last column is the saving if the bills cover it.
    methods:
      caption: >-
        The typical day by each method, in EUR and percent of the original bill. The net saving counts inconvenience
        as a cost. The last columns are 1 if no peer loses, on bills and net, and if prices and schedules agree.
    other_days:
      caption: >-
        The community's saving if each Wednesday in turn is taken as the typical day, and the equipment is fitted to it.
    whole_year: {caption: "Each method over every day of the year; the last columns count days."}
    matching: {caption: "Energy, and energy times distance under pro-rata and nearest matching."}

claims:
  every_peer_gains: {kind: finding, section: section III, text: Every peer's bill falls,
    not_counted: "True by construction: opening prices are never worse than the grid's, and a peer need not shift."}
  every_peer_gains_net: {kind: finding, section: section III,
    text: "Every peer gains, with its inconvenience counted",
    not_counted: "True by construction: a peer minimises its bill plus its inconvenience at the prices it is billed at."}
  diverse_saves_more: {kind: finding, section: section III,
    text: The community with CHP saves more than the one with PV alone}
  diverse_exchanges_less: {kind: finding, section: section III,
    text: The community with CHP cuts its exchange with the grid more than the one with PV alone}
  peak_falls: {kind: finding, section: section III,
    text: Shifting lowers the peak of net demand in both communities}
  surplus_falls: {kind: finding, section: section III,
    text: Shifting leaves fewer hours with a surplus in both communities}
  diverse_more_volatile: {kind: finding, section: section III,
    text: The selling price is more volatile with CHP than with PV alone}
  matching_is_shorter: {kind: finding, section: abstract,
    text: Matching shortens the way that traded energy travels,
    not_counted: "True by construction: the matching minimises that distance."}
  # A bill with trading repeats the saving. The four without `not_counted` are discounted by the control.
  # Scenario 1
  scenario1_cb_original: {kind: approximate, section: Table II, published: "34.52", unit: EUR,
    text: "The commercial building's bill without trading, PV only"}
  scenario1_cb_p2p: {kind: approximate, section: Table II, published: "33.21", unit: EUR,
    text: "The commercial building's bill with trading, PV only"}
  scenario1_cb_saving: {kind: approximate, section: Table II, published: "3.81", unit: "%",
    text: "The commercial building's saving, PV only"}
  scenario1_ab_original: {kind: approximate, section: Table II, published: "26.78", unit: EUR,
    text: "The apartment building's bill without trading, PV only"}
  scenario1_ab_p2p: {kind: approximate, section: Table II, published: "21.84", unit: EUR,
    text: "The apartment building's bill with trading, PV only"}
  scenario1_ab_saving: {kind: approximate, section: Table II, published: "18.43", unit: "%",
    text: "The apartment building's saving, PV only"}
  scenario1_rb1_original: {kind: approximate, section: Table II, published: "5.12", unit: EUR,
    text: "The first home's bill without trading, PV only"}
  scenario1_rb1_p2p: {kind: approximate, section: Table II, published: "3.60", unit: EUR,
    text: "The first home's bill with trading, PV only",
    not_counted: "It repeats the saving, since the bill without trading is fitted."}
  scenario1_rb1_saving: {kind: approximate, section: Table II, published: "29.60", unit: "%",
    text: "The first home's saving, PV only"}
  scenario1_rb2_original: {kind: approximate, section: Table II, published: "5.16", unit: EUR,
    text: "The second home's bill without trading, PV only"}
  scenario1_rb2_p2p: {kind: approximate, section: Table II, published: "3.28", unit: EUR,
    text: "The second home's bill with trading, PV only",
    not_counted: "It repeats the saving, since the bill without trading is fitted."}
  scenario1_rb2_saving: {kind: approximate, section: Table II, published: "36.56", unit: "%",
    text: "The second home's saving, PV only"}
  scenario1_rb3_original: {kind: approximate, section: Table II, published: "3.64", unit: EUR,
    text: "The third home's bill without trading, PV only"}
  scenario1_rb3_p2p: {kind: approximate, section: Table II, published: "2.51", unit: EUR,
    text: "The third home's bill with trading, PV only",
    not_counted: "It repeats the saving, since the bill without trading is fitted."}
  scenario1_rb3_saving: {kind: approximate, section: Table II, published: "31.04", unit: "%",
    text: "The third home's saving, PV only"}
  scenario1_community_original: {kind: approximate, section: Table II, published: "75.21", unit: EUR,
    text: "The community's bill without trading, PV only"}
  scenario1_community_p2p: {kind: approximate, section: Table II, published: "64.43", unit: EUR,
    text: "The community's bill with trading, PV only"}
  scenario1_community_saving: {kind: approximate, section: Table II, published: "14.33", unit: "%", headline: true,
    text: "Saving, solar only"}
  scenario1_exchange_original: {kind: approximate, section: Table III, published: "341.99", unit: kWh,
    text: "Exchange with the grid without trading, PV only"}
  scenario1_exchange_p2p: {kind: approximate, section: Table III, published: "249.95", unit: kWh,
    text: "Exchange with the grid with trading, PV only"}
  scenario1_exchange_reduction: {kind: approximate, section: Table III, published: "26.91", unit: "%", headline: true,
    text: "Fall in grid exchange, solar only"}
  # Scenario 2
  scenario2_cb_original: {kind: approximate, section: Table II, published: "18.24", unit: EUR,
    text: "The commercial building's bill without trading, PV and CHP"}
  scenario2_cb_p2p: {kind: approximate, section: Table II, published: "15.87", unit: EUR,
    text: "The commercial building's bill with trading, PV and CHP"}
  scenario2_cb_saving: {kind: approximate, section: Table II, published: "12.98", unit: "%",
    text: "The commercial building's saving, PV and CHP"}
  scenario2_ab_original: {kind: approximate, section: Table II, published: "21.25", unit: EUR,
    text: "The apartment building's bill without trading, PV and CHP"}
  scenario2_ab_p2p: {kind: approximate, section: Table II, published: "14.77", unit: EUR,
    text: "The apartment building's bill with trading, PV and CHP",
    not_counted: "It repeats the saving, since the bill without trading is fitted."}
  scenario2_ab_saving: {kind: approximate, section: Table II, published: "30.47", unit: "%",
    text: "The apartment building's saving, PV and CHP"}
  scenario2_ri_original: {kind: approximate, section: Table II, published: "11.91", unit: EUR,
    text: "The research institute's bill without trading, PV and CHP"}
  scenario2_ri_p2p: {kind: approximate, section: Table II, published: "7.54", unit: EUR,
    text: "The research institute's bill with trading, PV and CHP",
    not_counted: "It repeats the saving, since the bill without trading is fitted."}
  scenario2_ri_saving: {kind: approximate, section: Table II, published: "36.71", unit: "%",
    text: "The research institute's saving, PV and CHP"}
  scenario2_rb1_original: {kind: approximate, section: Table II, published: "5.38", unit: EUR,
    text: "The first home's bill without trading, PV and CHP"}
  scenario2_rb1_p2p: {kind: approximate, section: Table II, published: "3.55", unit: EUR,
    text: "The first home's bill with trading, PV and CHP",
    not_counted: "It repeats the saving, since the bill without trading is fitted."}
  scenario2_rb1_saving: {kind: approximate, section: Table II, published: "34.06", unit: "%",
    text: "The first home's saving, PV and CHP"}
  scenario2_rb2_original: {kind: approximate, section: Table II, published: "5.34", unit: EUR,
    text: "The second home's bill without trading, PV and CHP"}
  scenario2_rb2_p2p: {kind: approximate, section: Table II, published: "2.41", unit: EUR,
    text: "The second home's bill with trading, PV and CHP",
    not_counted: "It repeats the saving, since the bill without trading is fitted."}
  scenario2_rb2_saving: {kind: approximate, section: Table II, published: "54.87", unit: "%",
    text: "The second home's saving, PV and CHP"}
  scenario2_community_original: {kind: approximate, section: Table II, published: "62.11", unit: EUR,
    text: "The community's bill without trading, PV and CHP"}
  scenario2_community_p2p: {kind: approximate, section: Table II, published: "44.14", unit: EUR,
    text: "The community's bill with trading, PV and CHP",
    not_counted: "It repeats the saving, since the bill without trading is fitted."}
  scenario2_community_saving: {kind: approximate, section: Table II, published: "28.94", unit: "%", headline: true,
    text: "Saving, solar and cogeneration"}
  scenario2_exchange_original: {kind: approximate, section: Table III, published: "346.08", unit: kWh,
    text: "Exchange with the grid without trading, PV and CHP"}
  scenario2_exchange_p2p: {kind: approximate, section: Table III, published: "200.27", unit: kWh,
    text: "Exchange with the grid with trading, PV and CHP"}
  scenario2_exchange_reduction: {kind: approximate, section: Table III, published: "42.13", unit: "%", headline: true,
    text: "Fall in grid exchange, solar and cogeneration"}
