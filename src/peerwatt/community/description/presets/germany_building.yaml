# docs/schemes.md explains these keys.
title: "Germany, shared supply within a building"
date: December 2026
step_minutes: 15
keys: [key_static, key_pro_rata, key_rounds, key_rescaled, key_hybrid, key_equal, key_priority]
sources: # Not checked at first hand.
  - "EnWG section 42b, and StromStG sections 3 and 9(1) no. 3 (August 2026)"
not_confirmed:
  - "Levies and VAT on a shared kWh. Here both are owed in full."
  - "That no network charge is owed, which is inferred from the energy's staying in the building."
  - "How operators apply shares. Here they apply to no more than the members draw together, as the law reads."
settings:
  currency: EUR
  tariff:
    charges:
      network: {on_shared: 0}
      electricity_tax: {on_shared: 0}
      levies: {on_shared: 1}
  sharing: {pool_up_to_use: true}
needs:
  tariff.charges.network.rate: the network charge per kWh
  tariff.vat: the rate of VAT, such as 0.2
may_need:
  tariff.charges.electricity_tax.rate: the electricity tax
  tariff.charges.levies.rate: the levies per kWh
