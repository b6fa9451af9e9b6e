title: A series and its orders end at the close of its last day
rules: [expiry]
series: XYZ 50 call
start: 2035-01-18T10:00           # the day before
steps:
  - BROKER1 orders: G1 buy 5 at 1.50, good-till-cancelled
  - OPS commands: [close, next-day]
  - BROKER1 expects no ExecutionReport: {ExecType: Expired}
  - OPS commands: close
  - BROKER1 expects ExecutionReport: {ClOrdID: G1, ExecType: Expired}

  - OPS commands: next-day
  - BROKER1 orders: B1 buy 5 at 1.50
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, ExecType: Rejected, Text: {contains: expired}}
