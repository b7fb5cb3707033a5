# What Hutty et al. state. docs/explaining.md has the keys and the rules.
# The abstract
combination_beats_either: {kind: finding, section: abstract,
  text: Trading with vehicle-to-home saves markedly more than either does alone}
v2g_negligible: {kind: finding, section: abstract,
  text: Allowing vehicle-to-grid as well as vehicle-to-home changes annual savings negligibly}
all_classes_gain: {kind: finding, section: abstract,
  text: Every class of household gains from trading,
  not_counted: "It holds by construction: prices lie between the grid's two, so every kWh shared saves both sides money."}
saves_at_every_penetration: {kind: finding, section: abstract,
  text: Trading saves money at every penetration,
  not_counted: "It holds by construction: prices lie between the grid's two, so every kWh shared saves both sides money."}
v1g_modest: {kind: finding, section: abstract,
  text: "Trading with one-way chargers improves self-sufficiency, energy balance and bills"}
some_save_over_200: {kind: finding, section: abstract,
  text: Some households save over 200 GBP a year}
annual_best: {kind: approximate, section: abstract, published: "100", unit: GBP/year, headline: true,
  text: "A typical home's annual saving, at best"}
bill_mean: {kind: approximate, section: abstract, published: "540", unit: GBP/year, headline: true,
  text: Mean annual bill without trading}
# Inputs
round_trip: {kind: exact, section: section 2.1, published: "84.9", unit: "%",
  text: Round-trip efficiency of a car used as storage,
  not_counted: "It is arithmetic on the paper's printed inputs."}
capacity_factor: {kind: approximate, section: section 2.1, published: "11.8", unit: "%",
  text: Capacity factor of south-facing PV}
cars_unused: {kind: approximate, section: section 2.1, published: "18", unit: "%",
  text: Cars that make no trip in the week}
cars_viable: {kind: approximate, section: Table 2, published: "7769", unit: cars,
  text: Surveyed urban cars of one-car homes whose week suits a 30 kWh battery}
viable_mean_miles: {kind: approximate, section: Table 2, published: "84.0", unit: miles/week,
  text: Mean distance of the cars that suit the battery}
viable_median_miles: {kind: approximate, section: Table 2, published: "54", unit: miles/week,
  text: Median distance of the cars that suit the battery}
viable_mean_trips: {kind: approximate, section: Table 2, published: "12.2", unit: trips/week,
  text: Mean number of trips of the cars that suit the battery}
viable_median_trips: {kind: approximate, section: Table 2, published: "11", unit: trips/week,
  text: Median number of trips of the cars that suit the battery}
final_mean_miles: {kind: approximate, section: Table 2, published: "78.1", unit: miles/week,
  text: Mean distance of the 50 cars simulated}
final_median_miles: {kind: approximate, section: Table 2, published: "53.3", unit: miles/week,
  text: Median distance of the 50 cars simulated}
final_mean_trips: {kind: approximate, section: Table 2, published: "12.4", unit: trips/week,
  text: Mean number of trips of the 50 cars simulated}
final_median_trips: {kind: approximate, section: Table 2, published: "12", unit: trips/week,
  text: Median number of trips of the 50 cars simulated}
winter_irradiance: {kind: approximate, section: Table 3, published: "26.3", unit: W/m²,
  text: Winter irradiance}
autumn_irradiance: {kind: approximate, section: Table 3, published: "97.7", unit: W/m²,
  text: Autumn irradiance}
summer_irradiance: {kind: approximate, section: Table 3, published: "226.7", unit: W/m²,
  text: Summer irradiance}
winter_load: {kind: approximate, section: Table 3, published: "13.7", unit: kWh/day,
  text: Winter load of a home}
autumn_load: {kind: approximate, section: Table 3, published: "10.0", unit: kWh/day,
  text: Autumn load of a home}
summer_load: {kind: approximate, section: Table 3, published: "10.0", unit: kWh/day,
  text: Summer load of a home}
annual_insolation: {kind: exact, section: section 2.3, published: "982", unit: kWh/m²,
  text: Annual insolation that Table 3 implies,
  not_counted: "It is arithmetic on the paper's printed inputs."}
both_share: {kind: exact, section: section 2.3, published: "12", unit: "%",
  text: "Homes with PV and a car, when 60 % have a car and 20 % PV",
  not_counted: "It is arithmetic on the paper's printed inputs."}
# The summer week at 80 % PV and 40 % EV
example_tracking: {kind: finding, section: section 3.1,
  text: "In summer with trading and vehicle-to-grid, charging follows PV and night-time discharge follows the load"}
