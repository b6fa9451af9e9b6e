title: A mass cancel takes a member's own orders only
rules: [mass-cancel]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.30, 10 up
  - open: XYZ
  - BROKER1 orders: [B1 buy 5 at 2.10, S1 sell 5 at 2.25]
  - BROKER2 orders: buy 7 at 2.10
  - series: ABC 22.5 call
  - BROKER1 orders: B2 buy 5 at 1.40

  - scene: One side of one option
  - BROKER1 sends OrderMassCancelRequest:
      {ClOrdID: M1, MassCancelRequestType: Underlying, UnderlyingSymbol: XYZ, Side: Buy, TransactTime: $now}
  - BROKER1 expects OrderMassCancelReport: {ClOrdID: M1, TotalAffectedOrders: 1}
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, ExecType: Canceled}

  - scene: All the rest
  - BROKER1 sends OrderMassCancelRequest: {ClOrdID: M2, MassCancelRequestType: All, TransactTime: $now}
  - BROKER1 expects OrderMassCancelReport: {ClOrdID: M2, TotalAffectedOrders: 2}
  - series: XYZ 50 call
  - market is: 2.10 (7) - 2.30 (10)
