# What Zheng et al. state. docs/explaining.md has the keys and the rules.
# The market
price: {kind: exact, section: case study, published: "0.575", unit: $/kWh, headline: true,
  text: The equilibrium price}
cost_without: {kind: exact, section: Table 4, published: "173.8", unit: $, text: Buyers' cost without trading,
  not_counted: It is arithmetic on the printed amounts and tariff.}
revenue_without: {kind: exact, section: Table 4, published: "60", unit: $, text: Sellers' revenue without trading,
  not_counted: It is arithmetic on the printed amounts and tariff.}
cost_with: {kind: exact, section: Table 4, published: "166.875", unit: $, text: Buyers' cost with trading,
  not_counted: It follows from the market's benefit and the sellers' revenue.}
revenue_with: {kind: exact, section: Table 4, published: "84.75", unit: $, headline: true,
  text: Sellers' revenue with trading}
benefit: {kind: exact, section: Table 4, published: "31.675", unit: $, headline: true,
  text: The market's benefit to all peers}
b4_cost_with: {kind: exact, section: Fig. 7, published: "38.8438", unit: $, text: Buyer 4's cost with trading}
same_from_grid: {kind: finding, section: Fig. 6, text: All buyers take the same amount from the grid}
all_gain: {kind: finding, section: abstract, text: Every peer gains in the benchmark hour,
  not_counted: &no_loss "By construction no peer can lose, since each may keep to the grid."}
b2_gains_most: {kind: finding, section: Fig. 7, text: Buyer 2 saves the most in the benchmark hour}
b2_buys_most: {kind: finding, section: Fig. 7, text: Buyer 2 buys the most from peers in the benchmark hour,
  not_counted: "It follows from its printed demand, once all buyers take the same from the grid."}
first_turn_demand: {kind: exact, section: Fig. 8, published: "33.33", unit: kWh,
  text: The demand at which buyer 1 starts to buy from peers}
first_turn_bought: {kind: exact, section: Fig. 8, published: "0", unit: kWh,
  text: What buyer 1 buys from peers at the demand where it starts to,
  not_counted: It is zero by the definition of that point.}
second_turn_demand: {kind: exact, section: Fig. 8, published: "250", unit: kWh,
  text: The demand at which buyer 1's purchases from peers stop growing}
second_turn_bought: {kind: exact, section: Fig. 8, published: "150", unit: kWh,
  text: The most that buyer 1 buys from peers as its demand grows,
  not_counted: It is the sum of the sellers' printed amounts.}
milp_benefit: {kind: exact, section: Table 5, published: "31.675", unit: $,
  text: "The market's benefit by the mixed-integer model, with its bound M at 150",
  not_counted: It repeats the market's benefit.}
small_m_fails: {kind: finding, section: Table 5,
  text: The market's mixed-integer model is infeasible when its bound M is below 100}
large_m_agree: {kind: finding, section: Table 5,
  text: The market's mixed-integer model gives the same benefit for every bound M from 100,
  not_counted: "It is true by construction, since no slack can exceed the largest peer's 100 kWh."}
# The network
flow_cost: {kind: exact, section: Table 6, published: "12.65", headline: true,
  text: Cost of generation on the feeder}
flow_cost_nonconvex: {kind: exact, section: Table 6, published: "12.65",
  text: "Cost of generation, by the non-convex solver",
  not_counted: It repeats the cost of generation.}
flow_cost_strict: {kind: exact, section: Table 6, published: "12.74",
  text: Cost of generation after recovery at a tolerance of 1e-10,
  not_counted: "It repeats the cost of generation, at a tolerance that the paper says distorts it."}
flow_cost_other_reading: {kind: exact, section: Table 6, published: "12.65",
  text: "Cost of generation with the generators at buses 1, 2 and 3",
  not_counted: "It repeats the cost of generation, on a feeder that is not the text's."}
relaxation_exact: {kind: finding, section: Table 6,
  text: The power flow's cone relaxation is exact at tolerances of 1e-9 and above,
  not_counted: &last_digits "It turns on a solver's last digits, so it does not test the model."}
relaxation_exact_loosely: {kind: finding, section: Table 6,
  text: "The power flow's cone relaxation is exact at a tolerance of 1e-6, the loosest that the paper tries"}
solvers_agree: {kind: finding, section: Table 6,
  text: The cone relaxation and the non-convex solver agree on the cost of generation}
strict_needs_recovery: {kind: finding, section: Table 6,
  text: "At a tolerance of 1e-10, the power flow's cone relaxation needs the recovery procedure",
  not_counted: *last_digits}
# The 24-hour case
day_all_gain: {kind: finding, section: Table 7, text: Every peer gains over the day, not_counted: *no_loss}
day_buyers_gain_more: {kind: finding, section: Table 7,
  text: "In per cent, every buyer gains more over the day than either seller"}
day_s1_without: {kind: approximate, section: Table 7, published: "97.13", unit: EUR,
  text: Seller 1's revenue over the day without trading}
day_s1_with_p2p: {kind: approximate, section: Table 7, published: "101.25", unit: EUR,
  text: Seller 1's revenue over the day with trading,
  not_counted: &follows It follows from the peer's figure without trading and its gain in per cent.}
day_s1_benefit_pct: {kind: approximate, section: Table 7, published: "4.24", unit: "%",
  text: Seller 1's gain from trading over the day}
day_s2_without: {kind: approximate, section: Table 7, published: "68.234", unit: EUR,
  text: Seller 2's revenue over the day without trading}
day_s2_with_p2p: {kind: approximate, section: Table 7, published: "70.96", unit: EUR,
  text: Seller 2's revenue over the day with trading,
  not_counted: *follows}
day_s2_benefit_pct: {kind: approximate, section: Table 7, published: "3.99", unit: "%",
  text: Seller 2's gain from trading over the day}
day_b1_without: {kind: approximate, section: Table 7, published: "45.23", unit: EUR,
  text: Buyer 1's cost over the day without trading}
day_b1_with_p2p: {kind: approximate, section: Table 7, published: "38.95", unit: EUR,
  text: Buyer 1's cost over the day with trading,
  not_counted: *follows}
day_b1_benefit_pct: {kind: approximate, section: Table 7, published: "13.88", unit: "%",
  text: Buyer 1's saving from trading over the day}
day_b2_without: {kind: approximate, section: Table 7, published: "72.62", unit: EUR,
  text: Buyer 2's cost over the day without trading}
day_b2_with_p2p: {kind: approximate, section: Table 7, published: "62.00", unit: EUR,
  text: Buyer 2's cost over the day with trading,
  not_counted: *follows}
day_b2_benefit_pct: {kind: approximate, section: Table 7, published: "14.62", unit: "%",
  text: Buyer 2's saving from trading over the day}
day_b3_without: {kind: approximate, section: Table 7, published: "95.83", unit: EUR,
  text: Buyer 3's cost over the day without trading}
day_b3_with_p2p: {kind: approximate, section: Table 7, published: "87.76", unit: EUR,
  text: Buyer 3's cost over the day with trading,
  not_counted: *follows}
day_b3_benefit_pct: {kind: approximate, section: Table 7, published: "8.42", unit: "%",
  text: Buyer 3's saving from trading over the day}
day_b4_without: {kind: approximate, section: Table 7, published: "128.53", unit: EUR,
  text: Buyer 4's cost over the day without trading}
day_b4_with_p2p: {kind: approximate, section: Table 7, published: "110.21", unit: EUR,
  text: Buyer 4's cost over the day with trading,
  not_counted: *follows}
day_b4_benefit_pct: {kind: approximate, section: Table 7, published: "14.25", unit: "%",
  text: Buyer 4's saving from trading over the day}