example_shared_before: {kind: approximate, section: section 3.1, published: "619", unit: kWh,
  text: "Shared energy in the summer week at 80 % PV and 40 % EV without trading"}
example_shared_after: {kind: approximate, section: section 3.1, published: "1681", unit: kWh,
  text: "Shared energy in the summer week at 80 % PV and 40 % EV with trading and vehicle-to-grid"}
example_import_before: {kind: approximate, section: section 3.1, published: "1714", unit: kWh,
  text: "Imports in the summer week at 80 % PV and 40 % EV without trading"}
example_import_after: {kind: approximate, section: section 3.1, published: "701", unit: kWh,
  text: "Imports in the summer week at 80 % PV and 40 % EV with trading and vehicle-to-grid",
  not_counted: "It follows from two other claims: the figure without trading, and its fall."}
example_import_fall: {kind: approximate, section: section 3.1, published: "59", unit: "%",
  text: "Fall in summer imports at 80 % PV and 40 % EV with trading and vehicle-to-grid"}
example_export_before: {kind: approximate, section: section 3.1, published: "2012", unit: kWh,
  text: "Exports in the summer week at 80 % PV and 40 % EV without trading"}
example_export_after: {kind: approximate, section: section 3.1, published: "908", unit: kWh,
  text: "Exports in the summer week at 80 % PV and 40 % EV with trading and vehicle-to-grid",
  not_counted: "It follows from two other claims: the figure without trading, and its fall."}
example_export_fall: {kind: approximate, section: section 3.1, published: "55", unit: "%",
  text: "Fall in summer exports at 80 % PV and 40 % EV with trading and vehicle-to-grid"}
example_ssr_before: {kind: approximate, section: section 3.1, published: "55", unit: "%",
  text: "Self-sufficiency in the summer week at 80 % PV and 40 % EV without trading"}
example_ssr_after: {kind: approximate, section: section 3.1, published: "86", unit: "%",
  text: "Self-sufficiency in the summer week at 80 % PV and 40 % EV with trading and vehicle-to-grid"}
example_saving: {kind: approximate, section: section 3.1, published: "3.19", unit: GBP/week,
  text: "Summer saving at 80 % PV and 40 % EV with trading and vehicle-to-grid"}
# The summer week, over all penetrations
pv_matters_more: {kind: finding, section: section 3.1,
  text: PV penetration matters more to self-sufficiency than EV penetration}
sharing_peaks_mid: {kind: finding, section: section 3.1,
  text: Shared energy and savings peak at middling PV penetration}
balance_best_mid: {kind: finding, section: section 3.1,
  text: Peak load and energy balance are best at middling PV penetration}
base_ssr_min: {kind: approximate, section: section 3.1, published: "11", unit: "%",
  text: Lowest summer self-sufficiency without trading}
base_ssr_max: {kind: approximate, section: section 3.1, published: "58", unit: "%",
  text: Highest summer self-sufficiency without trading}
base_ebi_min: {kind: approximate, section: section 3.1, published: "21", unit: "%",
  text: Lowest summer energy balance index without trading}
base_ebi_max: {kind: approximate, section: section 3.1, published: "57", unit: "%",
  text: Highest summer energy balance index without trading}
base_peak_min: {kind: approximate, section: section 3.1, published: "40.5", unit: kW,
  text: Lowest summer peak without trading}
base_peak_max: {kind: approximate, section: section 3.1, published: "91.7", unit: kW,
  text: Highest summer peak without trading}
base_shared_min: {kind: approximate, section: section 3.1, published: "282", unit: kWh,
  text: Least energy shared in summer without trading}
base_shared_max: {kind: approximate, section: section 3.1, published: "873", unit: kWh,
  text: Most energy shared in summer without trading}
base_pv_helps: {kind: finding, section: section 3.1,
  text: "Without trading, more PV raises self-sufficiency and energy balance"}
base_ev_lowers: {kind: finding, section: section 3.1,
  text: "Without trading, more EVs lower self-sufficiency and energy balance"}
base_ev_helps_high_pv: {kind: finding, section: section 3.1,
  text: "Without trading and at high PV penetration, more EVs improve the energy balance"}
g_v2h_needs_both: {kind: finding, section: section 3.1,
  text: Vehicle-to-home without trading does negligibly little at low penetrations}
g_v2h_lowers_peak: {kind: finding, section: section 3.1,
  text: Vehicle-to-home without trading lowers the peak at high penetrations}
