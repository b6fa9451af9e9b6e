title: An exposed order trades before a later one when the away market moves off
rules: [exposure-priority]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 20 up
  - open: XYZ
  - away: CBOE none - 2.15 (10)
  - BROKER1 orders: B1 buy 15 at 2.20
  - away: CBOE none - 2.25 (10)
  - BROKER2 orders: D1 buy 20 at 2.20, broker-dealer
  - BROKER1 expects fill: B1 15 at 2.20
  - BROKER2 expects fill: D1 5 at 2.20
