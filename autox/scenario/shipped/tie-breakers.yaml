title: The tie-breakers are a setting
rules: [tie-breakers, price-close]
market:
  members: {SPEC: specialist, OPS: operator, BROKER1: broker, BROKER2: broker}
  rules: {tie_breakers: [willing_customers, close]}
  options:
    XYZ:
      specialist: SPEC
      series:
        - {expiry: 2035-01-19, type: call, strike: 45, close: 5.60}
        - {expiry: 2035-01-19, type: put, strike: 45}
steps:
  - open: XYZ

  - scene: Three customer orders are willing at 5.40, and two at the close of 5.60
  - series: XYZ 45 call
  - BROKER1 orders: [buy 10 at 5.80, buy 5 at 5.40]
  - BROKER2 orders: sell 10 at 5.40
  - SPEC quotes: 5.00 - 6.50, 10 up
  - BROKER2 expects fill: 10 at 5.40

  - scene: With no close, the middle of the quotes. That is 1.125, so the lower neighbour wins
  - series: XYZ 45 put
  - BROKER1 orders: buy 10 at 1.20
  - BROKER2 orders: sell 10 at 1.05
  - SPEC quotes: 1.00 - 1.25, 10 up
  - BROKER2 expects fill: 10 at 1.10
