title: A manual market order executes by itself when it can
rules: [pending-market, pending-market-incoming, condition-h]
series: XYZ 50 call
steps:
  - SPEC quotes: 2.00 - 2.20, 20 up
  - open: XYZ

  - scene: Our offer becomes the NBBO, and the oldest goes first (Rule 1080(c)(v))
  - away: CBOE 1.95 - 2.15, 10 up
  - BROKER1 orders: [B1 buy 5 at market, B2 buy 3 at market]
  - BROKER1 expects no fill
  - away: CBOE 1.95 - 2.25, 10 up
  - BROKER1 expects fill: [B1 5 at 2.20, B2 3 at 2.20]

  - scene: With AUTO-X off, a market order waits (Rule 1080(c)(iv)(H))
  - SPEC commands: auto-x XYZ off
  - BROKER1 orders: B3 buy 5 at market
  - BROKER1 expects ExecutionReport: {ClOrdID: B3, Text: {starts: 1080(c)(iv)(H)}}
  - BROKER2 orders: S1 sell 5 at 2.25         # worse than the NBBO
  - BROKER1 expects no fill

  - scene: It still trades with an order that comes in at the NBBO or better
  - BROKER2 orders: S2 sell 5 at 2.15
  - BROKER1 expects fill: B3 5 at 2.15
