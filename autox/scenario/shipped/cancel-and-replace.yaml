title: Cancels, replaces and time priority
rules: [cancel, replace, replace-priority, order-ids]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 10 up
  - open: XYZ
  - BROKER1 orders: [A1 buy 10 at 2.10, B1 buy 10 at 2.10]

  - scene: A smaller size keeps the order's place (Rule 1066(c)(7))
  - BROKER1 replaces: A1 with A2 buy 8 at 2.10
  - BROKER2 orders: sell 3 at 2.10
  - BROKER1 expects fill: A2 3 at 2.10

  - scene: A larger one loses it. The new size includes what has filled
  - BROKER1 replaces: A2 with A3 buy 12 at 2.10
  - BROKER1 expects ExecutionReport: {ClOrdID: A3, ExecType: Replaced, OrderQty: 12, CumQty: 3, LeavesQty: 9}
  - BROKER2 orders: sell 4 at 2.10
  - BROKER1 expects fill: B1 4 at 2.10

  - scene: A replace for no more than has filled leaves the order filled
  - BROKER1 replaces: B1 with B2 buy 4 at 2.10
  - BROKER1 expects ExecutionReport: {ClOrdID: B2, ExecType: Replaced, OrdStatus: Filled, OrderQty: 4, LeavesQty: 0}

  - scene: A cancel names the latest ClOrdID
  - BROKER1 cancels: A1 as C1
  - BROKER1 expects OrderCancelReject: {ClOrdID: C1, OrigClOrdID: A1}
  - BROKER1 cancels: A3 as C2
  - BROKER1 expects ExecutionReport: {ClOrdID: C2, OrigClOrdID: A3, ExecType: Canceled, CumQty: 3}
  - market is: 2.00 - 2.20, 10 up

  - scene: An ended order's ClOrdID is taken until the next day
  - BROKER1 orders: A1 buy 1 at 1.00
  - BROKER1 expects ExecutionReport: {ClOrdID: A1, ExecType: Rejected, OrdRejReason: DuplicateOrder}
  - OPS commands: [close, next-day]
  - BROKER1 orders: A1 buy 1 at 1.00
  - BROKER1 expects ExecutionReport: {ClOrdID: A1, ExecType: New}
