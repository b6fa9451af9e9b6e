title: A quoter, a feed and Linkage all speak FIX 4.2
rules: [imbalance-notice, condition-e, away-fill]
series: XYZ 50 call
versions: {SPEC: 4.2, OPS: 4.2, LINK: 4.2}
steps:
  - SPEC quotes: 2.00 - 2.20, 10 up
  - BROKER42 orders: S1 sell 25 at market
  - open: XYZ
  - SPEC expects SecurityStatus:
      {Symbol: $series, SecurityTradingStatus: ImbalanceSell, LastPx: 2.00, BuyVolume: 10, SellVolume: 25}
  - SPEC quotes: 1.90 (30) - 2.20 (10)
  - SPEC expects ExecutionReport: {ExecTransType: New, ExecType: PartialFill, LastShares: 25, LastPx: 1.90}
  - BROKER42 expects fill: S1 25 at 1.90

  - scene: CBOE's offer is better. A firm's order is cancelled, and a customer's is routed
  - away: CBOE none - 2.15 (10)
  - BROKER42 orders: B1 buy 5 at 2.20
  - BROKER42 orders: B2 buy 5 at 2.20, broker-dealer
  - BROKER42 expects ExecutionReport: {ClOrdID: B2, ExecType: Canceled, Text: {starts: 1080(c)(iv)(E)}}
  - advance: 3s
  - LINK expects NewOrderSingle: {ExDestination: CBOE, OrderQty: 5, Price: 2.15}
  - LINK answers: fill 5 at 2.15
  - BROKER42 expects ExecutionReport: {ClOrdID: B1, ExecType: Fill, LastShares: 5, LastPx: 2.15, LastMkt: CBOE}
