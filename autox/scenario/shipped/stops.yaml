title: Trades and quotes elect stop orders
rules: [stop, stop-limit]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.30, 20 up
  - SQT1 quotes: 1.95 - 2.20, 5 up
  - open: XYZ

  - scene: A trade elects one stop, whose own trade elects the next (Rule 1066(c)(1))
  - BROKER1 orders:
      - B1 buy 4 at market, stop 2.20
      - B2 buy 3 at market, stop 2.30
  - BROKER1 expects no fill
  - BROKER2 orders: buy 5 at 2.20
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, ExecType: Restated, Text: {contains: elected}}
  - BROKER1 expects fill: [B1 4 at 2.30, B2 3 at 2.30]

  - scene: Our offer elects a stop-limit order to sell, which is then displayed
  - BROKER1 orders: S1 sell 6 at 2.10, stop 2.15
  - market is: 2.00 (20) - 2.30 (13)
  - SQT1 quotes: 1.95 - 2.15, 5 up
  - market is: 2.00 (20) - 2.10 (6)
