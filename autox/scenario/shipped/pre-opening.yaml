title: Nothing trades until the underlying opens
rules: [pre-opening, condition-b, trigger]
series: XYZ 50 call
steps:
  - scene: Orders and quotes are taken, though they cross (Rule 1017(a))
  - SPEC quotes: 2.00 - 2.20, 20 up
  - BROKER1 orders: B1 buy 10 at 2.20
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, ExecType: New, Text: {starts: 1080(c)(iv)(B)}}
  - BROKER1 expects nothing
  - market is: none - none

  - scene: Participants see the book as it changes, and other brokers do not
  - BROKER1 orders: S1 sell 5 at 2.50
  - SQT1 expects MarketDataIncrementalRefresh:
      NoMDEntries:
        - {MDUpdateAction: New, MDEntryType: Offer, MDEntryPx: 2.50, MDEntrySize: 5, OrderID: {capture: id}}
  - BROKER1 cancels: S1
  - SQT1 expects MarketDataIncrementalRefresh: {MDUpdateAction: Delete, OrderID: $id}
  - BROKER2 expects nothing

  - scene: The stock's first quote starts the opening (Rule 1017(b))
  - FEED sends MarketDataSnapshotFullRefresh:         # `open: XYZ` is the short way
      Symbol: XYZ
      NoMDEntries: [{MDEntryType: Bid, MDEntryPx: 49.98, MDEntrySize: 500}]
  - BROKER1 expects fill: B1 10 at 2.20
  - SQT1 expects SecurityStatus: {Symbol: $series, SecurityTradingStatus: ReadyToTrade, LastPx: 2.20}
  - market is: 2.00 (20) - 2.20 (10)