g_v2h_shares_less: {kind: finding, section: section 3.1,
  text: "Without trading, vehicle-to-home lowers the energy shared"}
g_v2h_ssr_max: {kind: approximate, section: section 3.1, published: "72", unit: "%",
  text: Highest summer self-sufficiency with vehicle-to-home but no trading}
g_v2h_ebi_max: {kind: approximate, section: section 3.1, published: "70", unit: "%",
  text: Highest summer energy balance index with vehicle-to-home but no trading}
v1g_shared_rise: {kind: finding, section: section 3.1,
  text: "Trading with one-way chargers typically raises shared energy by 20 % or more"}
v1g_shared_rise_max: {kind: approximate, section: section 3.1, published: "250", unit: kWh,
  text: Largest rise in shared energy with trading and one-way chargers}
v1g_shared_max: {kind: approximate, section: section 3.1, published: "1119", unit: kWh,
  text: Most energy shared with trading and one-way chargers}
v1g_shared_max_case: {kind: finding, section: section 3.1,
  text: "Trading with one-way chargers shares most at 40 % PV and 90 % EV"}
v1g_below_g_v2h: {kind: finding, section: section 3.1,
  text: Trading with one-way chargers improves self-sufficiency less than vehicle-to-home without trading does}
v1g_peak_unchanged: {kind: finding, section: section 3.1,
  text: Trading with one-way chargers leaves the peak load about where it was}
v1g_saving_max: {kind: approximate, section: section 3.1, published: "2.28", unit: GBP/week,
  text: Highest summer saving with trading and one-way chargers}
v1g_saving_max_case: {kind: finding, section: section 3.1,
  text: Trading with one-way chargers saves most at middling PV and high EV penetration}
v2h_mostly_better: {kind: finding, section: section 3.1,
  text: "Trading with vehicle-to-home beats either alone, and neither, at most penetrations"}
v2h_like_v1g_low_pv: {kind: finding, section: section 3.1,
  text: "Below 20 % PV, trading with vehicle-to-home is similar to trading with one-way chargers"}
v2h_shared_rise: {kind: finding, section: section 3.1,
  text: Trading with vehicle-to-home often adds several hundred kWh of shared energy}
v2h_shared_rise_max: {kind: finding, section: section 3.1,
  text: "At its best, trading with vehicle-to-home adds over 1 MWh of shared energy in the summer week"}
v2h_shared_rise_case: {kind: finding, section: section 3.1,
  text: "Trading with vehicle-to-home adds most shared energy from 60 % PV and up to 40 % EV"}
v2h_import_before: {kind: approximate, section: section 3.1, published: "1952", unit: kWh,
  text: "Summer imports at 60 % PV and 40 % EV without trading"}
v2h_import_after: {kind: approximate, section: section 3.1, published: "1071", unit: kWh,
  text: "Summer imports at 60 % PV and 40 % EV with trading and vehicle-to-home",
  not_counted: "It follows from two other claims: the figure without trading, and its fall."}
v2h_import_fall: {kind: approximate, section: section 3.1, published: "45", unit: "%",
  text: "Fall in summer imports at 60 % PV and 40 % EV with trading and vehicle-to-home"}
v2h_ssr_max: {kind: approximate, section: section 3.1, published: "88", unit: "%",
  text: Highest summer self-sufficiency with trading and vehicle-to-home}
v2h_ebi_max: {kind: approximate, section: section 3.1, published: "87", unit: "%",
  text: Highest summer energy balance index with trading and vehicle-to-home}
v2h_saving_max: {kind: approximate, section: section 3.1, published: "3.54", unit: GBP/week,
  text: Highest summer saving with trading and vehicle-to-home}
base_peak_high: {kind: approximate, section: section 3.1, published: "90", unit: kW,
  text: "Summer peak at 90 % PV and EV without trading"}
v2h_peak_high: {kind: approximate, section: section 3.1, published: "58", unit: kW,
  text: "Summer peak at 90 % PV and EV with trading and vehicle-to-home",
  not_counted: "It follows from two other claims: the figure without trading, and its fall."}
v2h_peak_fall: {kind: approximate, section: section 3.1, published: "36", unit: "%",
  text: "Fall in the summer peak at 90 % PV and EV with trading and vehicle-to-home"}
v2g_like_v2h: {kind: finding, section: section 3.1,
  text: "With trading, vehicle-to-grid differs negligibly from vehicle-to-home on all five summer indicators"}
v2g_shares_more_mid: {kind: finding, section: section 3.1,
  text: "At middling PV penetration, vehicle-to-grid shares more than vehicle-to-home"}
