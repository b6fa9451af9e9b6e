title: The specialist opens a series by hand
rules: [manual-opening-authorised, manual-opening-notified, manual-opening-price]
steps:
  - open: XYZ
  - advance: 1m                   # past the alert for his missing quotes

  - scene: With no quotes, two officials must approve first (Rule 1017(f))
  - series: XYZ 50 call
  - BROKER1 orders: B1 buy 10 at market
  - BROKER2 orders: S1 sell 4 at market
  - OFFICIAL1 commands: approve $series
  - SPEC commands: open $series at 2.15
  - SPEC expects ControlReply: {Text: {starts: "error: 1017(f)"}}
  - OFFICIAL2 commands: approve $series
  - SPEC commands: open $series at 2.15
  - BROKER2 expects fill: S1 4 at 2.15        # every market order trades at his price
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, OrdStatus: Filled, AvgPx: 2.15}
  - SPEC expects fill: sell 6 at 2.15         # and he makes up the difference

  - scene: In an imbalance he may open first, which notifies surveillance (Rule 1017(g))
  - series: XYZ 50 put
  - BROKER1 orders: B2 buy 30 at market
  - SPEC quotes: 1.75 - 1.95, 10 up
  - SPEC commands: open $series at 2.00
  - BROKER1 expects ExecutionReport: {ClOrdID: B2, OrdStatus: Filled, AvgPx: 2.00}
  - SURV expects News: {Text: {starts: 1017(g), contains: $series}}

  - scene: One approval is not enough, and the alert comes after five minutes
  - OFFICIAL1 commands: approve $series
  - advance: 4m 59s 999ms
  - SURV expects nothing
  - advance: 1ms
  - SURV expects News: {Text: {starts: 1017(g), contains: approvals}}
