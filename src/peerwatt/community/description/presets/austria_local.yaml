# docs/schemes.md explains these keys.
title: "Austria, local energy community (one transformer)"
date: December 2026
step_minutes: 15
keys: [key_pro_rata, key_static]
sources: # Not checked at first hand.
  - "energiegemeinschaften.gv.at/messung-und-aufteilung"
  - "ebz-photovoltaik.at/energiegemeinschaft-netzkosten (November 2026)"
not_confirmed:
  - "Whether the charge for losses is cut too. The sources disagree, and here it is owed in full."
  - "The rates from 2027. The cut used here holds to 31 December 2026, and a draft lowers it to 49 %."
settings:
  currency: EUR
  tariff:
    vat: 0.2 # In 2025.
    charges:
      network: {on_shared: 0.43}
      losses: {on_shared: 1}
      electricity_levy: {on_shared: 0}
      renewables: {on_shared: 0}
needs:
  tariff.charges.network.rate: the network use charge per kWh
may_need:
  tariff.charges.losses.rate: the charge for losses
  tariff.charges.electricity_levy.rate: the electricity levy
  tariff.charges.renewables.rate: the renewables contribution