ces100_ssr_max: {kind: approximate, section: section 3.1, published: "73", unit: "%",
  text: Highest summer self-sufficiency with the 100 kWh community store}
ces100_ebi_max: {kind: approximate, section: section 3.1, published: "74", unit: "%",
  text: Highest summer energy balance index with the 100 kWh community store}
ces500_ssr_max: {kind: approximate, section: section 3.1, published: "87", unit: "%",
  text: Highest summer self-sufficiency with the 500 kWh community store}
ces500_ebi_max: {kind: approximate, section: section 3.1, published: "86", unit: "%",
  text: Highest summer energy balance index with the 500 kWh community store}
ces500_peak_high: {kind: approximate, section: section 3.1, published: "39", unit: kW,
  text: "Summer peak at 90 % PV and EV with the 500 kWh community store"}
ces500_needs_high_pv: {kind: finding, section: section 3.1,
  text: "The 500 kWh community store beats the 100 kWh one only above 60 % PV"}
ces500_like_v2h: {kind: finding, section: section 3.1,
  text: The 500 kWh community store gives similar independence to trading with vehicle-to-home in most penetrations}
ces_shaves_peak: {kind: finding, section: section 3.1,
  text: Community storage lowers the peak more than vehicle-to-home does}
autumn_smaller: {kind: finding, section: section 3.1,
  text: Savings are smaller in autumn than in summer}
autumn_same_order: {kind: finding, section: section 3.1,
  text: "In autumn, trading with vehicle-to-home still beats either alone"}
