figures:
  savings:
    caption: >-
      The fall in the street's bills under each market, in order of net saving. It is split into sharing with
      unchanged schedules, what the shared battery adds, and what coordinating the members' equipment adds.
      What an operator keeps lowers no bill, and so is in no bar.
  who_gains: {per_household: true, caption: Each member's saving. Those left of the line pay more than without trading.}
  mean_day: {caption: "The mean day at the street's connection. A market that is not drawn has nearly the flows of one that is."}
tables:
  answer: {caption: The result in words.}
  overview:
    caption: >-
      Costs and savings in GBP. The share is of the optimum's saving. The operator's balance is what members pay beyond
      what the grid is owed. Violations are half hours in which a bus or a line is beyond its limit.
  parts:
    caption: >-
      The three parts of each saving, in GBP. Inconvenience is the cost that members see in moving load. It is in no
      bill, and its rise from no trading is taken off the net saving.
  markets: {inputs: [], caption: "How each market settles the bills, and who runs the equipment."}
  summary: {inline: false, caption: All measures for each market.}
  bills: {per_household: true, inline: false, caption: Each member's bill under each market.}
