title: AUTO-X stops for thirty seconds after fifty contracts in fifteen
rules: [disengagement, disengagement-count, condition-h]
steps:
  - series: ABC 22.5 put
  - SPEC quotes: 0.80 - 0.90, 200 up
  - series: ABC 22.5 call
  - SPEC quotes: 1.40 - 1.50, 200 up
  - open: ABC

  - scene: A count lasts fifteen seconds, so these two do not add up (Rule 1080(c)(iv)(H))
  - BROKER1 orders: B1 buy 30 at market
  - advance: 15s
  - BROKER1 orders: B2 buy 30 at market
  - BROKER1 expects ExecutionReport: {ClOrdID: B2, OrdStatus: Filled}
  - SPEC expects no News

  - scene: Twenty more in time, in another series, reach the size
  - advance: 14999ms
  - series: ABC 22.5 put
  - BROKER1 orders: B3 buy 20 at market
  - BROKER1 expects ExecutionReport: {ClOrdID: B3, OrdStatus: Filled}
  - SPEC expects News: {Text: {starts: 1080(c)(iv)(H) AUTO-X disengaged}}

  - scene: Orders are manual until AUTO-X comes back
  - BROKER1 orders: B4 buy 5 at market
  - BROKER1 expects ExecutionReport: {ClOrdID: B4, Text: {starts: 1080(c)(iv)(H)}}
  - advance: 29999ms
  - BROKER1 expects no fill
  - advance: 1ms
  - BROKER1 expects fill: B4 5 at 0.90
