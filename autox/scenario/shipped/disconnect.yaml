title: Quotes go with their session, and orders only on request
rules: [disconnect]
market:
  members:
    SPEC: specialist
    SQT1: sqt
    OPS: operator
    BROKER1: broker
    BROKER2: {role: broker, cancel_on_disconnect: true}
  options:
    XYZ: {specialist: SPEC, participants: [SQT1], series: [{expiry: 2035-01-19, type: call, strike: 50}]}
steps:
  - SPEC quotes: 1.90 - 2.30, 10 up
  - SQT1 quotes: 2.00 - 2.20, 10 up
  - open: XYZ
  - SQT1 drops
  - market is: 1.90 - 2.30, 10 up

  - BROKER1 orders: B1 buy 5 at 2.05
  - BROKER2 orders: S1 sell 5 at 2.15
  - BROKER1 logs out
  - BROKER2 drops
  - market is: 2.05 (5) - 2.30 (10)

  - scene: What happened meanwhile comes by ordinary resend
  - SPEC orders: sell 5 at 2.05
  - BROKER1 logs on
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, OrdStatus: Filled, PossDupFlag: Y}
  - BROKER2 logs on
  - BROKER2 expects ExecutionReport: {ClOrdID: S1, ExecType: Canceled, PossDupFlag: Y}
