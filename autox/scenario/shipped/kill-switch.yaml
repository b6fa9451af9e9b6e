title: The kill switch cancels a member's orders and quotes, and refuses new ones
rules: [kill-switch]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 20 up
  - open: XYZ
  - SQT1 quotes: 2.05 - 2.15, 5 up
  - BROKER1 orders: B1 buy 5 at 2.10, good-till-cancelled
  - OPS commands: [kill BROKER1 on, kill SQT1 on]
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, ExecType: Canceled, Text: {contains: kill switch}}
  - SQT1 expects MassQuoteAcknowledgement: {Text: {contains: kill switch}}
  - market is: 2.00 - 2.20, 20 up

  - scene: It outlasts a restart, until it is lifted
  - restart
  - BROKER1 orders: B2 buy 5 at 2.10
  - BROKER1 expects ExecutionReport: {ClOrdID: B2, ExecType: Rejected, Text: {contains: kill switch}}
  - OPS commands: kill BROKER1 off
  - BROKER1 orders: B3 buy 5 at 2.10
  - BROKER1 expects ExecutionReport: {ClOrdID: B3, ExecType: New}
