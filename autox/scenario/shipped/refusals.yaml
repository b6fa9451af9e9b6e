title: A refusal says why, and changes nothing
rules: [order-checks, roles, refusals]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 10 up
  - open: XYZ

  - scene: Orders whose terms make no sense
  - BROKER1 orders: [B1 buy 0 at 2.10, B2 buy 1.5 at 2.10, B3 buy 5 at -2.10]
  - BROKER1 expects next ExecutionReport:
      - {ClOrdID: B1, ExecType: Rejected, OrdRejReason: IncorrectQuantity}
      - {ClOrdID: B2, ExecType: Rejected, OrdRejReason: IncorrectQuantity}
      - {ClOrdID: B3, ExecType: Rejected, Text: {absent: false}}

  - scene: The Exchange takes no market-on-opening order. This line is pasted from a log
  - BROKER1 sends: 8=FIX.4.4|9=99|35=D|34=71|49=X|56=Y|11=B4|55=$series|54=1|38=5|40=1|59=2|60=$now|10=000|
  - BROKER1 expects: 35=8|11=B4|150=8|103=11

  - scene: Messages and commands belong to roles
  - BROKER1 quotes: 2.05 - 2.15, 10 up
  - BROKER1 expects BusinessMessageReject: {RefMsgType: MassQuote, BusinessRejectReason: NotAuthorized}
  - BROKER1 commands: close
  - BROKER1 expects ControlReply: {Text: {starts: error, contains: broker}}

  - scene: A command at the wrong moment
  - OFFICIAL1 commands: reopen XYZ
  - OFFICIAL1 expects ControlReply: {Text: {starts: error, contains: not been delayed or halted}}
  - market is: 2.00 - 2.20, 10 up
