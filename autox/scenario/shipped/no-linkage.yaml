title: Without Linkage, the specialist gets an order that would be routed
rules: [no-linkage]
series: XYZ 50 call
steps:
  # No step names LINK, so it never logs on.
  - SPEC quotes: 2.00 - 2.20, 20 up
  - open: XYZ
  - away: CBOE none - 2.15 (10)
  - BROKER1 orders: B1 buy 10 at 2.15
  - advance: 3s
  - BROKER1 expects ExecutionReport:
      {ClOrdID: B1, ExecType: Restated, OrderID: {capture: id}, Text: {contains: Linkage is not connected}}
  - SPEC commands: queue
  - SPEC expects ControlReply: {Text: {matches: "^ok: 1 in the manual queue; $id "}}