winter_tenth: {kind: finding, section: section 3.1,
  text: Winter savings and self-sufficiency are about an order of magnitude below summer's}
# Annual bills
bill_neither: {kind: approximate, section: section 3.2, published: "590", unit: GBP/year,
  text: Bill without trading of a home with neither PV nor an EV}
bill_ev: {kind: approximate, section: section 3.2, published: "770", unit: GBP/year,
  text: Bill without trading of a home with only an EV}
bill_pv: {kind: approximate, section: section 3.2, published: "380", unit: GBP/year,
  text: Bill without trading of a home with only PV}
bill_both: {kind: approximate, section: section 3.2, published: "440", unit: GBP/year,
  text: Bill without trading of a home with PV and an EV}
bill_order: {kind: finding, section: section 3.2,
  text: "Without trading, bills rise from homes with only PV to those with both, with neither, and with only an EV"}
annual_g_v2h_both: {kind: approximate, section: section 3.2, published: "44", unit: GBP/year,
  text: Saving from vehicle-to-home alone of a home with PV and an EV}
annual_v1g: {kind: approximate, section: section 3.2, published: "38", unit: GBP/year,
  text: Mean saving with trading and one-way chargers}
annual_v1g_max: {kind: approximate, section: section 3.2, published: "54", unit: GBP/year,
  text: Highest mean saving with trading and one-way chargers}
annual_v2h: {kind: approximate, section: section 3.2, published: "60", unit: GBP/year, headline: true,
  text: "Annual saving: trading, and cars powering homes"}
annual_v2h_high_pv: {kind: approximate, section: section 3.2, published: "90", unit: GBP/year,
  text: Saving with trading and vehicle-to-home at high PV penetration}
annual_v2g: {kind: approximate, section: section 3.2, published: "60", unit: GBP/year,
  text: Mean saving with trading and vehicle-to-grid}
annual_ces100: {kind: approximate, section: section 3.2, published: "51", unit: GBP/year,
  text: Mean saving with the 100 kWh community store}
annual_ces500: {kind: approximate, section: section 3.2, published: "60", unit: GBP/year,
  text: Mean saving with the 500 kWh community store}
both_gain_from_trade: {kind: finding, section: section 3.2,
  text: "Trading markedly raises what homes with PV and an EV save by vehicle-to-home, even at 90 % of each"}
passive_gain_less: {kind: finding, section: section 3.2,
  text: Homes with neither PV nor an EV gain less than owners do}
largest_is_ev_only: {kind: finding, section: section 3.2,
  text: The largest savings go to EV-only homes at high PV penetration}
pv_only_in_sellers_market: {kind: finding, section: section 3.2,
  text: PV-only homes gain most at low PV and high EV penetration}
g_v2h_only_both_gain: {kind: finding, section: section 3.2,
  text: "Without trading, only homes with PV and an EV gain from vehicle-to-home"}
v1g_peaks_mid: {kind: finding, section: section 3.2,
  text: Annual savings with trading and one-way chargers peak at middling PV penetration}
v2h_peaks_high: {kind: finding, section: section 3.2,
  text: Annual savings with trading and vehicle-to-home keep rising past middling PV penetration}
pv_owners_jump_more: {kind: finding, section: section 3.2,
  text: Adding vehicle-to-home to trading helps PV owners more than EV owners}
ces_more_even: {kind: finding, section: section 3.2,
  text: Community storage spreads the gain more evenly than vehicle-to-home}
ces_saves_like_v2h: {kind: finding, section: section 3.2,
  text: The 500 kWh community store saves about as much as trading with vehicle-to-home,
  not_counted: "It repeats the claims on the mean savings of the two systems."}
commuters_gain_less: {kind: finding, section: section 3.2,
  text: Commuters gain less than other drivers}
commuter_v1g: {kind: approximate, section: section 3.2, published: "29", unit: GBP/year,
  text: A commuter's saving with trading and one-way chargers}
non_commuter_v1g: {kind: approximate, section: section 3.2, published: "47", unit: GBP/year,
  text: A non-commuter's saving with trading and one-way chargers}
commuter_v2h: {kind: approximate, section: section 3.2, published: "60", unit: GBP/year,
  text: A commuter's saving with trading and vehicle-to-home}
non_commuter_v2h: {kind: approximate, section: section 3.2, published: "77", unit: GBP/year,
  text: A non-commuter's saving with trading and vehicle-to-home}
commuter_gap_grows: {kind: finding, section: section 3.2,
  text: Non-commuters' lead in savings over commuters grows with EV penetration}
drivers_like_pv: {kind: finding, section: section 3.2,
  text: More PV raises the savings of both commuters and other drivers}
orientations_alike: {kind: finding, section: section 3.2,
  text: "Savings are very similar for south-, east- and west-facing PV"}
south_suffers_high_pv: {kind: finding, section: section 3.2,
  text: High PV penetration costs south-facing homes the most}
bill_south: {kind: approximate, section: section 3.2, published: "362", unit: GBP/year,
  text: Bill without trading of a home with south-facing PV}
bill_east_west: {kind: approximate, section: section 3.2, published: "431", unit: GBP/year,
  text: Bill without trading of a home with east- or west-facing PV}
bill_south_lowest: {kind: finding, section: section 3.2,
  text: "Without trading, homes with south-facing PV pay less than those with east- or west-facing PV"}
# The discussion
mid_saving: {kind: approximate, section: section 4, published: "2.42", unit: GBP/week, headline: true,
  text: "Summer saving: trading, 40 % PV and two-way cars"}
mid_saving_share: {kind: approximate, section: section 4, published: "33", unit: "%",
  text: "Share of the summer bill saved at 40 % PV and EV with trading and vehicle-to-home"}
mid_ssr_before: {kind: approximate, section: section 4, published: "41", unit: "%",
  text: "Summer self-sufficiency at 40 % PV and EV without trading"}
mid_ssr_after: {kind: approximate, section: section 4, published: "60", unit: "%",
  text: "Summer self-sufficiency at 40 % PV and EV with trading and vehicle-to-home"}
g_v2h_saving_high: {kind: approximate, section: section 4, published: "1.02", unit: GBP/week,
  text: "Summer saving at 90 % PV and EV with vehicle-to-home but no trading"}
v1g_saving_high: {kind: approximate, section: section 4, published: "1.52", unit: GBP/week,
  text: "Summer saving at 90 % PV and EV with trading and one-way chargers"}
v2h_saving_high: {kind: approximate, section: section 4, published: "3.23", unit: GBP/week, headline: true,
  text: "Summer saving: trading, 90 % PV and two-way cars"}
combination_at_high: {kind: finding, section: section 4,
  text: "Trading with vehicle-to-home beats either alone even at 90 % PV and EV",
  not_counted: "It repeats the three claims on savings at 90 % PV and EV."}
non_commuter_lead: {kind: approximate, section: section 4, published: "28", unit: "%",
  text: How much more non-commuters save than commuters with trading and vehicle-to-home,
  not_counted: "It is the ratio of two other claims, the savings of the two kinds of driver."}
passive_gain_most_high_pv: {kind: finding, section: section 4,
  text: Homes with neither PV nor an EV gain most in a buyer's market}
passive_always_below_ev: {kind: finding, section: section 4,
  text: Homes with neither PV nor an EV always gain less than EV-only homes}
passive_sometimes_above_pv: {kind: finding, section: section 4,
  text: Homes with neither PV nor an EV sometimes gain more than PV-only homes}
