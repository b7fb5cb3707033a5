# docs/schemes.md explains these keys.
title: "Czechia, electricity sharing"
date: December 2026
step_minutes: 15
keys: [key_static, key_rounds]
sources: # Not checked at first hand.
  - "Decree 408/2015 Sb., section 41 and Annex 25, as worded by 156/2024 Sb."
  - "The regulator ERÚ, as reported by ekolist.cz (September 2024)"
not_confirmed:
  - "Taxes, and any dynamic key after 2024."
  - "Whether the public network is used, as here. Behind one building's fuse box, set the network charge's on_shared to 0."
  - "The law's shares are for each pair of producer and receiver. Here all generation is one pool."
most_rounds: 5
most_members_in_rounds: 50
settings:
  currency: CZK
  tariff:
    charges:
      network: {on_shared: 1}
needs:
  tariff.charges.network.rate: the regulated distribution charges per kWh
  tariff.vat: the rate of VAT, such as 0.2
