title: An order's life in FIX 4.2
rules: [auto-x, replace, cancel, market-on-close]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 10 up
  - open: XYZ

  - scene: The series is named by its terms, and the replies name it in the same way
  - BROKER42 sends NewOrderSingle:
      ClOrdID: B1
      HandlInst: 1
      Symbol: XYZ
      SecurityType: OPT
      MaturityMonthYear: 203501
      MaturityDay: 19
      PutOrCall: Call
      StrikePrice: 50
      Side: Buy
      OrderQty: 10
      OrdType: Limit
      Price: 2.10
      CustomerOrFirm: Customer
      TransactTime: $now
  - BROKER42 expects ExecutionReport:
      {ClOrdID: B1, ExecTransType: New, ExecType: New, Symbol: XYZ, MaturityDay: 19, StrikePrice: 50}

  - scene: Fills are ExecType 1 and 2
  - BROKER2 orders: sell 4 at 2.10
  - BROKER42 expects ExecutionReport: {ExecType: PartialFill, LastShares: 4, LastPx: 2.10, LeavesQty: 6}
  - BROKER42 replaces: B1 with B2 buy 10 at 2.20
  - BROKER42 expects next ExecutionReport:
      - {ClOrdID: B2, OrigClOrdID: B1, ExecType: Replaced, OrdStatus: PartiallyFilled}
      - {ClOrdID: B2, ExecType: Fill, LastShares: 6, LastPx: 2.20, AvgPx: 2.16}
  - BROKER42 cancels: B2 as C1
  - BROKER42 expects OrderCancelReject: {ClOrdID: C1, CxlRejReason: TooLateToCancel, OrdStatus: Filled}

  - scene: An order for the close is OrdType 5
  - BROKER42 orders: S1 sell 3 at market, on close
  - BROKER42 expects ExecutionReport: {ClOrdID: S1, OrdType: MarketOnClose}
  - OPS commands: close
  - BROKER42 expects fill: S1 3 at 2.00
