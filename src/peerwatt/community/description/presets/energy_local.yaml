# docs/schemes.md explains these keys.
title: "United Kingdom, an Energy Local club"
date: December 2026
step_minutes: 30
keys: [key_equal]
sources: # Not checked at first hand.
  - "energylocal.org.uk: guides 1 to 3, and the questions for generators"
not_confirmed:
  - "That what a small user leaves passes to the others, as it does here."
  - "Who bears network charges and levies on matched energy. Here members owe any that the tariff lists."
settings:
  currency: GBP
needs:
  sharing.price: the club's match price per kWh
may_need:
  tariff.vat: VAT
