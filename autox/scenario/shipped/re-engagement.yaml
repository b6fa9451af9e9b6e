title: A large order trips AUTO-X, and a new quote brings it back
rules: [disengagement-size, re-engagement]
series: ABC 22.5 call
steps:
  - SPEC quotes: 1.40 - 1.50, 80 up
  - open: ABC

  - scene: The order gets all 80 on offer, though the disengagement size is 50
  - BROKER1 orders: B1 buy 80 at 1.50
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, OrdStatus: Filled, CumQty: 80}
  - BROKER2 orders: S1 sell 5 at market
  - BROKER2 expects ExecutionReport: {ClOrdID: S1, Text: {starts: 1080(c)(iv)(H)}}
  - BROKER2 expects no fill

  - scene: Any change to a quote in the option re-engages it, even in another series
  - series: ABC 22.5 put
  - SPEC quotes: 0.80 - 0.90, 10 up
  - SPEC expects News: {Text: {contains: re-engaged}}
  - BROKER2 expects fill: S1 5 at 1.40
