# What Meinke et al. state. docs/explaining.md has the keys and the rules.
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
fluctuation_falls: {kind: finding, section: section III,
  text: Shifting leaves net demand fluctuating less in both communities}
diverse_more_volatile: {kind: finding, section: section III,
  text: The selling price is more volatile with CHP than with PV alone}
diverse_buying_more_volatile: {kind: finding, section: section III,
  text: The buying price is more volatile with CHP than with PV alone}
homes_save_more: {kind: finding, section: Table II,
  text: "The homes save a greater share of their bills than the large buildings, in both communities"}
commercial_saves_least: {kind: finding, section: Table II,
  text: "The commercial building saves the least share of its bill, in both communities"}
matching_is_shorter: {kind: finding, section: abstract,
  text: Matching shortens the way that traded energy travels,
  not_counted: "True by construction: the matching minimises that distance."}
# Scenario 1
scenario1_cb_original: {kind: approximate, section: Table II, published: "34.52", unit: EUR,
  text: "The commercial building's bill without trading, PV only"}
scenario1_cb_p2p: {kind: approximate, section: Table II, published: "33.21", unit: EUR,
  text: "The commercial building's bill with trading, PV only",
  not_counted: "It repeats the saving, since the bill without trading is fitted."}
scenario1_cb_saving: {kind: approximate, section: Table II, published: "3.81", unit: "%",
  text: "The commercial building's saving, PV only"}
scenario1_ab_original: {kind: approximate, section: Table II, published: "26.78", unit: EUR,
  text: "The apartment building's bill without trading, PV only"}
scenario1_ab_p2p: {kind: approximate, section: Table II, published: "21.84", unit: EUR,
  text: "The apartment building's bill with trading, PV only",
  not_counted: "It repeats the saving, since the bill without trading is fitted."}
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
  text: "The community's bill with trading, PV only",
  not_counted: "It repeats the saving, since the bill without trading is fitted."}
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
  text: "The commercial building's bill with trading, PV and CHP",
  not_counted: "It repeats the saving, since the bill without trading is fitted."}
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
