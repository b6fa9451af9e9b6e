title: An index option opens when all of the index has
rules: [index-open, component-halt]
series: IDX 400 call              # AAA is 50% of the index, BBB 30% and CCC 20%
steps:
  - SPEC quotes: 12.50 - 12.90, 10 up
  - BROKER1 orders: B1 buy 5 at market
  - open: AAA, BBB
  - BROKER1 expects no fill

  - scene: A halted component no longer counts as open
  - FEED sends SecurityStatus: {Symbol: BBB, SecurityTradingStatus: TradingHalt}
  - open: CCC
  - BROKER1 expects no fill

  - scene: At 100% the opening starts by itself (Rule 1047A)
  - FEED sends SecurityStatus: {Symbol: BBB, SecurityTradingStatus: Resume}
  - open: BBB
  - BROKER1 expects fill: B1 5 at 12.90

  - scene: Once the option is open, a component's halt does not stop it
  - FEED sends SecurityStatus: {Symbol: AAA, SecurityTradingStatus: TradingHalt}
  - BROKER1 orders: B2 buy 2 at market
  - BROKER1 expects fill: B2 2 at 12.90
