title: A cancel or replace of a routed order waits for Linkage
rules: [routed-cancel, routed-replace]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 20 up
  - open: XYZ
  - away: CBOE none - 2.15 (10)

  - scene: The cancel takes what comes back
  - BROKER1 orders: B1 buy 10 at 2.15
  - advance: 3s
  - LINK expects NewOrderSingle
  - BROKER1 cancels: B1 as C1
  - BROKER1 expects ExecutionReport: {ClOrdID: C1, OrigClOrdID: B1, ExecType: PendingCancel}
  - BROKER1 expects nothing
  - LINK answers: [fill 3 at 2.15, cancel]
  - BROKER1 expects fill: 3 at 2.15 on CBOE
  - BROKER1 expects ExecutionReport: {ClOrdID: C1, ExecType: Canceled, CumQty: 3}

  - scene: If everything fills, it is too late
  - BROKER1 orders: B2 buy 10 at 2.15
  - advance: 3s
  - LINK expects NewOrderSingle
  - BROKER1 cancels: B2 as C2
  - LINK answers: fill 10 at 2.15
  - BROKER1 expects fill: 10 at 2.15 on CBOE
  - BROKER1 expects OrderCancelReject: {ClOrdID: C2, CxlRejReason: TooLateToCancel}

  - scene: A replace waits in the same way
  - BROKER1 orders: B3 buy 10 at 2.15
  - advance: 3s
  - LINK expects NewOrderSingle
  - BROKER1 replaces: B3 with B4 buy 8 at 2.05
  - BROKER1 expects ExecutionReport: {ClOrdID: B4, ExecType: PendingReplace}
  - BROKER1 expects nothing
  - LINK answers: cancel
  - BROKER1 expects ExecutionReport: {ClOrdID: B4, OrigClOrdID: B3, ExecType: Replaced, LeavesQty: 8}
  - market is: 2.05 (8) - 2.20 (20)
