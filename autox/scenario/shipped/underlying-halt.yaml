title: An option halts with its stock
rules: [underlying-halt]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 10 up
  - open: XYZ
  - FEED sends SecurityStatus: {Symbol: XYZ, SecurityTradingStatus: TradingHalt}
  - SPEC expects SecurityStatus: {Symbol: $series, SecurityTradingStatus: TradingHalt, Text: {starts: "1047"}}
  - market is: none - none
  - BROKER1 orders: B1 buy 5 at market

  - scene: After the stock resumes, the option waits for its next quote or trade
  - FEED sends SecurityStatus: {Symbol: XYZ, SecurityTradingStatus: Resume}
  - SPEC quotes: 2.10 - 2.30, 10 up
  - BROKER1 expects no fill
  - open: XYZ
  - BROKER1 expects fill: B1 5 at 2.30
