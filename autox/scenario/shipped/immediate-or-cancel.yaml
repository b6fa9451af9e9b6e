title: Immediate-or-cancel and fill-or-kill orders never wait
rules: [immediate-or-cancel, fill-or-kill]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.30, 10 up
  - SQT1 quotes: 1.95 - 2.20, 10 up
  - open: XYZ

  - scene: Fill-or-kill takes everything or nothing (Rule 1066(c)(4))
  - BROKER1 orders: B1 buy 11 at 2.20, fill-or-kill
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, ExecType: Canceled, CumQty: 0}
  - BROKER1 orders: B2 buy 4 at 2.20, fill-or-kill
  - BROKER1 expects fill: B2 4 at 2.20

  - scene: Immediate-or-cancel takes what is there
  - BROKER1 orders: B3 buy 10 at 2.20, immediate-or-cancel
  - BROKER1 expects fill: B3 6 at 2.20
  - BROKER1 expects ExecutionReport: {ClOrdID: B3, ExecType: Canceled, CumQty: 6, LeavesQty: 0}
  - market is: 2.00 - 2.30, 10 up

  - scene: It is not exposed when an away market is better
  - away: CBOE none - 2.25 (10)
  - BROKER1 orders: B4 buy 5 at 2.30, immediate-or-cancel
  - BROKER1 expects ExecutionReport: {ClOrdID: B4, ExecType: Canceled, CumQty: 0}
  - SQT1 expects nothing
