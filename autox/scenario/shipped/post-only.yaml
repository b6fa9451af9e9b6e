title: An order to participate and not initiate never takes liquidity
rules: [post-only]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 10 up
  - open: XYZ
  - BROKER1 sends NewOrderSingle:
      - {ClOrdID: P1, Symbol: $series, Side: Buy, OrderQty: 5, OrdType: Limit, Price: 2.20, ExecInst: 6, TransactTime: $now}
      - {ClOrdID: P2, Symbol: $series, Side: Buy, OrderQty: 5, OrdType: Limit, Price: 2.15, ExecInst: 6, TransactTime: $now}
  - BROKER1 expects ExecutionReport: {ClOrdID: P1, ExecType: Canceled, CumQty: 0}
  - market is: 2.15 (5) - 2.20 (10)
