title: A series stays shut while its price is out of range
rules: [acceptable-range]
series: XYZ 50 call
steps:
  # The range ends at 125% of the highest offer: 2.50 (Rule 1017(e)(ii)).
  - SPEC quotes: 1.80 - 2.00, 10 up
  - BROKER1 orders: B1 buy 20 at market
  - BROKER2 orders: S1 sell 10 at 2.55
  - open: XYZ
  - SPEC expects SecurityStatus:
      {Symbol: $series, SecurityTradingStatus: OpeningDelay, Text: {starts: 1017(e)(ii)}}
  - BROKER1 expects no fill

  - BROKER2 replaces: S1 with S2 sell 10 at 2.50      # the end of the range is inside it
  - BROKER2 expects fill: S2 10 at 2.50
  - SPEC expects fill: sell 10 at 2.50
