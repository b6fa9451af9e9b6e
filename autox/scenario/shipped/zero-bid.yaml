title: A market order to sell at a zero bid becomes an offer at 0.05
rules: [condition-g]
series: XYZ 55 call
steps:
  - SPEC quotes: none - 0.15 (10)
  - open: XYZ
  - BROKER1 orders: S1 sell 10 at market
  - BROKER1 expects ExecutionReport:
      {ClOrdID: S1, ExecType: Restated, OrdType: Limit, Price: 0.05, Text: {starts: 1080(c)(iv)(G)}}
  - BROKER1 orders: S2 sell 10 at market
  - market is: none - 0.05 (20)

  - scene: Such orders execute in time order (Rule 1080(i))
  - BROKER2 orders: buy 12 at 0.05
  - BROKER1 expects fill: [S1 10 at 0.05, S2 2 at 0.05]

  - scene: A bid that has been used up is not a zero bid. The rest waits for the next
  - series: XYZ 50 call
  - SPEC quotes: 2.00 - 2.20, 20 up
  - BROKER1 orders: S3 sell 30 at market
  - BROKER1 expects fill: S3 20 at 2.00
  - market is: none - 2.20 (20)
  - SPEC quotes: 2.00 - 2.20, 20 up
  - BROKER1 expects fill: S3 10 at 2.00
