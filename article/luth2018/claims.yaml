# What Lüth et al. state. docs/explaining.md has the keys and the rules.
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
hub_moves_grid_to_night: {kind: finding, section: section 4.3,
  text: Pool Hub moves a greater share of grid consumption into the night}
features_in_order: {kind: finding, section: Table 3,
  text: "Alone, trade saves most, then the shared battery, then the private ones"}
prices_in_order: {kind: finding, section: Table 2,
  text: "Mean prices rise from charging the hub, through trade and discharging, to the grid",
  not_counted: "It checks the prices that the model is given, and no result."}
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
hub_uses_more_directly: {kind: finding, section: section 4.4,
  text: More demand is met by own generation and trade together under Pool Hub}
flexi_discharges_evenings: {kind: finding, section: section 4.4,
  text: Private batteries keep more of their energy for the evening than the hub does}
hub_needs_evening_grid: {kind: finding, section: section 4.4,
  text: Pool Hub needs more from the grid in the evening}
more_supply_saves_more: {kind: finding, section: section 4.4,
  text: More generation gives greater savings under both designs}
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
