# docs/schemes.md explains these keys.
title: "France, collective self-consumption"
date: December 2026
step_minutes: 15
keys: [key_pro_rata, key_static, key_rounds, key_rescaled, key_hybrid, key_equal, key_priority]
sources: # Not checked at first hand.
  - "Code de l'énergie D315-1, D315-4, D315-6 and L315-3, and CIBS L312-87 (April 2026)"
  - "Tax ruling BOI-RES-EAT-000208 (2025), bofip.impots.gouv.fr"
  - "enogrid.com and animergy.com"
not_confirmed:
  - "Whether a shared kWh is free of excise. The law exempts renewable plant under 1 MW, but a tax ruling of 2025 may exclude most schemes. Here excise is owed, unless its on_shared is set to 0."
  - "The special network tariff (TURPE) for such schemes. Here the ordinary one is owed in full."
  - "Keys other than pro rata and static are not named in the law. They count here as methods that the organiser may hand in."
settings:
  currency: EUR
  tariff:
    charges:
      network: {on_shared: 1}
      excise: {on_shared: 1}
needs:
  tariff.charges.network.rate: the network tariff (TURPE) per kWh
  tariff.vat: the rate of VAT, such as 0.2
may_need:
  tariff.charges.excise.rate: the excise
