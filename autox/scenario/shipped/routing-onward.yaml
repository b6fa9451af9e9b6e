title: An order that the opening leaves marketable goes from one exchange to the next
rules: [after-opening, route-onward]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.30, 20 up
  - away: [CBOE none - 2.10 (4), ISE none - 2.15 (50)]
  - BROKER1 orders: B1 buy 10 at 2.20

  - scene: It is exposed, and not displayed through CBOE
  - open: XYZ
  - BROKER1 expects ExecutionReport: {ClOrdID: B1, ExecType: Restated, Text: {contains: exposed}}
  - market is: 2.00 - 2.30, 20 up
  - advance: 3s
  - LINK expects NewOrderSingle: {ExDestination: CBOE, OrderQty: 10, Price: 2.10}

  - scene: What comes back goes on at once
  - LINK answers: [fill 4 at 2.10, cancel]
  - LINK expects NewOrderSingle: {ExDestination: ISE, OrderQty: 6, Price: 2.15}
  - LINK answers: fill 6 at 2.15
  - BROKER1 expects fill: [B1 4 at 2.10 on CBOE, B1 6 at 2.15 on ISE]
