# docs/schemes.md explains these keys.
title: "Italy, renewable energy community"
date: December 2026
step_minutes: 60
keys: [key_pro_rata]
sources: # Not checked at first hand.
  - "energia.regione.emilia-romagna.it, 'Tariffa premio' and 'Il corrispettivo di valorizzazione', on DM 414/2023"
  - "energycommunitieshub.com, energy.mapsgroup.it and solarinnovatio.com"
not_confirmed:
  - "The law has no key. Pro rata stands for its hourly minimum of injection and offtake, which was seen for the scheme of 2020. The premium is split by share, or equally."
  - "The cut in the premium for plant that had a grant. It is not applied."
  - "The base of the 55 % threshold, past which the premium is reserved for households or social ends. It is not applied."
  - "Whether a distribution charge is refunded too."
settings:
  currency: EUR
  sharing:
    virtual: true
    price: 0
    zonal_premium: {pivot: 0.18}
needs:
  sharing.zonal_premium.zonal_price: the zonal price per kWh, as a number or a file
  sharing.zonal_premium.base: "the premium's base per kWh: in 2024, 0.08 for plant up to 200 kW, 0.07 up to 600 kW, or else 0.06"
  sharing.zonal_premium.cap: "the premium's cap per kWh: in 2024, 0.12 for plant up to 200 kW, 0.11 up to 600 kW, or else 0.1"
may_need:
  sharing.zonal_premium.extra: the addition for PV in the centre or north
  sharing.premium: the refund of the transmission charge
  tariff.vat: VAT
