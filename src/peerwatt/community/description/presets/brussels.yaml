# docs/schemes.md explains these keys.
title: "Brussels, energy sharing"
date: December 2026
step_minutes: 15
keys: [key_static, key_pro_rata, key_rounds, key_rescaled, key_hybrid]
sources: # Not checked at first hand.
  - "sibelga.be, 'Méthodes de répartition'"
  - "BRUGEL's questions and answers on energy sharing"
  - "OptimCE (2026) and test-aankoop.be"
not_confirmed:
  - "Whether shares are rescaled between rounds, and how many rounds there are. Both forms count as allowed here."
  - "The base of the hybrid key's second stage. Here it is the need that remains."
  - "The network tariff sheet."
settings:
  currency: EUR
  tariff:
    vat: 0.06 # For households in 2026. Businesses pay 0.21.
    charges:
      levies: {on_shared: 1}
needs:
  tariff.charges.network.rate: the network tariff per kWh
  tariff.charges.network.on_shared: "the part of the network tariff owed on a shared kWh: 0 in one building (type A), 0.5 under one transformer (B), or else 1"
may_need:
  tariff.charges.levies.rate: the levies and taxes per kWh
