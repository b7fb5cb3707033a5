# docs/schemes.md explains these keys.
title: "Portugal, collective self-consumption"
date: December 2026
step_minutes: 15
keys: [key_pro_rata, key_static, key_priority, key_hybrid]
sources: # Not checked at first hand.
  - "Decreto-Lei 15/2022, articles 87 and 212 (January 2022)"
  - "erse.pt, on Regulamento 815/2023"
not_confirmed:
  - "The step of 15 minutes."
  - "The rates, this year's waiver of policy costs (CIEG), and amendments after 2022."
  - "That the priority and hybrid keys match the law's hierarchical and combined ones."
  - "Who bears the tariff on shared energy. The law bills the scheme's manager, and here it is passed to the receiver."
settings:
  currency: EUR
needs:
  tariff.charges.network.rate: the access tariff per kWh
  tariff.charges.network.shared_rate: the access tariff on a shared kWh, which is 0 on a private network
  tariff.vat: the rate of VAT, such as 0.2
