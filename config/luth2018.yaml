# Lüth et al. (2018). Each key is documented in src/peerwatt/studies/luth2018/config.py.
# Prices are in GBP per kWh. "Ours" marks a value that the paper does not give.
inputs:
  start: 2012-01-01
  end: 2012-10-01
  load:
    communities: 3
    kwh_a_month: [1590, 690, 660, 900]
    tariff: Std
    group: Affluent
    scale: first # ours; or all, or none
    pool: 16 # ours
    completeness: 0.99 # ours
  pv: {tilt_deg: 35, azimuth_deg: 180, power_per_c: -0.0037, losses: 0.14} # ours, but for the tilt
  wind: {hub_height_m: 10, curve: null} # ours

parameters:
  engine: fast
  houses:
    - {wind_kw: 2.3, pv_kw: 4, battery: true}
    - {pv_kw: 4}
    - {battery: true}
    - {wind_kw: 2.3, battery: true}
  generation_kwh: null
  battery: {kwh: 4, kw: 2.5, round_trip: 0.885}
  hub: {kwh: 13.2, kw: 3.3, round_trip: 0.89}
  loss: 0.076
  mean_grid_price: 0.142
  local_price_share: 0.64
  grid_to_storage: false
  loss_on_hub: true
  trading: true

scenarios:
  as_described: {}
  implied_generation: {generation_kwh: 19400}

analysis:
  main: as_described
  example_day: 2012-04-19
  investment:
    usd_per_kwh: 400
    gbp_per_usd: 0.7607 # implied by Table 5
    interest: 0.05
    years: 10
    printed_savings: {private: 931, central: 728}

quick_settings:
  inputs: {start: 2012-04-16, end: 2012-04-23, load: {communities: 2}}
  experiments: {hub_without_loss: null}
  control: null

matched:
  summary: >-
    The demand of the two undescribed communities and the wind speed are each multiplied by one factor, to give the
    demand and generation of the paper’s case with neither trade nor storage. A factor on wind speed well above 1 is
    implausible for a small turbine near London: it shows how much generation the paper had, and not its source.
  scenarios: [as_described]
  claims: ["reference_*", "private_*", "central_*", "trade_*", "flexi_*", "hub_*", half_from_renewables,
    evening_grid_falls, designs_alike, all_features_save, matched_hub, priced_private, pricing_reverses_order,
    design_matters_more, both_viable]
  figures:
    demand: {value: 31397, unit: kWh, section: Table 3, claims: [reference_grid_kwh, reference_grid_pct],
      text: "Mean demand in nine months, of which 20,345 kWh from the grid is 64.8 %"}
    generation: {value: 19423, unit: kWh, section: Table 3, claims: [reference_own_pct, reference_curtailed_pct],
      text: "Mean generation in nine months, of which 56.9 % meets 35.2 % of demand"}

experiments:
  hub_without_loss:
    title: No network loss on the way to and from the hub
    why: Table 4 lists a loss on the use of the hub, but Eq. 12 has only the battery's own efficiencies.
    base: matched
    parameters: {loss_on_hub: false}
    scenarios: [as_described]

control:
  parameters: {trading: false}
  scenarios: [as_described]
  claims: ["trade_*", "flexi_*", "hub_*", half_from_renewables, evening_grid_falls, designs_alike,
    all_features_save, both_viable]

