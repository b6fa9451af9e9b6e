title: An early trigger waits for the scheduled open
rules: [scheduled-open]
start: 2035-01-02T08:30
market:
  members: {SPEC: specialist, OPS: operator, BROKER1: broker}
  options:
    XYZ: {specialist: SPEC, series: [{expiry: 2035-01-19, type: call, strike: 50, close: 2.10}]}
  schedule: {pre_open: "08:30", open: "09:30", close: "16:02"}
steps:
  - SPEC quotes: 2.00 - 2.20, 20 up
  - BROKER1 orders: B1 buy 10 at market
  - open: XYZ                     # an hour early
  - advance: 59m 59s 999ms
  - BROKER1 expects no fill
  - advance: 1ms                  # 09:30
  - BROKER1 expects fill: B1 10 at 2.20
