title: A good-till-date order lasts until the close of its date
rules: [good-till-date]
series: XYZ 50 call
start: 2035-01-02 09:30
steps:
  - BROKER1 sends NewOrderSingle:
      {ClOrdID: G1, OrderQty: 5, Price: 1.50, TimeInForce: 6, ExpireDate: 20350103,
       Symbol: $series, Side: Buy, OrdType: Limit, TransactTime: $now}
  - BROKER1 expects ExecutionReport: {ClOrdID: G1, ExecType: New, TimeInForce: 6, ExpireDate: 20350103}
  - OPS commands: [close, next-day]
  - BROKER1 expects nothing
  - OPS commands: close
  - BROKER1 expects ExecutionReport: {ClOrdID: G1, ExecType: Expired, Text: {contains: 2035-01-03}}