report:
  claims_notebook: tables
  title: Private or shared batteries in a local market (Lüth et al. 2018)
  authors: Lüth et al.
  order: 2
  citation: >-
    Lüth, Zepter, Crespo del Granado and Egging. Local electricity market designs for peer-to-peer trading: the
    role of battery flexibility. Applied Energy 229, 1233-1243 (2018).
  question: >-
    What are batteries worth to neighbours who trade electricity, and should each home own one or all share one?
  summary: >-
    The paper studies three communities of four London homes, some with small wind turbines or solar panels (PV). They
    cannot sell to the grid, so generation that they do not use, store or trade is curtailed, that is, lost. In the
    design called Flexi User, the homes trade and three of them own batteries. In Pool Hub they trade and share one
    battery, the hub: they are paid to charge it, and pay more to discharge it. A linear programme finds the
    community’s cheapest schedule for nine months of half hours, knowing all demand, generation and prices in advance.
    Savings are against the same homes with neither trade nor storage, in pounds sterling (GBP) or per cent.
  saving: trade_total_saving_pct
  in_short:
    - >-
      Trade alone saves {{ trade_total_saving_pct.ours }} (paper: {{ trade_total_saving_pct.published }}), and with home
      batteries {{ flexi_total_saving_pct.ours }} ({{ flexi_total_saving_pct.published }}).
      {% if generation_kwh.ours < 0.75 * printed_generation_kwh.ours %}The stated turbines and panels yield only
      {{ (100 * generation_kwh.ours / printed_generation_kwh.ours)|n }} % of the energy that the paper implies.{% endif %}
  errors:
    - >-
      {% if reference_curtailed_pct.contradicted %}Its main table gives {{ reference_curtailed_pct.published }} of
      generation as wasted without trade or batteries. That is the share that the homes consume; the table’s other numbers put the waste at
      {{ reference_curtailed_pct.implied }}.{% endif %}
  result:
    - - >-
        With the equipment that the paper states, trade alone saves {{ trade_total_saving_pct.ours }} of the
        community’s cost, where the paper has {{ trade_total_saving_pct.published }} ({{ see("savings") }}).
      - >-
        Flexi User saves {{ flexi_total_saving_pct.ours }} (paper: {{ flexi_total_saving_pct.published }}), and Pool Hub
        {{ hub_total_saving_pct.ours }} ({{ hub_total_saving_pct.published }}).
      - >-
        {% if flexi_beats_hub.ours %}So private batteries save more than a shared one, as the paper finds.
        {% else %}So private batteries save no more than a shared one, against the paper’s finding.{% endif %}
      - >-
        {% if trade_is_most.ours %}We also confirm that trade gives more than half of Flexi User’s saving.
        {% else %}Unlike the paper, we find that trade gives at most half of Flexi User’s saving.{% endif %}
      - "{% if trade_is_most.matched and not trade_is_most.ours %}On matched inputs it gives more.{% endif %}"
      - >-
        {% if flexi_curtailed_pct.ours < reference_curtailed_pct.ours %}The saving comes from energy that would be
        lost: Flexi User cuts curtailment from {{ reference_curtailed_pct.ours }} of generation to
        {{ flexi_curtailed_pct.ours|n(1) }} %.{% endif %}
    - - >-
        {% if not flexi_total_saving_pct.holds and flexi_total_saving_pct.holds_matched
        and not hub_total_saving_pct.holds and hub_total_saving_pct.holds_matched %}The inputs are enough to explain
        why both designs miss the published savings.{% endif %}
      - >-
        In our weather the stated equipment generates {{ generation_kwh.ours|n }} kWh in nine months, while the paper’s
        Table 3 implies about {{ printed_generation_kwh.ours|round(-2)|n }} kWh.
      - >-
        With demand and generation matched to its case without trade or storage, trade alone saves
        {{ trade_total_saving_pct.matched }}, Flexi User {{ flexi_total_saving_pct.matched }} and Pool Hub
        {{ hub_total_saving_pct.matched }}.
      - >-
        {% if trade_total_saving_pct.holds_matched and flexi_total_saving_pct.holds_matched
        and hub_total_saving_pct.holds_matched %}All three are close to the paper’s.
        {% else %}Not all three are close to the paper’s.{% endif %}
      - >-
        {% if wind_output_pct.matched > 2 * wind_output_pct.ours %}But the match needs the turbines to average
        {{ wind_output_pct.matched|n }} % of their rated power, where our weather gives {{ wind_output_pct.ours|n }} %.
        {% endif %}
    - - >-
        {% if design_matters_more.ours %}As in the paper, the designs differ more by their prices than by their
        batteries.{% else %}Unlike the paper, we do not find that prices matter more than batteries.{% endif %}
      - >-
        In the first community, giving the hub the size and efficiency of the private batteries changes the cost by
        {{ matched_hub.ours }} (paper: {{ matched_hub.published }}), and giving the private batteries the hub’s prices
        changes it by {{ priced_private.ours }} ({{ priced_private.published }}).
      - >-
        {% if shared_battery_margin_gbp.ours > 0 %}Pool Hub’s cost includes {{ shared_battery_margin_gbp.ours|n }} GBP
        that the homes pay, net, to a battery which they own. If that were returned to them, Pool Hub would save
        {{ saving_with_margin_pct.ours }} %, against Flexi User’s {{ flexi_total_saving_pct.ours }}.
        {% if (flexi_total_saving_pct.ours - saving_with_margin_pct.ours)|abs
        < (flexi_total_saving_pct.ours - hub_total_saving_pct.ours) / 2 %}Most of the gap between the designs is
        therefore a matter of who keeps the hub’s margin.{% endif %}{% endif %}
    - - >-
        {{ see("fig05") }} shows when each design uses its storage.
        {% if flexi_discharges_evenings.ours %}As in the paper, private batteries keep more of their energy for the
        evening than the hub does.{% else %}The paper finds that private batteries keep more of their energy for the
        evening than the hub does; ours do not.{% endif %}
      - >-
        After paying for the batteries, the community gains {{ flexi_after_investment.ours|n }} GBP a year under Flexi
        User (paper: {{ flexi_after_investment.published|n }}) and {{ hub_after_investment.ours|n }} under Pool Hub
        ({{ hub_after_investment.published|n }}).
      - >-
        {% if trade_total_saving.ours > 0 %}Like the paper’s, these sums credit the batteries with what trade saves
        without them, which here is {{ (trade_total_saving.ours * 12 / 9)|n }} GBP a year.
        {% if [flexi_after_investment.ours, hub_after_investment.ours]|max < trade_total_saving.ours * 12 / 9 %}With the
        stated equipment, a community would therefore do better to trade and buy no battery.{% endif %}{% endif %}
      - >-
        {% if flexi_after_investment.matched > trade_total_saving.matched * 12 / 9 %}On matched inputs, private
        batteries add more to trade than they cost.{% else %}On matched inputs, private batteries add no more to trade
        than they cost.{% endif %}
  source_of_saving:
    - >-
      {% if trade_curtailed_pct.ours < reference_curtailed_pct.ours %}Surplus that cannot be exported goes to neighbours.
      Trade cuts the generation lost from {{ reference_curtailed_pct.ours }} to {{ trade_curtailed_pct.ours }}; with
      private batteries too, {{ flexi_curtailed_pct.ours|n(1) }} % is lost.
      {% else %}Trade rescues none of the generation that is lost.{% endif %}
  who_gains:
    - >-
      {% if least_home_saving_gbp.ours > 0 %}Every{% else %}Not every{% endif %} home gains from trade alone. In nine
      months, one with wind or PV saves {{ producer_saving_gbp.ours|n }} GBP on average, and one with neither
      {{ consumer_saving_gbp.ours|n }} GBP.
  readings:
    Generation: >-
      Table 3 implies about 19,400 kWh in nine months. Its first three cells of "% DG curtailed" hold the share of
      generation that meets its owner’s demand, and 35.2 % of 31,397 kWh is 56.9 % of 19,423. Inputs as
      described use the stated equipment. A second scenario scales PV and wind alike to that total.
      Matched inputs raise the wind speed instead.
    Turbine and PV: >-
      The turbine follows the measured curve of the Skystream 3.7, which the paper cites, scaled to 2.3 kW, at
      the 10 m height of the wind measurement. PV follows PVWatts with cell temperature and 14 % losses. Both
      use 2012 weather; the paper’s irradiance is from 2006. Gaps of up to 12 hours in wind, temperature and
      price are bridged by a straight line.
    Communities: >-
      Only one is described. We draw 12 homes, with the seed, from the 16 heaviest users among the
      standard-tariff affluent homes that are 99 % complete. The four heaviest form the first community and are
      scaled to its monthly totals. The other eight are dealt in turn to the other two, unscaled. In each,
      homes take the four sets of equipment in order of size. A gap takes the home’s mean for that time of week.
    No charging from the grid: >-
      The text forbids it but the equations allow it. We cap each house’s grid purchase at its own demand.
    Charging and discharging at once: >-
      As printed, Pool Hub pays a house in surplus to do both, since its local price is zero. We let a house
      charge the hub only when it is in surplus, and discharge only when it is short. Different houses may do
      the two in one step. With priced private batteries, likewise, only a house that is short may discharge.
    Losses and sizes: >-
      The loss factor is 1 - 0.076, on trades and on each way to and from the hub. The hub has 13.2 kWh; Table 4
      prints 13.4. Batteries start empty, and their losses are split evenly between charging and discharging.
    Prices: >-
      The grid price is the 2012 spot index scaled to a mean of 14.2 p. A buyer’s local price is 0.64 times the
      dual of its stand-alone balance, and is paid on the energy that arrives.
    Pairs and equal optima: >-
      The optimum fixes each house’s trade but not its partners, so buyers draw on sellers pro rata. A cost of
      1e-6 GBP/kWh on trading and cycling, left out of the results, removes flows that serve no purpose. Which
      of two houses gets a scarce kWh can still be a tie, so single bills are less firm than their total.
    Table 3: >-
      It averages three communities. The 445, 427, 418 and 243 GBP in the text do not match it, so we compare
      with the table. Demand is counted as met by the grid, storage, purchases and own generation, in that order.
    Table 5: >-
      Nine-month savings are multiplied by 4/3, and the sum in Eq. 13 starts at t = 1. The printed investments
      imply 0.7607 GBP per USD.
  figures:
    savings:
      main: true
      caption: >-
        What trade and storage save, as a mean over the communities: (a) with the stated equipment, and (b) with its
        output scaled to the total that the paper’s Table 3 implies, and demand unchanged. Diamonds are from that table.
      see: >-
        {% if implied_flexi_total_saving_pct.ours > flexi_total_saving_pct.ours %}Scaling generation raises Flexi User’s
        saving from {{ flexi_total_saving_pct.ours }} to {{ implied_flexi_total_saving_pct.ours }}.
        {% else %}Scaling generation does not raise Flexi User’s saving.{% endif %}
    fig03:
      per_household: true
      caption: >-
        How each house’s demand is met on a spring day under Flexi User, with the stated equipment. Each panel has its
        own scale.
      see: Blue is bought from neighbours, and red comes from the house’s own battery.
    fig04:
      per_household: true
      caption: How each house’s demand is met on the same spring day under Pool Hub. Each panel has its own scale.
      see: Red comes from the shared battery, so a house needs none of its own to have it.
    fig05:
      main: true
      per_household: true
      caption: How the first community’s demand is met on the average day, with the stated equipment.
      see: >-
        From 17:00 to 21:00, between the dotted lines, the private batteries deliver
        {{ private_evening_discharge_pct.ours|n }} % of their day’s supply to the homes, and the hub
        {{ shared_evening_discharge_pct.ours|n }} %.
    house_savings:
      per_household: true
      caption: Each house’s saving in the first community against having neither trade nor storage.
      see: Compare a house’s bars for what trade adds to each kind of storage, and the houses for what equipment earns.
  tables:
    table03:
      caption: >-
        Means over the communities. Costs and savings are in GBP. Curtailment is a share of generation; the next
        four columns are shares of demand. A storage or trade saving is against the same case without it.
    table04: {inputs: [], caption: What differs between the two designs.}
    table05: {caption: "Investment in GBP, and saving after its annuity in GBP a year, from the paper's Table 3 and ours."}
    sensitivity:
      caption: >-
        Section 4.4's tests on the first community, in GBP: a hub that matches the private batteries together, and
        private batteries with the hub's prices.
    homes: {per_household: true, inputs: [load, households], caption: The homes. A scale of 1 means that the load was used as read.}
    bills: {per_household: true, caption: "Each house's bill in GBP. The total is the objective, which under Pool Hub includes the hub's margin."}
    trades: {per_household: true, inline: false, caption: "Energy delivered, and GBP paid, between each pair of houses."}
    cases: {inline: false, caption: "Every scenario, community and case."}

