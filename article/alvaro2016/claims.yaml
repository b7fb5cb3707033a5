# What Alvaro-Hermana et al. state. docs/explaining.md has the keys and the rules.
# From inputs that the paper prints
driver_use: {kind: exact, section: section IV, published: "23.18", unit: kWh,
  text: Energy that the example buyer uses in the day,
  not_counted: It is the printed distance times the printed consumption.}
driver_cost: {kind: exact, section: section VI, published: "0.156", unit: EUR, headline: true,
  text: Example buyer's cost without trading}
offer: {kind: exact, section: section VI, published: "16.19", unit: kWh,
  text: Energy that the example seller can offer, not_counted: It is arithmetic on printed inputs.}
printed_gain: {kind: exact, section: section VI, published: "0.029", unit: EUR,
  text: "The example seller's gain, from its printed sales", not_counted: It is arithmetic on printed figures.}
printed_rise: {kind: exact, section: section VI, published: "71", unit: "%",
  text: How far the grid price is above the P2P price in a zone with few buyers,
  not_counted: It is arithmetic on two printed prices.}
printed_reduction: {kind: exact, section: abstract, published: "71", unit: "%", headline: true,
  text: "Cost cut in the slot for which the paper gives 71 %"}
# The population
vehicles: {kind: approximate, section: section III, published: "1141735", unit: vehicles,
  text: Vehicles on the road}
spare: {kind: approximate, section: section III, published: "13246", unit: MWh,
  text: Energy spare in the cars that need no daytime charging}
needed: {kind: approximate, section: section III, published: "363.67", unit: MWh,
  text: Energy needed by the cars that charge during the day}
spare_over_needed: {kind: approximate, section: section III, published: "36", unit: times,
  text: The fleet's spare energy over its needed energy, not_counted: It is the ratio of two other claims.}
many_nearly_full: {kind: finding, section: section III,
  text: "Over 200,000 vehicles end the day with more than 18 kWh"}
many_need_little: {kind: finding, section: section III,
  text: "Over 30,000 of the cars that charge during the day need less than 6 kWh"}
b_is_smaller: {kind: finding, section: section VII, text: Far fewer cars need daytime charging than do not,
  not_counted: It repeats the totals of spare and needed energy.}
zone_peak: {kind: approximate, section: section IV, published: "1382", unit: kWh,
  text: Peak demand in the busiest zone (printed as MWh)}
zone_peak_time: {kind: finding, section: section IV,
  text: "The busiest zone's demand peaks in the hour from 15:00"}
zone_other_peaks: {kind: finding, section: section IV,
  text: "The busiest zone's demand also peaks around 08:00 and at noon"}
demand_in_cities: {kind: finding, section: section IV, text: Charging demand is higher in the cities}
low_zone_ratio: {kind: approximate, section: section VI, published: "0.087",
  text: Parked buyers for each parked seller in the low-ratio zone}
busy_zone_ratio: {kind: approximate, section: section VI, published: "0.346",
  text: Parked buyers for each parked seller in a busy zone}
tight_zone_ratio: {kind: approximate, section: section VI, published: "0.4",
  text: Parked buyers for each parked seller in the high-ratio zone}
tight_zone_small: {kind: finding, section: section VI, text: The high-ratio zone has the fewest cars of the three}
# The market
driver_times: {kind: finding, section: section IV,
  text: "The example buyer charges in the hours from 07:00 and 15:00"}
driver_cost_on_the_day: {kind: approximate, section: section VI, published: "0.156", unit: EUR,
  text: "The example buyer's cost without trading, at this run's prices",
  not_counted: It repeats the cost at the printed prices.}
driver_p2p_cost: {kind: approximate, section: section VI, published: "0.0934", unit: EUR,
  text: The example buyer's cost with trading, not_counted: It repeats that buyer's saving.}
driver_saving: {kind: approximate, section: section VI, published: "40.1", unit: "%", headline: true,
  text: Example buyer's saving by trading}
seller_sold: {kind: approximate, section: section VI, published: "2.61", unit: kWh,
  text: Energy that the example seller sells}
seller_revenue: {kind: approximate, section: section VI, published: "0.077", unit: EUR,
  text: The example seller's revenue, not_counted: It follows from that seller's sales and gain.}
seller_gain: {kind: approximate, section: section VI, published: "0.029", unit: EUR, headline: true,
  text: Example seller's gain by trading}
low_zone_price: {kind: approximate, section: section VI, published: "27.62", unit: EUR/MWh,
  text: Highest P2P price in a zone with few buyers for each seller,
  not_counted: "Its band includes the sellers' floor of 27 EUR/MWh, so the rise above the floor counts instead."}
busy_zone_price: {kind: approximate, section: section VI, published: "32", unit: EUR/MWh,
  text: Highest P2P price in a busy zone,
  not_counted: "Its band includes the sellers' floor of 27 EUR/MWh, so the rise above the floor counts instead."}
low_zone_premium: {kind: approximate, section: section VI, published: "0.62", unit: EUR/MWh, # 27.62 - 27
  text: The P2P price's rise above its floor in a zone with few buyers for each seller}
busy_zone_premium: {kind: approximate, section: section VI, published: "5", unit: EUR/MWh, # 32 - 27
  text: The P2P price's rise above its floor in a busy zone}
tight_zone_dearer: {kind: finding, section: section VI,
  text: A zone with many buyers for each seller has higher P2P prices,
  not_counted: It is part of the order of the three zones' prices.}
zone_prices_in_order: {kind: finding, section: section VI,
  text: "The highest P2P price rises from the low-ratio zone to the busy one, and again to the high-ratio one"}
low_zone_price_time: {kind: finding, section: section VI,
  text: "The low-ratio zone's P2P price peaks in the hour from 15:00"}
busy_zone_price_time: {kind: finding, section: section VI,
  text: "A busy zone's P2P price peaks in the hour from 07:00 (published: 07:45)"}
tight_zone_at_grid_price: {kind: finding, section: section VI,
  text: "The high-ratio zone's P2P price reaches the grid's"}
grid_price_when_short: {kind: finding, section: section VI,
  text: "Where demand takes all offers, the P2P price is the grid's", not_counted: Eq. 8 makes it so.}
largest_reduction: {kind: approximate, section: abstract, published: "71", unit: "%",
  text: The largest reduction in price in any zone and slot,
  not_counted: "It repeats the abstract's 71 %, which counts once."}
off_grid: {kind: finding, section: abstract, text: Trading takes most of the daytime charging off the grid}
nobody_loses: {kind: finding, section: abstract, text: No buyer or seller loses by trading,
  not_counted: "Eq. 8 keeps every price between the sellers' floor, which covers their cost, and the grid's."}
