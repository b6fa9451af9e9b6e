title: A restart with new settings keeps orders and deadlines, and cancels quotes
rules: [settings-change]
market: &market
  members: {SPEC: specialist, OPS: operator, LINK: linkage, BROKER1: broker}
  options:
    XYZ: {specialist: SPEC, series: [{expiry: 2035-01-19, type: call, strike: 50}]}
steps:
  - SPEC quotes: 2.00 - 2.20, 10 up
  - open: XYZ
  - away: CBOE none - 2.15 (10)
  - BROKER1 orders: [B1 buy 5 at 2.05, B2 buy 3 at 2.15]      # one is booked and one exposed
  - advance: 1s

  - restart: {<<: *market, rules: {exposure: 10s}}
  - market is: 2.05 (5) - none

  - scene: The running exposure still ends after its three seconds
  - away: CBOE none - 2.15 (10)
  - advance: 1999ms
  - LINK expects nothing
  - advance: 1ms
  - LINK expects NewOrderSingle: {OrderQty: 3}

  - scene: A new one lasts ten
  - BROKER1 orders: B3 buy 4 at 2.15
  - advance: 9999ms
  - LINK expects nothing
  - advance: 1ms
  - LINK expects NewOrderSingle: {OrderQty: 4}
