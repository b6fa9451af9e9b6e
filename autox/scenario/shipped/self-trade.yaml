title: A member does not trade with himself, if he has so chosen
rules: [self-trade]
market:
  members:
    SPEC: specialist
    OPS: operator
    BROKER1: {role: broker, self_trade: cancel_resting}
    BROKER2: {role: broker, self_trade: cancel_incoming}
  options:
    XYZ:
      specialist: SPEC
      series:
        - {expiry: 2035-01-19, type: call, strike: 50}
        - {expiry: 2035-01-19, type: put, strike: 50}
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 20 up
  - open: XYZ

  - scene: BROKER1 has his resting order cancelled, and the incoming one goes on
  - BROKER1 orders: [S1 sell 5 at 2.10, B1 buy 5 at 2.20]
  - BROKER1 expects ExecutionReport: {ClOrdID: S1, ExecType: Canceled, Text: {starts: self-trade prevention}}
  - BROKER1 expects fill: B1 5 at 2.20

  - scene: BROKER2 has the incoming one cancelled
  - BROKER2 orders: [S2 sell 5 at 2.10, B2 buy 5 at 2.20]
  - BROKER2 expects ExecutionReport: {ClOrdID: B2, ExecType: Canceled, CumQty: 0}
  - market is: 2.00 (20) - 2.10 (5)
