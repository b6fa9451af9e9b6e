title: A market that trades in pennies
rules: [pennies]
market:
  members:
    SPEC: specialist
    OPS: operator
    BROKER1: broker
    BROKER2: broker
  rules: {low_increment: 0.01, high_increment: 0.05, zero_bid_price: 0.01}
  options:
    XYZ:
      specialist: SPEC
      series:
        - {expiry: 2035-01-19, type: call, strike: 50}
        - {expiry: 2035-01-19, type: put, strike: 50}
series: XYZ 50 call
steps:
  - SPEC quotes: 2.01 - 2.04, 20 up
  - open: XYZ
  - BROKER1 orders: B1 buy 5 at 2.03
  - market is: 2.03 (5) - 2.04 (20)
  - BROKER2 orders: sell 7 at market
  - BROKER2 expects fill: [5 at 2.03, 2 at 2.01]

  - scene: From 3.00 the increment is a nickel
  - BROKER1 orders: S1 sell 5 at 3.02
  - BROKER1 expects ExecutionReport: {ClOrdID: S1, Text: {starts: 1080(c)(iv)(F), contains: 3.05}}
