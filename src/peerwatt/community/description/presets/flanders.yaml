# docs/schemes.md explains these keys.
title: "Flanders, energy sharing"
date: December 2026
step_minutes: 15
keys: [key_static, key_rescaled]
sources: # Not checked at first hand.
  - "fluvius.be, 'Hoe wordt de injectie verdeeld bij energiedelen?'"
  - "febeg.be (June 2022)"
  - "OptimCE (July 2026) and EnergieID's OpenEnergyID"
not_confirmed:
  - "The formula of the optimal key, which is taken from OpenEnergyID and not from Fluvius's protocol."
  - "The relative key, on which sources disagree. It is not modelled."
  - "The ceiling on the capacity tariff. It is not applied."
  - "Whether a price may be asked. Sharing in a community is free, as here; person to person or within a building, set sharing.price."
settings:
  currency: EUR
  tariff:
    vat: 0.06 # For households in 2026. Businesses pay 0.21.
    charges:
      network: {on_shared: 1}
      levies: {on_shared: 1}
    least_kw: 2.5
  sharing: {price: 0, unused: producer}
needs:
  tariff.charges.network.rate: the network charge per kWh
  tariff.per_kw_year: the capacity tariff per kW and year
may_need:
  tariff.charges.levies.rate: the levies and taxes per kWh
  sharing.per_day: the supplier's fee for sharing
