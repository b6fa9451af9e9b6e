title: Marketable orders execute against quotes and booked orders
rules: [auto-x, book-match, trade-price]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.30, 20 up
  - SQT1 quotes: 1.95 - 2.20, 10 up
  - open: XYZ

  - scene: AUTO-X takes one price after another (Rule 1080(c))
  - BROKER1 sends NewOrderSingle:             # in short: B1 buy 25 at 2.40
      ClOrdID: B1
      Symbol: $series
      Side: Buy
      OrderQty: 25
      OrdType: Limit
      Price: 2.40
      TransactTime: $now
  - BROKER1 expects next ExecutionReport:
      - {ClOrdID: B1, ExecType: New, LeavesQty: 25}
      - {ExecType: Trade, OrdStatus: PartiallyFilled, LastQty: 10, LastPx: 2.20}
      - {ExecType: Trade, OrdStatus: Filled, LastQty: 15, LastPx: 2.30, AvgPx: 2.26}
  - SQT1 expects fill: sell 10 at 2.20
  - SPEC expects fill: sell 15 at 2.30

  - scene: Book Match does the same with a booked order, at that order's price (Rule 1080(g)(ii))
  - BROKER1 orders: B2 buy 10 at 2.15
  - BROKER2 orders: S1 sell 14 at 2.05
  - BROKER1 expects fill: B2 10 at 2.15
  - BROKER2 expects fill: S1 10 at 2.15
  - market is: 2.00 (20) - 2.05 (4)           # the rest is booked
