title: Limit orders are displayed, unless a floor broker's customer says not
rules: [display, undisplayed]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 10 up
  - open: XYZ

  - scene: An undisplayed order leaves our market as it was (Rule 1080 Commentary .02(a)(ii)(B))
  - FLOOR1 orders: F1 buy 10 at 2.10, undisplayed
  - market is: 2.00 - 2.20, 10 up
  - BROKER1 orders: B0 buy 10 at 2.10, undisplayed        # only a floor broker may
  - BROKER1 expects ExecutionReport: {ClOrdID: B0, ExecType: Rejected}

  - scene: Any other shows at once, for its whole size
  - BROKER1 orders: B1 buy 250 at 2.10
  - market is: 2.10 (250) - 2.20 (10)

  - scene: It goes ahead of the undisplayed order, which came first
  - BROKER2 orders: sell 253 at 2.10
  - BROKER1 expects fill: B1 250 at 2.10
  - FLOOR1 expects fill: F1 3 at 2.10
