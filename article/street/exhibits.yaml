figures:
  steps:
    main: true
    caption: >-
      What each step takes from a home’s yearly gain (orange) or adds to it (blue). Each keeps those above it, and each gain
      is against no trading on the same terms.
tables:
  gains:
    main: true
    caption: >-
      A home’s yearly bill without trading and its gain under each market, in GBP. Then the kWh that it receives under
      the key, and the charge at which the key stops paying, in pence per kWh.
  spells: {inline: false, caption: "All measures for the whole street, by step, spell and market."}
