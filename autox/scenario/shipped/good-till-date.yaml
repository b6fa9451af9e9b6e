title: A good-till-date order lasts until the close of its date
rules: [good-till-date]
series: XYZ 50 call
start: 2035-01-02 09:30
steps:
  - BROKER1 orders: G1 buy 5 at 1.50, until 2035-01-03
  - BROKER1 expects ExecutionReport: {ClOrdID: G1, ExecType: New, TimeInForce: 6, ExpireDate: 20350103}
  - OPS commands: [close, next-day]
  - BROKER1 expects nothing
  - OPS commands: close
  - BROKER1 expects ExecutionReport: {ClOrdID: G1, ExecType: Expired, Text: {contains: 2035-01-03}}