claims:
  # Table 3, with the stated equipment
  reference_cost: {kind: approximate, section: Table 3, published: "3049", unit: GBP,
    text: Cost with neither trade nor storage}
  reference_grid_kwh: {kind: approximate, section: Table 3, published: "20345", unit: kWh,
    text: Grid consumption with neither trade nor storage}
  reference_curtailed_pct: {kind: approximate, section: Table 3, published: "56.9", unit: "%",
    text: Generation curtailed with neither trade nor storage}
  reference_own_pct: {kind: approximate, section: Table 3, published: "35.2", unit: "%",
    text: Demand met by own generation with neither trade nor storage}
  reference_grid_pct: {kind: approximate, section: Table 3, published: "64.8", unit: "%",
    text: Demand met by the grid with neither trade nor storage,
    not_counted: "It is what the share of own generation leaves."}
  private_cost: {kind: approximate, section: Table 3, published: "2713", unit: GBP,
    text: Cost with private batteries alone,
    not_counted: "It follows from the reference cost and the saving in per cent."}
  private_grid_kwh: {kind: approximate, section: Table 3, published: "18567", unit: kWh,
    text: Grid consumption with private batteries alone,
    not_counted: "It repeats the grid's share of demand."}
  private_curtailed_pct: {kind: approximate, section: Table 3, published: "50.4", unit: "%",
    text: Generation curtailed with private batteries alone}
  private_battery_pct: {kind: approximate, section: Table 3, published: "9.7", unit: "%",
    text: Demand met by storage with private batteries alone}
  private_own_pct: {kind: approximate, section: Table 3, published: "31.1", unit: "%",
    text: Demand met by own generation with private batteries alone,
    not_counted: "It is what the other shares of demand leave."}
  private_grid_pct: {kind: approximate, section: Table 3, published: "59.2", unit: "%",
    text: Demand met by the grid with private batteries alone}
  private_total_saving: {kind: approximate, section: Table 3, published: "336", unit: GBP,
    text: Saving with private batteries alone,
    not_counted: "It follows from the reference cost and the saving in per cent."}
  private_total_saving_pct: {kind: approximate, section: Table 3, published: "11", unit: "%",
    text: Saving with private batteries alone}
  central_cost: {kind: approximate, section: Table 3, published: "2585", unit: GBP,
    text: Cost with a shared battery alone,
    not_counted: "It follows from the reference cost and the saving in per cent."}
  central_grid_kwh: {kind: approximate, section: Table 3, published: "15478", unit: kWh,
    text: Grid consumption with a shared battery alone,
    not_counted: "It repeats the grid's share of demand."}
  central_curtailed_pct: {kind: approximate, section: Table 3, published: "10.1", unit: "%",
    text: Generation curtailed with a shared battery alone}
  central_battery_pct: {kind: approximate, section: Table 3, published: "15.6", unit: "%",
    text: Demand met by storage with a shared battery alone}
  central_own_pct: {kind: approximate, section: Table 3, published: "35.2", unit: "%",
    text: Demand met by own generation with a shared battery alone,
    not_counted: "It is what the other shares of demand leave."}
  central_grid_pct: {kind: approximate, section: Table 3, published: "49.2", unit: "%",
    text: Demand met by the grid with a shared battery alone}
  central_total_saving: {kind: approximate, section: Table 3, published: "464", unit: GBP,
    text: Saving with a shared battery alone,
    not_counted: "It follows from the reference cost and the saving in per cent."}
  central_total_saving_pct: {kind: approximate, section: Table 3, published: "15", unit: "%",
    text: Saving with a shared battery alone}
  trade_cost: {kind: approximate, section: Table 3, published: "2557", unit: GBP, text: Cost with trade alone,
    not_counted: "It follows from the reference cost and the saving in per cent."}
  trade_grid_kwh: {kind: approximate, section: Table 3, published: "16980", unit: kWh,
    text: Grid consumption with trade alone,
    not_counted: "It repeats the grid's share of demand."}
  trade_curtailed_pct: {kind: approximate, section: Table 3, published: "52.8", unit: "%",
    text: Generation curtailed with trade alone}
  trade_p2p_pct: {kind: approximate, section: Table 3, published: "13.4", unit: "%",
    text: Demand met by purchases with trade alone}
  trade_own_pct: {kind: approximate, section: Table 3, published: "32.6", unit: "%",
    text: Demand met by own generation with trade alone,
    not_counted: "It is what the other shares of demand leave."}
  trade_grid_pct: {kind: approximate, section: Table 3, published: "54.0", unit: "%",
    text: Demand met by the grid with trade alone}
  trade_total_saving: {kind: approximate, section: Table 3, published: "492", unit: GBP,
    text: Saving with trade alone,
    not_counted: "It follows from the reference cost and the saving in per cent."}
  trade_total_saving_pct: {kind: approximate, section: Table 3, published: "16", unit: "%", headline: true,
    text: Saving with trade alone}
  flexi_cost: {kind: approximate, section: Table 3, published: "2118", unit: GBP, text: Cost under Flexi User,
    not_counted: "It follows from the reference cost and the saving in per cent."}
  flexi_grid_kwh: {kind: approximate, section: Table 3, published: "14941", unit: kWh,
    text: Grid consumption under Flexi User,
    not_counted: "It repeats the grid's share of demand."}
  flexi_curtailed_pct: {kind: approximate, section: Table 3, published: "12.1", unit: "%",
    text: Generation curtailed under Flexi User}
  flexi_battery_pct: {kind: approximate, section: Table 3, published: "12.4", unit: "%",
    text: Demand met by storage under Flexi User}
  flexi_p2p_pct: {kind: approximate, section: Table 3, published: "10.1", unit: "%",
    text: Demand met by purchases under Flexi User}
  flexi_own_pct: {kind: approximate, section: Table 3, published: "30.0", unit: "%",
    text: Demand met by own generation under Flexi User,
    not_counted: "It is what the other shares of demand leave."}
  flexi_grid_pct: {kind: approximate, section: Table 3, published: "47.5", unit: "%",
    text: Demand met by the grid under Flexi User}
  flexi_storage_saving: {kind: approximate, section: Table 3, published: "439", unit: GBP,
    text: Saving due to storage under Flexi User}
  flexi_trade_saving: {kind: approximate, section: Table 3, published: "594", unit: GBP,
    text: Saving due to trade under Flexi User}
  flexi_total_saving: {kind: approximate, section: Table 3, published: "931", unit: GBP,
    text: Saving under Flexi User,
    not_counted: "It follows from the reference cost and the saving in per cent."}
  flexi_total_saving_pct: {kind: approximate, section: Table 3, published: "31", unit: "%", headline: true,
    text: "Saving with trade and private batteries"}
  hub_cost: {kind: approximate, section: Table 3, published: "2321", unit: GBP, text: Cost under Pool Hub,
    not_counted: "It follows from the reference cost and the saving in per cent."}
  hub_grid_kwh: {kind: approximate, section: Table 3, published: "15007", unit: kWh,
    text: Grid consumption under Pool Hub,
    not_counted: "It repeats the grid's share of demand."}
  hub_curtailed_pct: {kind: approximate, section: Table 3, published: "10.6", unit: "%",
    text: Generation curtailed under Pool Hub}
  hub_battery_pct: {kind: approximate, section: Table 3, published: "6.5", unit: "%",
    text: Demand met by storage under Pool Hub}
  hub_p2p_pct: {kind: approximate, section: Table 3, published: "13.1", unit: "%",
    text: Demand met by purchases under Pool Hub}
  hub_own_pct: {kind: approximate, section: Table 3, published: "32.7", unit: "%",
    text: Demand met by own generation under Pool Hub,
    not_counted: "It is what the other shares of demand leave."}
  hub_grid_pct: {kind: approximate, section: Table 3, published: "47.7", unit: "%",
    text: Demand met by the grid under Pool Hub}
  hub_storage_saving: {kind: approximate, section: Table 3, published: "236", unit: GBP,
    text: Saving due to storage under Pool Hub}
  hub_trade_saving: {kind: approximate, section: Table 3, published: "264", unit: GBP,
    text: Saving due to trade under Pool Hub}
  hub_total_saving: {kind: approximate, section: Table 3, published: "728", unit: GBP,
    text: Saving under Pool Hub,
    not_counted: "It follows from the reference cost and the saving in per cent."}
  hub_total_saving_pct: {kind: approximate, section: Table 3, published: "24", unit: "%", headline: true,
    text: "Saving with trade and a shared battery"}
  # Table 3, with the generation that it implies
  implied_reference_cost: {kind: approximate, section: Table 3, published: "3049", unit: GBP,
    text: "Cost with neither trade nor storage, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
  implied_private_cost: {kind: approximate, section: Table 3, published: "2713", unit: GBP,
    text: "Cost with private batteries alone, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
  implied_private_total_saving_pct: {kind: approximate, section: Table 3, published: "11", unit: "%",
    text: "Saving with private batteries alone, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
  implied_central_cost: {kind: approximate, section: Table 3, published: "2585", unit: GBP,
    text: "Cost with a shared battery alone, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
  implied_central_total_saving_pct: {kind: approximate, section: Table 3, published: "15", unit: "%",
    text: "Saving with a shared battery alone, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
  implied_trade_cost: {kind: approximate, section: Table 3, published: "2557", unit: GBP,
    text: "Cost with trade alone, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
  implied_trade_total_saving_pct: {kind: approximate, section: Table 3, published: "16", unit: "%",
    text: "Saving with trade alone, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
  implied_flexi_cost: {kind: approximate, section: Table 3, published: "2118", unit: GBP,
    text: "Cost under Flexi User, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
  implied_flexi_total_saving_pct: {kind: approximate, section: Table 3, published: "31", unit: "%",
    text: "Saving under Flexi User, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
  implied_hub_cost: {kind: approximate, section: Table 3, published: "2321", unit: GBP,
    text: "Cost under Pool Hub, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
  implied_hub_total_saving_pct: {kind: approximate, section: Table 3, published: "24", unit: "%",
    text: "Saving under Pool Hub, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
  # Findings
  trade_is_most: {kind: finding, section: abstract,
    text: More than half of Flexi User's saving comes from trade}
  half_from_renewables: {kind: finding, section: section 4.2,
    text: "Local generation meets half of the demand under Flexi User, within 5 points",
    not_counted: "It repeats the grid's share of demand under Flexi User."}
  evening_grid_falls: {kind: finding, section: section 4.3,
    text: Both designs lower grid consumption in the evening peak}
  flexi_beats_hub: {kind: finding, section: section 4.4,
    text: Flexi User saves more than Pool Hub}
  designs_alike: {kind: finding, section: section 4.4,
    text: "Pool Hub's saving is within a quarter of Flexi User's"}
  flexi_least_grid: {kind: finding, section: section 4.4, text: Flexi User lowers grid consumption the most}
  hub_least_curtailed: {kind: finding, section: section 4.4,
    text: Least is curtailed with the central battery}
  all_features_save: {kind: finding, section: section 4.4,
    text: Storage and trade each lower costs in both designs,
    not_counted: "It is true by construction: an optimum with one more option cannot cost more."}
  hub_trades_more: {kind: finding, section: section 4.4, text: More demand is met by trade under Pool Hub}
  flexi_discharges_evenings: {kind: finding, section: section 4.4,
    text: Private batteries keep more of their energy for the evening than the hub does}
  hub_needs_evening_grid: {kind: finding, section: section 4.4,
    text: Pool Hub needs more from the grid in the evening}
  more_supply_saves_more: {kind: finding, section: section 4.4, text: More generation gives greater savings}
  matched_hub: {kind: approximate, section: section 4.4, published: "0.3", unit: "%",
    text: "Rise in Pool Hub's cost when its battery has the size and efficiency of the private ones",
    not_counted: "The band of 5 points cannot test a change of 0.3 %."}
  priced_private: {kind: approximate, section: section 4.4, published: "10", unit: "%",
    text: "Rise in Flexi User's cost when private batteries have the shared battery's prices"}
  implied_matched_hub: {kind: approximate, section: section 4.4, published: "0.3", unit: "%",
    text: "Rise in cost with a matched hub, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
  implied_priced_private: {kind: approximate, section: section 4.4, published: "10", unit: "%",
    text: "Rise in cost with priced batteries, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
  pricing_reverses_order: {kind: finding, section: section 4.4,
    text: "Once priced, private batteries cost more than Pool Hub"}
  design_matters_more: {kind: finding, section: section 4.4,
    text: The market's design matters more than the batteries' make}
  # Investment
  both_viable: {kind: finding, section: section 4.5, text: Both designs pay back their batteries}
  flexi_investment: {kind: exact, section: Table 5, published: "3651.3", unit: GBP,
    text: Investment under Flexi User,
    not_counted: "It is arithmetic on the paper's printed numbers."}
  hub_investment: {kind: exact, section: Table 5, published: "4016.4", unit: GBP,
    text: Investment under Pool Hub,
    not_counted: "It is arithmetic on the paper's printed numbers."}
  printed_flexi_after_investment: {kind: exact, section: Table 5, published: "768.1", unit: GBP/year,
    text: "Flexi User after investment, from the paper's Table 3",
    not_counted: "It is arithmetic on the paper's printed numbers."}
  printed_hub_after_investment: {kind: exact, section: Table 5, published: "450.6", unit: GBP/year,
    text: "Pool Hub after investment, from the paper's Table 3",
    not_counted: "It is arithmetic on the paper's printed numbers."}
  flexi_after_investment: {kind: approximate, section: Table 5, published: "768.1", unit: GBP/year,
    text: "Flexi User after investment, from our Table 3",
    not_counted: "It repeats the design's saving, less a fixed annuity."}
  hub_after_investment: {kind: approximate, section: Table 5, published: "450.6", unit: GBP/year,
    text: "Pool Hub after investment, from our Table 3",
    not_counted: "It repeats the design's saving, less a fixed annuity."}
  implied_flexi_after_investment: {kind: approximate, section: Table 5, published: "768.1", unit: GBP/year,
    text: "Flexi User after investment, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
  implied_hub_after_investment: {kind: approximate, section: Table 5, published: "450.6", unit: GBP/year,
    text: "Pool Hub after investment, with Table 3's generation",
    not_counted: "It repeats another claim, on other inputs."}
