title: A limit off the increment is manual, and is displayed inside itself
rules: [condition-f, manual-execution, manual-cancel]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 10 up
  - open: XYZ

  - scene: It is firm at the nearest increment (Rule 1080(c)(iv)(F))
  - BROKER1 orders: B1 buy 10 at 2.12
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, OrderID: {capture: id}, Text: {starts: 1080(c)(iv)(F)}}
  - market is: 2.10 - 2.20, 10 up
  - BROKER2 orders: sell 1 at market
  - BROKER1 expects fill: B1 1 at 2.10

  - scene: He executes part of it against a member of the crowd, within its limit
  - SPEC commands: execute $id 4 at 2.13 with ROT1
  - SPEC expects ControlReply: {Text: {starts: error}}
  - SPEC commands: execute $id 4 at 2.12 with ROT1
  - BROKER1 expects fill: B1 4 at 2.12
  - ROT1 expects fill: sell 4 at 2.12

  - scene: He cancels the rest
  - SPEC commands: cancel $id
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, ExecType: Canceled, CumQty: 5, LeavesQty: 0}

  - scene: One that would lock or cross the NBBO is for him alone
  - BROKER1 orders: B2 buy 10 at 2.22
  - BROKER1 expects no fill
  - market is: 2.00 - 2.20, 10 up
