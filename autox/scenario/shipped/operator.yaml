title: The operator sets up a market, and plays Linkage, with no other client
rules: [operator-order, operator-quote, played-linkage]
series: XYZ 50 call
steps:
  - OPS commands: quote SPEC $series 2.00 2.20 20
  - open: XYZ
  - OPS commands: order BROKER2 sell 5 $series at 2.15
  - market is: 2.00 (20) - 2.15 (5)
  - BROKER1 orders: B1 buy 8 at 2.20
  - BROKER1 expects fill: [B1 5 at 2.15, B1 3 at 2.20]

  - scene: A routed order waits for his answer
  - OPS commands: linkage manual
  - away: CBOE none - 2.10 (10)
  - BROKER1 orders: B2 buy 10 at 2.10
  - BROKER1 expects ExecutionReport: {ClOrdID: B2, OrderID: {capture: id}}
  - advance: 3s
  - OPS commands: answer PA1 4
  - BROKER1 expects fill: B2 4 at 2.10 on CBOE

  - scene: He cancels the rest, unasked
  - OPS commands: cancel $id
  - BROKER1 expects ExecutionReport: {ClOrdID: B2, ExecType: Canceled, CumQty: 4}
