title: The close, and what carries over to the next day
rules: [close, market-on-close, good-till-cancelled, closing-price]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.20 - 2.40, 10 up
  - open: XYZ
  - BROKER1 orders:
      - DAY buy 5 at 1.50
      - G1 buy 5 at 1.50, good-till-cancelled
      - MOC buy 4 at market, on close
      - LOC buy 4 at 2.30, on close
  - BROKER1 expects no fill

  - scene: Orders for the close are released, and then the day's orders and quotes end (Rule 1066)
  - OPS commands: close
  - BROKER1 expects fill: MOC 4 at 2.40
  - BROKER1 expects ExecutionReport:
      - {ClOrdID: DAY, ExecType: Expired}
      - {ClOrdID: LOC, ExecType: Canceled, CumQty: 0}
  - BROKER1 expects nothing
  - market is: none - none
  - BROKER1 orders: LATE buy 1 at 2.00
  - BROKER1 expects ExecutionReport: {ClOrdID: LATE, ExecType: Rejected, OrdRejReason: ExchangeClosed}

  - scene: Participants see the carried-over order in the pre-opening
  - OPS commands: next-day
  - SPEC expects MarketDataIncrementalRefresh: {MDEntryPx: 1.50, Text: {contains: good-till-cancelled}}

  - scene: Yesterday's last trade is the close, and settles a tie for the opening price
  - BROKER1 orders: [G2 buy 5 at 1.50, B1 buy 5 at 2.60]
  - BROKER2 orders: sell 5 at 2.00
  - SPEC quotes: 1.40 - 2.80, 10 up
  - open: XYZ
  - BROKER1 expects fill: B1 5 at 2.40

  - scene: The carried-over order has kept its priority
  - BROKER2 orders: sell 5 at 1.50
  - BROKER1 expects fill: G1 5 at 1.50
