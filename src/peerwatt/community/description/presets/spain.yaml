# docs/schemes.md explains these keys.
title: "Spain, collective self-consumption"
date: December 2026
step_minutes: 60
keys: [key_static]
sources: # Not checked at first hand.
  - "Real Decreto 244/2019, articles 3, 4, 14, 17 and 18 and Annex I (as amended to December 2021)"
not_confirmed:
  - "The fee that the CNMC sets for use of the public network. Here there is none, unless the network charge has a shared_rate."
  - "Tax rates, and amendments after 2021."
  - "Whether the plant is within the 100 kW for which surplus is credited. Coefficients that vary by the hour are lawful, and are not modelled."
shares_sum_to_one: true
settings:
  currency: EUR
  tariff:
    charges:
      network: {on_shared: 0}
    credit_cap: energy_cost
    credit_before_vat: true
  sharing: {unused: receiver}
needs:
  tariff.charges.network.rate: the tolls and system charges per kWh
  tariff.vat: the rate of VAT, such as 0.2
may_need:
  tariff.per_kw_year: the charge on contracted power
