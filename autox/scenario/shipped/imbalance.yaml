title: Imbalance Notices go out every five seconds until a quoter answers
rules: [imbalance, imbalance-notice]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 15 up
  - BROKER1 orders: B1 buy 45 at market
  - BROKER2 orders: S1 sell 10 at 2.10

  - scene: 45 to buy at market against 25 on offer keeps the series shut (Rule 1017(e)(iii))
  - open: XYZ
  - SQT1 expects SecurityStatus:
      Symbol: $series
      SecurityTradingStatus: ImbalanceBuy
      LastPx: 2.20                # the anticipated price
      BuyVolume: 45
      SellVolume: 25              # the smaller volume is the anticipated size
  - BROKER1 expects no fill
  - BROKER1 expects no SecurityStatus         # notices are for participants

  - scene: The next notice has the figures of its moment
  - BROKER2 orders: S2 sell 5 at 2.15
  - advance: 4999ms
  - SQT1 expects no SecurityStatus: {SecurityTradingStatus: ImbalanceBuy}
  - advance: 1ms
  - SQT1 expects SecurityStatus: {SecurityTradingStatus: ImbalanceBuy, BuyVolume: 45, SellVolume: 30}

  - scene: A quote makes up the difference, and the series opens
  - SQT1 quotes: 2.00 - 2.20, 15 up
  - SQT1 expects fill: sell 15 at 2.20
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, OrdStatus: Filled, CumQty: 45, AvgPx: 2.20}
  - advance: 5s
  - SQT1 expects no SecurityStatus: {SecurityTradingStatus: ImbalanceBuy}
