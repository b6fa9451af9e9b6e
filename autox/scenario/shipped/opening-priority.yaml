title: Who trades in the opening, and in what order
rules: [opening-priority, left-out, opening-zero-bid]
steps:
  - scene: Market orders, then customers, then other orders, then quotes (Rule 1017(c))
  - series: XYZ 50 call
  - SPEC quotes: 2.00 - 2.20, 20 up
  - SQT1 quotes: 2.00 - 2.20, 20 up
  - BROKER1 orders:
      - FIRM buy 10 at 2.00, broker-dealer
      - CUSTOMER buy 10 at 2.00
      - MARKET buy 10 at market
  - BROKER2 orders: S1 sell 40 at 2.00
  - open: XYZ
  - BROKER1 expects fill: [MARKET 10 at 2.00, CUSTOMER 10 at 2.00, FIRM 10 at 2.00]
  - SPEC expects fill: buy 5 at 2.00          # he has no entitlement here, so equal quotes share equally
  - SQT1 expects fill: buy 5 at 2.00

  - scene: An all-or-none order is left out, and trades just afterwards (Commentary .03)
  - series: XYZ 50 put
  - BROKER1 orders: A1 buy 10 at 1.95, all-or-none
  - SPEC quotes: 1.75 - 1.95, 10 up
  - SPEC expects SecurityStatus: {Symbol: $series, SecurityTradingStatus: ReadyToTrade, LastPx: {absent: true}}
  - BROKER1 expects fill: A1 10 at 1.95

  - scene: With no bid above zero, a market order to sell becomes an offer at 0.05 (Rule 1080(i))
  - series: XYZ 45 put
  - BROKER2 orders: S2 sell 10 at market
  - SPEC quotes: none - 0.20 (10)
  - BROKER2 expects ExecutionReport: {ClOrdID: S2, ExecType: Restated, OrdType: Limit, Price: 0.05}
  - market is: none - 0.05 (10)
