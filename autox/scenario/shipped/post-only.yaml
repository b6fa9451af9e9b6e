title: An order to participate and not initiate never takes liquidity
rules: [post-only]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 10 up
  - open: XYZ
  - BROKER1 orders:
      - P1 buy 5 at 2.20, post-only
      - P2 buy 5 at 2.15, post-only
  - BROKER1 expects ExecutionReport: {ClOrdID: P1, ExecType: Canceled, CumQty: 0}
  - market is: 2.15 (5) - 2.20 (10)
