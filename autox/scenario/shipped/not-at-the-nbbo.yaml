title: What happens to each kind of order when an away market is better
rules: [condition-e, handling-told]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 10 up
  - open: XYZ
  - away: CBOE 1.95 - 2.15, 10 up

  - scene: A broker-dealer's limit order is cancelled (Rule 1080(c)(vi)(B))
  - BROKER1 orders: B1 buy 5 at 2.20, broker-dealer
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, ExecType: Canceled, CumQty: 0, Text: {starts: 1080(c)(iv)(E)}}

  - scene: A market order goes to the specialist
  - BROKER1 orders: B2 buy 5 at market
  - BROKER1 expects ExecutionReport:
      {ClOrdID: B2, OrderID: {capture: id}, Text: {starts: 1080(c)(iv)(E), contains: specialist}}
  - SPEC expects News: {Headline: manual order $id}
  - BROKER1 cancels: B2

  - scene: A customer's limit order is exposed. This one fills in part first, so a restatement says so
  - BROKER2 orders: sell 2 at 2.10
  - BROKER1 orders: B3 buy 5 at 2.20
  - BROKER1 expects fill: B3 2 at 2.10
  - BROKER1 expects next ExecutionReport:
      {ClOrdID: B3, ExecType: Restated, LeavesQty: 3, Text: {starts: 1080(c)(iv)(E), contains: exposed}}
