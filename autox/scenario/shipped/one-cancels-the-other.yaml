title: An execution of one order in a unit cancels the other
rules: [one-cancels-the-other]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.30, 10 up
  - open: XYZ
  - BROKER1 sends NewOrderList:
      ListID: L1
      BidType: 3
      TotNoOrders: 2
      NoOrders:
        - {ClOrdID: O1, ListSeqNo: 1, Symbol: $series, Side: Buy, OrderQty: 10, OrdType: Limit, Price: 2.10}
        - {ClOrdID: O2, ListSeqNo: 2, Symbol: $series, Side: Sell, OrderQty: 10, OrdType: Limit, Price: 2.25}
  - BROKER1 expects ExecutionReport:
      - {ClOrdID: O1, ExecType: New, ListID: L1}
      - {ClOrdID: O2, ExecType: New, ListID: L1}
  - market is: 2.00 - 2.30, 10 up             # neither is displayed

  - scene: Even a partial fill is enough (Rule 1066(e))
  - BROKER2 orders: sell 3 at 2.10
  - BROKER1 expects fill: O1 3 at 2.10
  - BROKER1 expects ExecutionReport: {ClOrdID: O2, ExecType: Canceled, Text: {starts: 1066(e)}}
