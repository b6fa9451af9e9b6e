title: Other exchanges' orders execute here or are cancelled
rules: [inbound-linkage]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 20 up
  - open: XYZ

  - scene: A P/A Order takes what is there
  - LINK orders: P1 buy 25 at 2.20, immediate-or-cancel
  - LINK expects fill: P1 20 at 2.20
  - LINK expects ExecutionReport: {ClOrdID: P1, ExecType: Canceled, CumQty: 20}

  - scene: Neither it nor a Principal Order is exposed or routed on
  - away: CBOE 2.05 (10) - none
  - LINK orders: ["P2 sell 5 at 2.00, immediate-or-cancel", "P3 sell 5 at 2.00, immediate-or-cancel, broker-dealer"]
  - LINK expects ExecutionReport:
      - {ClOrdID: P2, ExecType: Canceled, CumQty: 0}
      - {ClOrdID: P3, ExecType: Canceled, CumQty: 0}

  - scene: It must be immediate-or-cancel
  - LINK orders: P4 buy 5 at 2.10
  - LINK expects ExecutionReport: {ClOrdID: P4, ExecType: Rejected, Text: {starts: 1083}}
