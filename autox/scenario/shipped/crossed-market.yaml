title: A crossed market sends orders to the specialist, and a locked one does not
rules: [condition-a, handling-told, several-conditions]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 20 up
  - open: XYZ

  - scene: An away bid locks our offer
  - away: CBOE 2.20 - 2.40, 10 up
  - BROKER1 orders: B1 buy 5 at market
  - BROKER1 expects fill: B1 5 at 2.20

  - scene: It crosses our offer. The acknowledgement names the condition (Rule 1080(c)(iv)(A))
  - away: CBOE 2.25 - 2.40, 10 up
  - BROKER1 orders: B2 buy 5 at market
  - BROKER1 expects next ExecutionReport: {ClOrdID: B2, ExecType: New, Text: {starts: 1080(c)(iv)(A)}}
  - BROKER1 expects no fill

  - scene: A seller is off the NBBO too. Both conditions are recorded, and (A) decides
  - BROKER2 orders: S1 sell 5 at market
  - BROKER2 expects ExecutionReport: {ClOrdID: S1, Text: {starts: 1080(c)(iv)(A), contains: (E)}}
  - BROKER2 expects no fill
